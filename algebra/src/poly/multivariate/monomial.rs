//! Monomials and their orders. Variables are numbered from 0, and a later one is the greater.

use crate::format;
use itertools::Itertools;
use std::cmp::Ordering;

/// A product of powers of variables. `Ord` is the lexicographic order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Vec<u32>);

impl Monomial {
    /// The monomial with these exponents.
    pub fn new(mut exponents: Vec<u32>) -> Self {
        exponents.truncate(
            exponents
                .iter()
                .rposition(|&n| n > 0)
                .map_or(0, |last| last + 1),
        );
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
        Self::new(
            (0..self.0.len().max(variable + 1))
                .map(|i| {
                    if i == variable {
                        exponent
                    } else {
                        self.exponent(i)
                    }
                })
                .collect(),
        )
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.zip(other, |a, b| {
            a.checked_add(b).expect("exponents stay below 2^32")
        })
    }

    /// The quotient, if `divisor` divides this.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        divisor
            .divides(self)
            .then(|| self.zip(divisor, |a, b| a - b))
    }

    /// Whether this divides `other`.
    pub fn divides(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    /// The greatest common divisor.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.zip(other, u32::min)
    }

    /// The least common multiple.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        self.zip(other, u32::max)
    }

    /// The sum of the exponents times the weights; a variable with no weight listed weighs 1.
    pub fn weight(&self, weights: &[u64]) -> u64 {
        self.0
            .iter()
            .enumerate()
            .map(|(i, &n)| u64::from(n) * weights.get(i).unwrap_or(&1))
            .sum()
    }

    /// The monomial as an expression; empty for 1.
    pub fn format(&self, names: &[impl AsRef<str>]) -> String {
        let powers = self.0.iter().zip(names).filter(|&(&n, _)| n > 0);
        powers
            .map(|(&n, name)| format::power(name.as_ref(), n.into()))
            .join("*")
    }

    fn zip(&self, other: &Self, join: impl Fn(u32, u32) -> u32) -> Self {
        Self::new(
            (0..self.0.len().max(other.0.len()))
                .map(|i| join(self.exponent(i), other.exponent(i)))
                .collect(),
        )
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0
            .len()
            .cmp(&other.0.len())
            .then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An order on monomials.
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

impl MonomialOrder {
    /// A key that sorts as this order does.
    pub fn key(&self, monomial: &Monomial) -> (u128, Monomial) {
        match self {
            Self::Lexicographic => (0, monomial.clone()),
            Self::Weighted(weights) => (monomial.weight(weights).into(), monomial.clone()),
            Self::Miura(weights) => (
                u128::from(monomial.weight(weights)) << 32 | u128::from(!monomial.exponent(0)),
                monomial.clone(),
            ),
        }
    }
}
