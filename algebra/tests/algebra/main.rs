//! Each fast algorithm against a naive one, on seeded input.

mod fields;
mod groebner;
mod inputs;
mod matrices;
mod modules;
mod polynomials;
mod series;
mod soundness;

use fftower_algebra::{FiniteField, Gf, Poly, Rng};

fn gf(order: u64) -> Gf {
    Gf::new(order).unwrap()
}

fn random_poly<F: FiniteField>(field: &F, len: usize, rng: &mut Rng) -> Poly<F> {
    Poly::new(field, field.random_vector(len, rng))
}
