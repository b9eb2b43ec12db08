//! Division with remainder, and arithmetic modulo a polynomial.

use super::Poly;
use crate::Field;
use crate::field::big_power;
use malachite::Natural;
use std::ops::{Div, Rem};

/// From this length of both quotient and divisor, Newton's iteration beats long division.
const NEWTON_FROM: usize = 256;

impl<F: Field> Poly<F> {
    /// The quotient and the remainder; the operators `/` and `%` give one each.
    ///
    /// # Panics
    /// If the divisor is 0.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let k = &self.field;
        let inverse = k
            .inv(&divisor.lead())
            .expect("division by the zero polynomial");
        let (degree, terms) = (
            divisor.len() - 1,
            (self.len() + 1).saturating_sub(divisor.len()),
        );
        if degree.min(terms) >= NEWTON_FROM {
            return self.div_rem_by_reciprocal(divisor, &divisor.reciprocal(terms));
        }
        let mut rest = self.coefficients.clone();
        for i in (0..terms).rev() {
            rest[i + degree] = k.mul(&rest[i + degree], &inverse);
            let factor = k.neg(&rest[i + degree]);
            k.add_multiple(&mut rest[i..], &factor, &divisor.coefficients[..degree]);
        }
        (
            self.with(rest.split_off(degree.min(rest.len()))),
            self.with(rest),
        )
    }

    /// The inverse modulo x^n, if the constant term is not 0.
    pub fn inverse_series(&self, n: usize) -> Option<Self> {
        let mut inverse = self.with(vec![self.field.inv(&self.coefficient(0))?]);
        if self.len() > 1 {
            for level in (0..n.next_power_of_two().ilog2()).rev() {
                let (known, wanted) = (n.div_ceil(2 << level), n.div_ceil(1 << level));
                let error = (&self.truncated(wanted) * &inverse)
                    .truncated(wanted)
                    .unshifted(known);
                inverse = &inverse - &(&error * &inverse).truncated(wanted - known).shifted(known);
            }
        }
        Some(inverse.truncated(n))
    }

    /// This to the power n, modulo a nonzero polynomial.
    #[must_use]
    pub fn pow_mod(&self, n: &Natural, modulus: &Self) -> Self {
        let modulus = Modulus::new(modulus);
        big_power(&(self % modulus.poly), n, |a, b| modulus.mul(a, b))
            .unwrap_or_else(|| &Self::one(&self.field) % modulus.poly)
    }

    /// The highest power of a nonconstant `divisor` that divides this, and the cofactor.
    /// For 0 it is (0, 0).
    pub fn remove(&self, divisor: &Self) -> (usize, Self) {
        let (mut count, mut rest) = (0, self.clone());
        while rest.len() >= divisor.len() && divisor.len() > 1 {
            match rest.div_rem(divisor) {
                (quotient, remainder) if remainder.is_zero() => {
                    (count, rest) = (count + 1, quotient)
                }
                _ => break,
            }
        }
        (count, rest)
    }

    /// The first `terms` terms of x^degree / f in powers of 1/x.
    fn reciprocal(&self, terms: usize) -> Self {
        self.reversed(self.len())
            .inverse_series(terms)
            .expect("a leading coefficient is not 0")
    }

    fn div_rem_by_reciprocal(&self, divisor: &Self, reciprocal: &Self) -> (Self, Self) {
        let (degree, terms) = (
            divisor.len() - 1,
            (self.len() + 1).saturating_sub(divisor.len()),
        );
        let quotient = (&self.unshifted(degree).reversed(terms) * &reciprocal.truncated(terms))
            .reversed(terms);
        let rest =
            &self.truncated(degree) - &(&quotient.truncated(degree) * divisor).truncated(degree);
        (quotient, rest)
    }
}

/// A modulus prepared for many products.
pub(super) struct Modulus<'a, F: Field> {
    poly: &'a Poly<F>,
    reciprocal: Option<Poly<F>>,
}

impl<'a, F: Field> Modulus<'a, F> {
    pub(super) fn new(poly: &'a Poly<F>) -> Self {
        // Elements that own memory are dear one by one and cheap in a long product.
        let from = if std::mem::needs_drop::<F::Elem>() {
            6
        } else {
            64
        };
        Self {
            poly,
            reciprocal: (poly.len() > from).then(|| poly.reciprocal(poly.len())),
        }
    }

    /// The product of two remainders.
    pub(super) fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        match &self.reciprocal {
            Some(reciprocal) => (a * b).div_rem_by_reciprocal(self.poly, reciprocal).1,
            None => &(a * b) % self.poly,
        }
    }
}

impl<F: Field> Div for &Poly<F> {
    type Output = Poly<F>;

    fn div(self, divisor: Self) -> Poly<F> {
        self.div_rem(divisor).0
    }
}

impl<F: Field> Rem for &Poly<F> {
    type Output = Poly<F>;

    fn rem(self, divisor: Self) -> Poly<F> {
        self.div_rem(divisor).1
    }
}
