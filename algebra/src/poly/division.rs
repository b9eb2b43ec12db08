//! Division with remainder, and arithmetic modulo a polynomial.
//!
//! Long division costs the length of the quotient times that of the divisor. Where both are long,
//! we reverse the order of the coefficients. Then a = q·b + r becomes rev(a) ≡ rev(q)·rev(b)
//! modulo x^len(q), and rev(b) is a power series with an inverse, the *reciprocal* of b. Newton's
//! iteration finds it, so the whole division costs O(M(n)).

use super::Poly;
use crate::field::Field;
use crate::power::big_power;
use malachite::Natural;
use std::ops::{Div, Rem};

/// From this length of both quotient and divisor, Newton's iteration replaces long division.
const NEWTON_FROM: usize = 256;

/// A modulus of this degree keeps its reciprocal, which then serves many products.
const KEEP_RECIPROCAL_FROM: usize = 64;

/// The same for elements that own memory, which are dear one by one and cheap in a long product.
const KEEP_RECIPROCAL_OF_LARGE_ELEMENTS_FROM: usize = 6;

impl<F: Field> Poly<F> {
    /// The quotient and the remainder; the operators `/` and `%` give one each.
    ///
    /// # Panics
    /// If the divisor is 0.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let degree = divisor.degree().expect("division by the zero polynomial");
        let quotient_len = self.len().saturating_sub(degree);

        let division = if degree.min(quotient_len) >= NEWTON_FROM {
            Division::by_reciprocal(self, divisor, &divisor.reciprocal(quotient_len))
        } else {
            Division::long(self, divisor)
        };
        (division.quotient, division.remainder)
    }

    /// The inverse modulo x^n, if the constant term is not 0.
    pub fn inverse_series(&self, n: usize) -> Option<Self> {
        let constant = self.field.inv(&self.coefficient(0))?;
        let mut inverse = Self::constant(&self.field, constant);
        if self.is_constant() {
            return Some(inverse.truncated(n));
        }

        // The precisions are …, n/4, n/2, n, rounded up, so that the last step wastes nothing.
        let steps = n.next_power_of_two().ilog2();
        let mut known = 1;
        for steps_left in (0..steps).rev() {
            let wanted = n.div_ceil(1 << steps_left);
            inverse = self.refine_inverse(&inverse, known, wanted);
            known = wanted;
        }
        Some(inverse.truncated(n))
    }

    /// Newton's step: if f·g = 1 + e·x^known, then g - g·e·x^known is right to twice as many terms.
    fn refine_inverse(&self, inverse: &Self, known: usize, wanted: usize) -> Self {
        let product = &self.truncated(wanted) * inverse;
        let error = product.truncated(wanted).unshifted(known);

        let correction = (&error * inverse).truncated(wanted - known);
        inverse - &correction.shifted(known)
    }

    /// The first `terms` terms of x^degree / f in powers of 1/x, for f not 0.
    pub(crate) fn reciprocal(&self, terms: usize) -> Self {
        let inverse = self.reversed(self.len()).inverse_series(terms);
        inverse.expect("a leading coefficient is not 0")
    }

    /// This to the power n, modulo a nonzero polynomial.
    #[must_use]
    pub fn pow_mod(&self, n: &Natural, modulus: &Self) -> Self {
        let prepared = Modulus::new(modulus);
        let base = self % modulus;

        match big_power(&base, n, |a, b| prepared.mul(a, b)) {
            Some(power) => power,
            None => &Self::one(&self.field) % modulus,
        }
    }

    /// The highest power of a nonconstant `divisor` that divides this, and the cofactor.
    /// For 0 it is (0, 0).
    pub fn remove(&self, divisor: &Self) -> (usize, Self) {
        let mut multiplicity = 0;
        let mut cofactor = self.clone();

        while !divisor.is_constant() && cofactor.degree() >= divisor.degree() {
            let (quotient, remainder) = cofactor.div_rem(divisor);
            if !remainder.is_zero() {
                break;
            }
            multiplicity += 1;
            cofactor = quotient;
        }
        (multiplicity, cofactor)
    }
}

