//! The L-polynomial as a value: from the power sums of its inverse roots, and back.
//!
//! For L(t) = Σ a_i·t^i = Π (1 - α_i·t) and S_r = Σ α_i^r, Newton's identities say
//!
//! > r·a_r + S_1·a_(r-1) + … + S_r·a_0 = 0.
//!
//! The functional equation a_(2g-i) = q^(g-i)·a_i gives the upper half of L from the lower. Every
//! α_i has the absolute value √q, which gives the *Weil bounds* |S_r| ≤ 2g·q^(r/2).

use super::method::failed_check;
use crate::Result;
use malachite::base::num::arithmetic::traits::{DivMod, FloorSqrt, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

/// A polynomial of degree 2g that satisfies the functional equation over GF(q).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct LPolynomial {
    q: u64,
    /// a_0, …, a_2g.
    coefficients: Vec<Integer>,
}

impl LPolynomial {
    /// The polynomial with these a_0, …, a_g.
    pub(super) fn from_lower_half(q: u64, mut coefficients: Vec<Integer>) -> Self {
        let mut power = Integer::ONE;
        for i in (0..coefficients.len() - 1).rev() {
            power *= Integer::from(q);
            coefficients.push(&coefficients[i] * &power);
        }
        Self { q, coefficients }
    }

    /// The polynomial with these S_1, …, S_g. It fails if a coefficient would be no integer.
    pub(super) fn from_power_sums(q: u64, sums: &[Integer]) -> Result<Self> {
        let mut coefficients = vec![Integer::ONE];
        for r in 1..=sums.len() {
            let multiple = -reversed_dot(&sums[..r], &coefficients);
            let (coefficient, rest) = multiple.div_mod(Integer::from(r));
            if rest != 0 {
                return Err(failed_check("Newton's identities"));
            }
            coefficients.push(coefficient);
        }
        Ok(Self::from_lower_half(q, coefficients))
    }

    /// From the constant term up.
    pub(super) fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    pub(super) fn genus(&self) -> usize {
        self.coefficients.len() / 2
    }

    /// L(1), the number of divisor classes of degree 0.
    pub(super) fn class_number(&self) -> Integer {
        self.coefficients.iter().sum()
    }

    /// S_1, …, S_count.
    pub(super) fn power_sums(&self, count: usize) -> Vec<Integer> {
        power_sums(&self.coefficients, count)
    }

    /// The polynomial of the same curve over GF(q^degree), whose inverse roots are the α_i^degree.
    /// That order must fit a word.
    pub(super) fn over_extension(self, degree: usize) -> Self {
        if degree == 1 {
            return self;
        }
        let sums = self.power_sums(degree * self.genus());
        let sums: Vec<_> = sums.into_iter().skip(degree - 1).step_by(degree).collect();
        let l = Self::from_power_sums(self.q.pow(degree as u32), &sums);
        l.expect("powers of algebraic integers are algebraic integers")
    }

    /// Whether the Weil bounds hold up to r = 4g. An inverse root off its circle soon breaks them.
    pub(super) fn meets_weil_bounds(&self) -> bool {
        let g = self.genus();
        let mut square_of_bound = Integer::from(2 * g).pow(2);
        self.power_sums(4 * g).iter().all(|sum| {
            square_of_bound *= Integer::from(self.q);
            sum * sum <= square_of_bound
        })
    }
}

/// ⌊2g·q^(r/2)⌋, which bounds |S_r|.
pub(super) fn weil_bound(q: u64, genus: usize, r: usize) -> Natural {
    (Natural::from(2 * genus).pow(2) * Natural::from(q).pow(r as u64)).floor_sqrt()
}

/// S_1, …, S_count of any polynomial with the constant term 1.
pub(super) fn power_sums(coefficients: &[Integer], count: usize) -> Vec<Integer> {
    let mut sums = Vec::new();
    for r in 1..=count {
        let last_term = coefficients.get(r).unwrap_or(&Integer::ZERO) * Integer::from(r);
        sums.push(-(reversed_dot(&sums, &coefficients[1..]) + last_term));
    }
    sums
}

/// The last entry of `left` times the first of `right`, plus the one before times the second, and
/// so on.
pub(super) fn reversed_dot(left: &[Integer], right: &[Integer]) -> Integer {
    left.iter().rev().zip(right).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_sum_gives_all_the_others_in_genus_one() -> Result<()> {
        // S_1 = 0 over GF(5), so L = 1 + 5t² and α = ±√-5.
        let l = LPolynomial::from_power_sums(5, &[Integer::ZERO])?;
        assert_eq!(l.coefficients(), [1, 0, 5]);
        assert_eq!(l.power_sums(4), [0, -10, 0, 50]);
        assert!(l.meets_weil_bounds());
        assert_eq!(l.over_extension(2).coefficients(), [1, 10, 25]);
        Ok(())
    }

    #[test]
    fn impossible_sums_are_noticed() -> Result<()> {
        // S_2 has the parity of S_1. The second pair is within its own bounds, but S_4 is not.
        assert!(LPolynomial::from_power_sums(5, &[0, 1].map(Integer::from)).is_err());
        let l = LPolynomial::from_power_sums(5, &[8, -20].map(Integer::from))?;
        assert!(!l.meets_weil_bounds());
        Ok(())
    }
}
