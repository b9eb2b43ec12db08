//! Cantor and Zassenhaus's splitting of a product f of distinct irreducibles of one degree d.
//!
//! Modulo each factor, a random polynomial h is a random element of GF(q^d). We apply a map that
//! sends about half of that field to 0: h^((q^d - 1)/2) - 1 if q is odd, and the trace to GF(2) if
//! q is even. The gcd of the image with f then holds about half of the factors. One attempt costs
//! O(d log q) products modulo f.

use super::frobenius::{Conjugation, Frobenius};
use crate::field::FiniteField;
use crate::poly::Poly;
use crate::poly::division::Modulus;
use crate::rng::Rng;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{FloorLogBase2, Pow};

/// The factors of a monic product of distinct irreducibles that all have this degree.
pub(super) fn equal_degree_factors<F: FiniteField>(
    product: Poly<F>,
    degree: usize,
    conjugation: Option<&dyn Conjugation<F>>,
) -> Vec<Poly<F>> {
    let mut rng = Rng::new(0);
    let mut factors = Vec::new();

    let mut pending = vec![product];
    while let Some(f) = pending.pop() {
        if f.nonzero_degree() > degree {
            let divisor = proper_divisor(&f, degree, conjugation, &mut rng);
            pending.push(&f / &divisor);
            pending.push(divisor);
        } else if !f.is_constant() {
            factors.push(f);
        }
    }
    factors
}

/// A proper divisor of f. Each attempt takes each factor with a chance of about ½.
fn proper_divisor<F: FiniteField>(
    f: &Poly<F>,
    degree: usize,
    conjugation: Option<&dyn Conjugation<F>>,
    rng: &mut Rng,
) -> Poly<F> {
    let field = f.field();
    let is_binary = field.characteristic() == 2;

    // The trace or the norm can first take h down to the subfield, where the rest is short.
    let conjugates = degree * conjugation.map_or(1, Conjugation::degree);
    let frobenius = Frobenius::if_quicker(conjugation, f, conjugates);
    let order = match conjugation {
        Some(conjugation) if frobenius.is_some() => conjugation.subfield_order(),
        _ => field.cardinality().pow(degree as u64),
    };

    loop {
        // 2d coefficients make the residues modulo any two factors independent.
        let h = Poly::new(field, field.random_vector(2 * degree, rng));
        let h = match &frobenius {
            Some(frobenius) if is_binary => frobenius.trace(&h, conjugates),
            Some(frobenius) => frobenius.norm(&h, conjugates),
            None => h,
        };

        let image = if is_binary {
            absolute_trace(&h, &order, f)
        } else {
            &quadratic_character(&h, &order, f) - &Poly::one(field)
        };
        let divisor = image.gcd(f);
        if !divisor.is_constant() && divisor.degree() < f.degree() {
            return divisor;
        }
    }
}

/// h + h² + h⁴ + …, which is 0 or 1 modulo each factor of f if h lies in the field of this order.
fn absolute_trace<F: FiniteField>(h: &Poly<F>, order: &Natural, f: &Poly<F>) -> Poly<F> {
    let modulus = Modulus::new(f);

    let mut trace = h.clone();
    for _ in 1..order.floor_log_base_2() {
        trace = &modulus.mul(&trace, &trace) + h;
    }
    trace
}

/// h^((order - 1)/2), which is 0 or ±1 modulo each factor of f if h lies in the field of this
/// order.
fn quadratic_character<F: FiniteField>(h: &Poly<F>, order: &Natural, f: &Poly<F>) -> Poly<F> {
    h.pow_mod(&(order >> 1u32), f)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sorting::sorted;
    use crate::testing::{gf, poly};

    #[test]
    fn x_to_the_4_plus_1_is_two_quadratics_over_gf_3() {
        let k = gf(3);
        let factors = equal_degree_factors(poly(&k, &[1, 0, 0, 0, 1]), 2, None);

        assert_eq!(
            sorted(factors),
            [poly(&k, &[2, 1, 1]), poly(&k, &[2, 2, 1])]
        );
    }
}
