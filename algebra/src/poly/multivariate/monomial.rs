//! Monomials and their orders. Variables are numbered from 0, and a later one is the greater.

use crate::{format, sorting};
use std::cmp::Ordering;

/// A product of powers of variables. `Ord` is the lexicographic order, and the default is 1.
///
/// ```
/// use fftower_algebra::Monomial;
///
/// let a = Monomial::new(vec![2, 1]);
/// let b = Monomial::power(1, 3);
/// assert_eq!(a.lcm(&b).format(&["x", "y"]), "x^2*y^3");
/// assert!(a < b && !a.divides(&b));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Vec<u32>);

impl Monomial {
    /// The monomial with these exponents.
    pub fn new(mut exponents: Vec<u32>) -> Self {
        // With no zeros at the end, equal monomials have equal data.
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    /// A power of one variable.
    pub fn power(variable: usize, exponent: u32) -> Self {
        Self::default().with_exponent(variable, exponent)
    }

    /// The exponents, up to the last variable that occurs.
    pub fn exponents(&self) -> &[u32] {
        &self.0
    }

    /// The exponent of a variable.
    #[inline]
    pub fn exponent(&self, variable: usize) -> u32 {
        self.0.get(variable).copied().unwrap_or(0)
    }

    /// This monomial with one exponent replaced.
    #[must_use]
    pub fn with_exponent(&self, variable: usize, exponent: u32) -> Self {
        let variables = self.0.len().max(variable + 1);
        let mut exponents: Vec<u32> = (0..variables).map(|i| self.exponent(i)).collect();

        exponents[variable] = exponent;
        Self::new(exponents)
    }

    /// The product.
    ///
    /// # Panics
    /// If an exponent reaches 2^32.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.combine(other, |a, b| {
            checked_exponent(u128::from(a) + u128::from(b))
        })
    }

    /// The quotient, if `divisor` divides this.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        if !divisor.divides(self) {
            return None;
        }
        Some(self.combine(divisor, |a, b| a - b))
    }

    /// Whether this divides `other`.
    pub fn divides(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    /// The greatest common divisor.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.combine(other, u32::min)
    }

    /// The least common multiple.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        self.combine(other, u32::max)
    }

    /// The sum of the exponents times the weights; a variable with no weight listed weighs 1.
    pub fn weight(&self, weights: &[u64]) -> u64 {
        let mut total = 0;
        for (variable, &exponent) in self.0.iter().enumerate() {
            total += u64::from(exponent) * weights.get(variable).unwrap_or(&1);
        }
        total
    }

    /// The monomial as an expression; empty for 1.
    pub fn format(&self, names: &[impl AsRef<str>]) -> String {
        let mut powers = Vec::new();
        for (&exponent, name) in self.0.iter().zip(names) {
            if exponent > 0 {
                powers.push(format::power(name.as_ref(), exponent.into()));
            }
        }
        powers.join("*")
    }

    /// The n-th power.
    pub(super) fn pow(&self, n: u64) -> Self {
        let mut exponents = self.0.clone();
        for exponent in &mut exponents {
            *exponent = checked_exponent(u128::from(*exponent) * u128::from(n));
        }
        Self::new(exponents)
    }

    /// Applies `operation` to the two exponents of each variable.
    fn combine(&self, other: &Self, operation: impl Fn(u32, u32) -> u32) -> Self {
        let variables = 0..self.0.len().max(other.0.len());
        let exponents = variables.map(|i| operation(self.exponent(i), other.exponent(i)));
        Self::new(exponents.collect())
    }
}

fn checked_exponent(exponent: u128) -> u32 {
    u32::try_from(exponent).expect("exponents stay below 2^32")
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_last_variable = self.0.len().cmp(&other.0.len());
        by_last_variable.then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An order on monomials.
///
/// ```
/// use fftower_algebra::{Monomial, MonomialOrder};
///
/// let x_squared = Monomial::power(0, 2);
/// let y = Monomial::power(1, 1);
///
/// let lexicographic = MonomialOrder::Lexicographic;
/// assert!(lexicographic.key(&x_squared) < lexicographic.key(&y));
///
/// let weighted = MonomialOrder::Weighted(vec![2, 3]);
/// assert!(weighted.key(&x_squared) > weighted.key(&y));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By the exponent of the last variable, then of the one before it, and so on.
    Lexicographic,
    /// By [`Monomial::weight`], and lexicographic among equal weights.
    Weighted(Vec<u64>),
    /// Miura's order: by weight, then the higher power of the first variable is the smaller, and
    /// then lexicographic. The weights must be positive.
    Miura(Vec<u64>),
}

/// What [`MonomialOrder::key`] returns.
pub(crate) type MonomialKey = (u128, Monomial);

impl MonomialOrder {
    /// A key that sorts as this order does: a number, and then the monomial itself.
    pub fn key(&self, monomial: &Monomial) -> (u128, Monomial) {
        let number = match self {
            Self::Lexicographic => 0,
            Self::Weighted(weights) => monomial.weight(weights).into(),
            Self::Miura(weights) => {
                let tie_break = u32::MAX - monomial.exponent(0);
                u128::from(monomial.weight(weights)) << u32::BITS | u128::from(tie_break)
            }
        };
        (number, monomial.clone())
    }

    /// The indices of the monomials, from the least to the greatest.
    pub(crate) fn rising_indices(&self, monomials: &[&Monomial]) -> Vec<usize> {
        let keys: Vec<MonomialKey> = monomials.iter().map(|m| self.key(m)).collect();
        sorting::indices_by_key(&keys)
    }
}