/// dividend = quotient · divisor + remainder, with the remainder of lower degree than the divisor.
struct Division<F: Field> {
    quotient: Poly<F>,
    remainder: Poly<F>,
}

impl<F: Field> Division<F> {
    /// Long division, in place: each term of the quotient replaces the term that it cancels.
    fn long(dividend: &Poly<F>, divisor: &Poly<F>) -> Self {
        let field = &dividend.field;
        let degree = divisor.nonzero_degree();
        let lower_terms = &divisor.coefficients[..degree];
        let inverse_of_lead = field.inv(&divisor.lead()).expect("a leading coefficient");

        let mut terms = dividend.coefficients.clone();
        for top in (degree..terms.len()).rev() {
            terms[top] = field.mul(&terms[top], &inverse_of_lead);
            let factor = field.neg(&terms[top]);
            field.add_multiple(&mut terms[top - degree..], &factor, lower_terms);
        }

        let quotient = terms.split_off(degree.min(terms.len()));
        Self {
            quotient: Poly::new(field, quotient),
            remainder: Poly::new(field, terms),
        }
    }

    /// Two products. The divisor's `reciprocal` must have as many terms as the quotient.
    fn by_reciprocal(dividend: &Poly<F>, divisor: &Poly<F>, reciprocal: &Poly<F>) -> Self {
        let degree = divisor.nonzero_degree();
        let quotient_len = dividend.len().saturating_sub(degree);

        let reversed_top = dividend.unshifted(degree).reversed(quotient_len);
        let reversed_quotient = &reversed_top * &reciprocal.truncated(quotient_len);
        let quotient = reversed_quotient.reversed(quotient_len);

        // The terms from x^degree up are known to cancel.
        let multiple = &quotient.truncated(degree) * divisor;
        let remainder = &dividend.truncated(degree) - &multiple.truncated(degree);
        Self {
            quotient,
            remainder,
        }
    }
}

/// A modulus prepared for many products.
pub(super) struct Modulus<'a, F: Field> {
    polynomial: &'a Poly<F>,
    reciprocal: Option<Poly<F>>,
}

impl<'a, F: Field> Modulus<'a, F> {
    pub(super) fn new(polynomial: &'a Poly<F>) -> Self {
        let threshold = if std::mem::needs_drop::<F::Elem>() {
            KEEP_RECIPROCAL_OF_LARGE_ELEMENTS_FROM
        } else {
            KEEP_RECIPROCAL_FROM
        };

        let is_long = polynomial.degree() >= Some(threshold);
        Self {
            polynomial,
            reciprocal: is_long.then(|| polynomial.reciprocal(polynomial.len())),
        }
    }

    /// The product of two remainders.
    pub(super) fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        let product = a * b;
        match &self.reciprocal {
            Some(reciprocal) => {
                Division::by_reciprocal(&product, self.polynomial, reciprocal).remainder
            }
            None => &product % self.polynomial,
        }
    }
}

impl<F: Field> Div for &Poly<F> {
    type Output = Poly<F>;

    fn div(self, divisor: Self) -> Poly<F> {
        let (quotient, _) = self.div_rem(divisor);
        quotient
    }
}

impl<F: Field> Rem for &Poly<F> {
    type Output = Poly<F>;

    fn rem(self, divisor: Self) -> Poly<F> {
        let (_, remainder) = self.div_rem(divisor);
        remainder
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, poly};

    #[test]
    fn both_methods_divide_a_worked_example() {
        // x⁴ + 2x + 3 = (x² + 6x)(x² + x + 1) + 3x + 3 over GF(7).
        let k = gf(7);
        let dividend = poly(&k, &[3, 2, 0, 0, 1]);
        let divisor = poly(&k, &[1, 1, 1]);

        let long = Division::long(&dividend, &divisor);
        let fast = Division::by_reciprocal(&dividend, &divisor, &divisor.reciprocal(3));
        for division in [long, fast] {
            assert_eq!(division.quotient, poly(&k, &[0, 6, 1]));
            assert_eq!(division.remainder, poly(&k, &[3, 3]));
        }
    }
}
