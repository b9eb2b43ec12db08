//! The coefficients of a high power h = f^E, one after the other.
//!
//! The equation f·h' = E·f'·h gives each from the deg f before it:
//!
//! > n·f_0·h_n = Σ (k·(E + 1) - n)·f_k·h_(n-k), over the terms of f with k ≥ 1.
//!
//! So a coefficient costs one product for each term of f, however large E is.
//!
//! The divisions by n lose only ⌊log_p(E·deg f)⌋ digits in all. For the computed series c solves
//! f·c' - E·f'·c ≡ 0 modulo p^M exactly, and that is f·h·(c/h)'. Since f·h is a unit, the n-th
//! coefficient of c/h is a multiple of p^M/n.

use super::Ring;
use crate::{Budget, Result};

/// The divisions are prepared for this many coefficients at a time.
const BLOCK: u64 = 1 << 12;

/// A term of a polynomial in one variable.
pub(in crate::zeta) struct Term<R: Ring> {
    pub(in crate::zeta) exponent: u64,
    pub(in crate::zeta) coefficient: R::Elem,
}

/// Calls `visit` with consecutive parts of f^`power`: the exponent at which a part starts, and its
/// coefficients. The terms of f have rising exponents, and the first is a unit.
pub(in crate::zeta) fn power_coefficients<R: Ring>(
    ring: &R,
    f: &[Term<R>],
    power: u64,
    budget: &Budget,
    visit: &mut dyn FnMut(u64, &[R::Elem]),
) -> Result<()> {
    let (lowest, higher) = f.split_first().expect("f is not 0");
    let gaps: Vec<_> = higher
        .iter()
        .map(|t| (t.exponent - lowest.exponent) as usize)
        .collect();
    let degree = gaps.last().copied().unwrap_or(0);

    // The weights (k·(E + 1) - n)·f_k/f_0 start at n = 0, and fall by f_k/f_0 at each step.
    let scale = ring.inverse(&lowest.coefficient);
    let slopes: Vec<_> = higher
        .iter()
        .map(|t| ring.mul(&t.coefficient, &scale))
        .collect();
    let mut weights = Vec::new();
    for (&k, slope) in gaps.iter().zip(&slopes) {
        weights.push(ring.mul(slope, &ring.natural(k as u64 * (power + 1))));
    }

    let shift = lowest.exponent * power;
    let mut window = vec![ring.zero(); degree];
    window.push(ring.pow(&lowest.coefficient, power));
    visit(shift, &window[degree..]);

    let end = degree as u64 * power + 1;
    for first in (1..end).step_by(BLOCK as usize) {
        budget.proceed()?;
        if window.len() > 2 * degree {
            window.drain(..window.len() - degree);
        }

        let start = window.len();
        for reciprocal in ring.reciprocals(first..end.min(first + BLOCK)) {
            for (weight, slope) in weights.iter_mut().zip(&slopes) {
                *weight = ring.sub(weight, slope);
            }

            // The latest coefficient comes last, so that the other products need not wait for it.
            let earlier = gaps.iter().map(|&k| &window[window.len() - k]);
            let sum = ring.dot(weights.iter().zip(earlier).rev());
            window.push(ring.divide(&sum, &reciprocal));
        }
        visit(shift + first, &window[start..]);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::integers::Integers;
    use super::*;
    use fftower_algebra::Gf;
    use malachite::Natural;
    use malachite::base::num::arithmetic::traits::BinomialCoefficient;

    #[test]
    fn a_row_of_pascals_triangle_loses_few_digits() -> Result<()> {
        // (x + x³)^100 has 201 coefficients, and 3^4 ≤ 200 < 3^5. So 10 digits leave 6.
        let ring = Integers::<1>::new(Gf::new(3)?, 10);
        let f = [1, 3].map(|exponent| Term {
            exponent,
            coefficient: ring.natural(1),
        });

        let modulus = Natural::from(729u32);
        let mut found = Vec::new();
        power_coefficients(&ring, &f, 100, &Budget::default(), &mut |first, part| {
            assert_eq!(first, 100 + found.len() as u64);
            found.extend(part.iter().map(|c| ring.to_natural(c) % &modulus));
        })?;

        for k in 0..=100usize {
            let binomial = Natural::binomial_coefficient(Natural::from(100u32), Natural::from(k));
            assert_eq!(found[2 * k], binomial % &modulus);
        }
        Ok(())
    }
}
