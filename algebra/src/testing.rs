//! Short ways to write the inputs of the worked tests beside the algorithms.

use crate::{Field, FiniteField, Gf, Poly, PolyMatrix, Rng};

pub(crate) fn gf(order: u64) -> Gf {
    Gf::new(order).unwrap()
}

/// The images of some integers.
pub(crate) fn integers(k: &Gf, values: &[i64]) -> Vec<<Gf as Field>::Elem> {
    values.iter().map(|&n| k.integer(n)).collect()
}

/// The polynomial with these coefficients, from the constant term up.
pub(crate) fn poly(k: &Gf, coefficients: &[i64]) -> Poly<Gf> {
    Poly::new(k, integers(k, coefficients))
}

pub(crate) fn random_poly(k: &Gf, len: usize, rng: &mut Rng) -> Poly<Gf> {
    Poly::new(k, k.random_vector(len, rng))
}

/// The matrix with these rows, each entry given as for [`poly`].
pub(crate) fn poly_matrix(k: &Gf, rows: &[&[&[i64]]]) -> PolyMatrix<Gf> {
    PolyMatrix::from_fn(k, rows.len(), rows[0].len(), |i, j| poly(k, rows[i][j]))
}

pub(crate) fn random_poly_matrix(
    k: &Gf,
    rows: usize,
    columns: usize,
    terms: usize,
    rng: &mut Rng,
) -> PolyMatrix<Gf> {
    let coefficients = k.random_vector(rows * columns * terms, rng);
    PolyMatrix::new(k, rows, columns, coefficients)
}
