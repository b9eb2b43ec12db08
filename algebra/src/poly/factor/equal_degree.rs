//! Cantor and Zassenhaus's splitting of a product f of distinct irreducibles of one degree d.
//!
//! Modulo each factor, a random polynomial h is a random element of GF(q^d). We apply a map that
//! sends about half of that field to 0: h^((q^d - 1)/2) - 1 if q is odd, and the trace to GF(2) if
//! q is even. The gcd of the image with f then holds about half of the factors. One attempt costs
//! O(d log q) products modulo f.

use crate::field::FiniteField;
use crate::poly::Poly;
use crate::poly::division::Modulus;
use crate::rng::Rng;
use malachite::Natural;

/// The factors of a monic product of distinct irreducibles that all have this degree.
pub(super) fn equal_degree_factors<F: FiniteField>(
    product: Poly<F>,
    degree: usize,
) -> Vec<Poly<F>> {
    let mut rng = Rng::new(0);
    let mut factors = Vec::new();

    let mut pending = vec![product];
    while let Some(f) = pending.pop() {
        if f.nonzero_degree() > degree {
            // A failed attempt gives back f and 1.
            let divisor = random_divisor(&f, degree, &mut rng);
            pending.push(&f / &divisor);
            pending.push(divisor);
        } else if !f.is_constant() {
            factors.push(f);
        }
    }
    factors
}

/// A divisor of f that holds each factor with a chance of about ½.
fn random_divisor<F: FiniteField>(f: &Poly<F>, degree: usize, rng: &mut Rng) -> Poly<F> {
    let field = f.field();

    // 2d coefficients make the residues modulo any two factors independent.
    let h = Poly::new(field, field.random_vector(2 * degree, rng));

    let image = if field.characteristic() == 2 {
        absolute_trace(&h, degree, f)
    } else {
        &quadratic_character(&h, degree, f) - &Poly::one(field)
    };
    image.gcd(f)
}

/// h + h² + h⁴ + …, which is 0 or 1 modulo each factor of f.
fn absolute_trace<F: FiniteField>(h: &Poly<F>, degree: usize, f: &Poly<F>) -> Poly<F> {
    let modulus = Modulus::new(f);
    let conjugates = f.field().absolute_degree() * degree;

    let mut trace = h.clone();
    for _ in 1..conjugates {
        trace = &modulus.mul(&trace, &trace) + h;
    }
    trace
}

/// h^((q^d - 1)/2), which is 0 or ±1 modulo each factor of f.
fn quadratic_character<F: FiniteField>(h: &Poly<F>, degree: usize, f: &Poly<F>) -> Poly<F> {
    let q = f.field().cardinality();
    h.pow_mod(&number_of_nonzero_squares(&q, degree), f)
}

/// (q^d - 1)/2, for odd q.
fn number_of_nonzero_squares(q: &Natural, degree: usize) -> Natural {
    let order: Natural = std::iter::repeat_n(q, degree).product();
    order >> 1u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sorting::sorted;
    use crate::testing::{gf, poly};

    #[test]
    fn x_to_the_4_plus_1_is_two_quadratics_over_gf_3() {
        let k = gf(3);
        let factors = equal_degree_factors(poly(&k, &[1, 0, 0, 0, 1]), 2);

        assert_eq!(
            sorted(factors),
            [poly(&k, &[2, 1, 1]), poly(&k, &[2, 2, 1])]
        );
    }
}
