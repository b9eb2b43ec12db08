//! The arithmetic of series, and the precision of each result.
//!
//! Write v for the valuation of a series and N for its precision.
//!
//! | Result | Its precision |
//! | --- | --- |
//! | f + g | min(N_f, N_g) |
//! | f·g | min(v_f + N_g, v_g + N_f) |
//! | 1/f | N_f - 2v_f, which leaves as many terms as f has |
//! | f^p, in characteristic p | p·N_f |
//!
//! The limit `terms` lowers these only where the result would otherwise have more terms than that,
//! so short exact results stay exact. A product or an inverse of n terms costs O(M(n)).

use super::stride::{convolve_by_stride, invert_by_stride};
use super::{EXACT, Series, terms_between};
use crate::field::Field;
use crate::power::power;
use std::ops::{Add, Mul, Neg, Sub};

impl<F: Field> Series<F> {
    /// t^n times this.
    #[must_use]
    pub fn shifted(&self, n: i64) -> Self {
        let coefficients = self.coefficients.clone();
        Self::new(
            &self.field,
            self.start + n,
            coefficients,
            self.precision + n,
        )
    }

    /// c times this.
    #[must_use]
    pub fn scaled(&self, c: &F::Elem) -> Self {
        let field = &self.field;
        if field.is_zero(c) {
            return Self::zero(field);
        }

        let coefficients = field.scaled(c, &self.coefficients);
        Self::new(field, self.start, coefficients, self.precision)
    }

    /// The sum, to at most `terms` terms from the lower of the two leading ones.
    #[must_use]
    pub fn sum(&self, other: &Self, terms: usize) -> Self {
        let field = &self.field;
        let start = self.start.min(other.start);
        let len = self.len_from(start).max(other.len_from(start));

        let mut precision = self.precision.min(other.precision);
        if len > terms {
            precision = precision.min(start + terms as i64);
        }

        // A copy is cheaper than an addition, so the longer summand is the one that is copied.
        let mut summands = [self, other];
        if self.coefficients.len() < other.coefficients.len() {
            summands.reverse();
        }
        let [longer, shorter] = summands;

        let mut sum = vec![field.zero(); len.min(terms_between(start, precision))];
        if let Some(slots) = sum.get_mut(terms_between(start, longer.start)..) {
            let copied = longer.first_coefficients(slots.len());
            slots[..copied.len()].clone_from_slice(copied);
        }
        if let Some(slots) = sum.get_mut(terms_between(start, shorter.start)..) {
            field.add_slice(slots, shorter.first_coefficients(slots.len()));
        }
        Self::new(field, start, sum, precision)
    }

    /// The number of exponents from `start` up to the last stored term.
    fn len_from(&self, start: i64) -> usize {
        match self.valuation() {
            Some(valuation) => terms_between(start, valuation) + self.coefficients.len(),
            None => 0,
        }
    }

    /// The product, to at most `terms` terms.
    #[must_use]
    pub fn product(&self, other: &Self, terms: usize) -> Self {
        let start = self.start + other.start;
        let len = (self.coefficients.len() + other.coefficients.len()).saturating_sub(1);

        let mut precision = (self.start + other.precision).min(other.start + self.precision);
        if len > terms {
            precision = precision.min(start + terms as i64);
        }

        let needed = terms_between(start, precision);
        let left = self.first_coefficients(needed);
        let right = other.first_coefficients(needed);
        let coefficients = convolve_by_stride(&self.field, left, right);
        Self::new(&self.field, start, coefficients, precision)
    }

    /// The inverse, to at most `terms` terms, unless this is zero so far.
    pub fn inverse(&self, terms: usize) -> Option<Self> {
        let field = &self.field;
        let valuation = self.valuation()?;
        let known_terms = self.precision - valuation;

        // The inverse of one term is one term, so the limit does not apply.
        if let [c] = &self.coefficients[..] {
            let inverse = vec![field.inv(c)?];
            return Some(Self::new(
                field,
                -valuation,
                inverse,
                known_terms - valuation,
            ));
        }

        let terms = known_terms.min(terms as i64);
        let inverse = invert_by_stride(field, &self.coefficients, terms as usize)?;
        Some(Self::new(field, -valuation, inverse, terms - valuation))
    }

    /// The quotient, to at most `terms` terms, unless the divisor is zero so far.
    pub fn quotient(&self, divisor: &Self, terms: usize) -> Option<Self> {
        Some(self.product(&divisor.inverse(terms)?, terms))
    }

    /// The n-th power, to at most `terms` terms. A p-th power in characteristic p is taken term by
    /// term, which multiplies the precision by p.
    #[must_use]
    pub fn pow(&self, n: u64, terms: usize) -> Self {
        let field = &self.field;
        let p = field.characteristic();
        if p == 0 || n < p {
            let power = power(self, n, |a, b| a.product(b, terms));
            return power.unwrap_or_else(|| Self::one(field));
        }

        // f^n = (f^(n div p))^p · f^(n mod p).
        let root = self.pow(n / p, terms.div_ceil(p as usize));
        let pth_power = root.inflated(p as usize, terms, |_, c| field.pow(c, p));
        match n % p {
            0 => pth_power,
            rest => pth_power.product(&self.pow(rest, terms), terms),
        }
    }

    /// The derivative by t.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let field = &self.field;

        let mut coefficients = Vec::with_capacity(self.coefficients.len());
        for (exponent, c) in (self.start..).zip(&self.coefficients) {
            coefficients.push(field.mul(c, &field.integer(exponent)));
        }
        Self::new(field, self.start - 1, coefficients, self.precision - 1)
    }

    /// Sends each term c·t^n to image(n, c)·t^(n·step), for a result of about `terms` terms.
    pub(super) fn inflated(
        &self,
        step: usize,
        terms: usize,
        image: impl Fn(i64, &F::Elem) -> F::Elem,
    ) -> Self {
        let kept = self.first_coefficients(terms.div_ceil(step));
        let precision = if kept.len() < self.coefficients.len() {
            self.start + kept.len() as i64
        } else {
            self.precision
        };

        let len = (kept.len() * step + 1).saturating_sub(step);
        let mut coefficients = vec![self.field.zero(); len];
        for (i, c) in kept.iter().enumerate() {
            coefficients[i * step] = image(self.start + i as i64, c);
        }

        let inflate = |exponent: i64| exponent.saturating_mul(step as i64).min(EXACT);
        let start = inflate(self.start);
        Self::new(&self.field, start, coefficients, inflate(precision))
    }
}

impl<F: Field> Add for &Series<F> {
    type Output = Series<F>;

    fn add(self, other: Self) -> Series<F> {
        self.sum(other, usize::MAX)
    }
}

impl<F: Field> Neg for &Series<F> {
    type Output = Series<F>;

    fn neg(self) -> Series<F> {
        let field = &self.field;
        Series {
            field: field.clone(),
            start: self.start,
            coefficients: self.coefficients.iter().map(|c| field.neg(c)).collect(),
            precision: self.precision,
        }
    }
}

impl<F: Field> Sub for &Series<F> {
    type Output = Series<F>;

    fn sub(self, other: Self) -> Series<F> {
        self + &-other
    }
}

impl<F: Field> Mul for &Series<F> {
    type Output = Series<F>;

    fn mul(self, other: Self) -> Series<F> {
        self.product(other, usize::MAX)
    }
}
