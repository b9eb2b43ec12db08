//! Hensel's lemma: a truncated series that is close enough to a root singles it out.
//!
//! Let f be a polynomial whose coefficients are Laurent series, let y be a guess at a root, and
//! write f(y + z) = b_0 + b_1·z + b_2·z² + …. The valuations of the roots z are the slopes of the
//! Newton polygon of the b_j, with their signs changed. Let r be the least integer with
//!
//! ```text
//! v(b_1) + r < v(b_j) + j·r    for every j ≥ 2.
//! ```
//!
//! If v(b_0) - v(b_1) ≥ r, the polygon starts with an edge of length 1. Then exactly one root of f
//! agrees with y modulo t^r. It is simple, it lies in the same field of series, and it equals y
//! modulo t^(v(b_0) - v(b_1)). Only v(b_1) must be known exactly; lower bounds do for the others.

use crate::budget::Amount;
use crate::error::Result;
use crate::prices::ALLOCATION;
use crate::series::{Expansion, Point, SeriesRing};
use fftower_algebra::{Field, Series, integer};
use std::ops::Range;

/// A root is never said to be known further than this, unless it is exact. Precisions multiply
/// from one variable to the next, and [`Series`] takes one near 2^60 for exact.
const MAX_ACCURACY: i64 = 1 << 32;

/// What is known of the root that a guess singles out.
pub(crate) struct Root {
    /// The root, as far as the guess is right.
    pub(crate) series: Expansion,
    /// The exponent r: no other root has the same terms below it. `None` if there is no other root.
    pub(crate) radius: Option<i64>,
}

/// The root of Σ `coefficients[i]`·Y^i that an exact `guess` singles out, if there is one.
pub(crate) fn isolate(
    ring: &SeriesRing,
    coefficients: &[Expansion],
    guess: &Expansion,
) -> Result<Option<Root>> {
    let low = taylor_coefficients(ring, coefficients, guess, 0..2)?;
    let Some(slope) = low[1].valuation() else {
        return Ok(None);
    };
    let is_exact = low[0].is_exact_zero();
    let accuracy = (low[0].valuation_bound() - slope).min(MAX_ACCURACY);

    // Bounds for the other coefficients need few terms, unless these cancel.
    let mut terms = 1;
    let radius = loop {
        let radius = ring
            .budget
            .scope(|| radius(&ring.with_at_most(terms), coefficients, guess, slope))?;
        if radius <= Some(accuracy) {
            break radius;
        }
        if terms >= ring.terms {
            return Ok(None);
        }
        terms *= 8;
    };

    let series = if is_exact {
        guess.clone()
    } else {
        guess.truncated(accuracy)
    };
    Ok(Some(Root { series, radius }))
}

/// An integer r for which the inequalities above hold, where v(b_1) = `slope`.
fn radius(
    ring: &SeriesRing,
    coefficients: &[Expansion],
    guess: &Expansion,
    slope: i64,
) -> Result<Option<i64>> {
    let higher = taylor_coefficients(ring, coefficients, guess, 2..coefficients.len())?;

    let least_for = |(b, j): (&Expansion, i64)| (slope - b.valuation_bound()).div_euclid(j - 1) + 1;
    Ok(higher.iter().zip(2..).map(least_for).max())
}

/// The coefficients b_j = Σ C(i, j)·a_i·y^(i-j) of f(y + z), for the j in a range.
fn taylor_coefficients(
    ring: &SeriesRing,
    coefficients: &[Expansion],
    y: &Expansion,
    wanted: Range<usize>,
) -> Result<Vec<Expansion>> {
    let k = &ring.field;
    let mut powers = Point::new(ring, std::slice::from_ref(y))?;
    ring.keep_room_for(wanted.len())?;
    let mut sums = vec![Series::zero(k); wanted.len()];

    for (i, a) in coefficients.iter().enumerate() {
        if a.is_exact_zero() {
            continue;
        }

        ring.budget
            .spend(8 * ALLOCATION * i.min(wanted.end) as Amount)?;
        for (j, binomial) in integer::binomials(i as i64, wanted.end, k.characteristic()) {
            if j < wanted.start {
                continue;
            }
            let term = match (i - j) as u32 {
                0 => ring.copy(a)?,
                exponent => ring.product(a, powers.power(0, exponent)?)?,
            };

            let sum = &mut sums[j - wanted.start];
            *sum = ring.sum(sum, &ring.multiple(term, binomial)?)?;
        }
    }
    Ok(sums)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::{Budget, Limits};
    use crate::prices::Prices;
    use fftower_algebra::{Extension, Gf};

    /// Y² - (t² + t³) over GF(5) has the roots ±(t + 3t² + …).
    #[test]
    fn a_guess_must_tell_the_roots_apart() {
        let k = Gf::new(5).unwrap();
        let budget = Budget::new(Limits::default(), 0);
        let ring = SeriesRing {
            field: Extension::trivial(&k),
            terms: 8,
            prices: Prices::of(&k),
            budget: &budget,
        };
        let series = |start, terms: &[i64]| {
            let coefficients = terms.iter().map(|&c| ring.field.integer(c));
            Series::exact(&ring.field, start, coefficients.collect())
        };
        let f = [series(2, &[-1, -1]), series(0, &[]), series(0, &[1])];

        let root = isolate(&ring, &f, &series(1, &[1, 3])).unwrap().unwrap();
        assert_eq!(root.series.format("t"), "t + 3*t^2 + O(t^3)");
        assert_eq!(root.radius, Some(2));
        assert!(isolate(&ring, &f, &series(1, &[2])).unwrap().is_none());
    }
}
