//! A count that meets the Hasse–Weil bound settles the L-polynomial.
//!
//! If |S_n| = 2g·q^(n/2), then all α_i^n are the same number c = ±q^(n/2). So S_(r+n) = c·S_r, and
//! the counts up to n give every other. Then Σ S_r·t^r = -t·L'/L is a rational function, so that
//! each coefficient of L follows from the n before it, whatever the genus.
//!
//! Such a curve is supersingular: every α_i is √q times a root of unity, so that q^r divides S_r².
//! The counting stops at the first S_r that fails this test, which nearly every other curve does at
//! once.

use super::method::{Nanoseconds, Offer, Outcome, Problem, Prospect, ZetaMethod};
use super::polynomial::{LPolynomial, reversed_dot};
use crate::{Error, Result};
use fftower_algebra::integer::gcd;
use itertools::Itertools;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Pow};
use malachite::base::num::basic::traits::One;

/// Counts that take no longer than this are made while planning, so that the plan can tell what
/// they show.
const TIME_WHILE_PLANNING: Nanoseconds = 300_000.0;

/// The same for a curve whose counts have all passed the test so far.
const TIME_WHILE_HOPEFUL: Nanoseconds = 3_000_000.0;

pub(super) fn offer(problem: &Problem) -> Result<Option<Offer>> {
    let curve = &problem.curve;
    if problem.genus == 0 {
        return Ok(None);
    }

    let mut counted = 0;
    let mut allowance = TIME_WHILE_PLANNING;
    while curve.time_to_count(counted + 1)? <= allowance && curve.check_count(counted + 1).is_ok() {
        counted += 1;
        allowance = TIME_WHILE_HOPEFUL;
        match verdict(problem, counted)? {
            Verdict::MeetsBound => return Ok(Some(offer_to_conclude(problem, counted))),
            Verdict::NotSupersingular => return Ok(None),
            Verdict::Open => {}
        }
    }
    offer_to_count(problem, counted + 1).map(Some)
}

/// What one count shows.
enum Verdict {
    MeetsBound,
    NotSupersingular,
    Open,
}

fn verdict(problem: &Problem, r: usize) -> Result<Verdict> {
    let square = problem.curve.counted_sum(r)?.pow(2);
    let order = Integer::from(problem.curve.extension_order(r)?);

    Ok(if !(&square).divisible_by(&order) {
        Verdict::NotSupersingular
    } else if square == Integer::from(2 * problem.genus).pow(2) * order {
        Verdict::MeetsBound
    } else {
        Verdict::Open
    })
}

/// Counts from GF(q^r) up to the next field of square order, where the bound can be met.
fn offer_to_count(problem: &Problem, r: usize) -> Result<Offer> {
    let last = r + problem.absolute_degree() * r % 2;
    let description = "some counts, in case one meets the Hasse-Weil bound".to_owned();

    let time = problem.curve.time_to_count(last)?;
    let mut offer = Offer::new(ZetaMethod::WeilBound, description, time, move |problem| {
        for n in r..=last {
            match verdict(problem, n)? {
                Verdict::MeetsBound => return conclude(problem, n),
                Verdict::NotSupersingular => {
                    let reason = "the curve meets the Hasse-Weil bound over no field";
                    return Ok(Outcome::Open(Error::Unsupported(reason.to_owned())));
                }
                Verdict::Open => {}
            }
        }
        let next = offer_to_count(problem, last + 1)?;
        Ok(Outcome::Continues(Box::new(next)))
    });
    offer.prospect = Prospect::Tentative;
    Ok(offer.needing(problem.curve.check_count(last)))
}

fn offer_to_conclude(problem: &Problem, n: usize) -> Offer {
    let field = problem.field_name(n);
    let description = format!("the count over {field}, which meets the Hasse-Weil bound");
    let run = move |problem: &Problem| conclude(problem, n);
    Offer::new(ZetaMethod::WeilBound, description, 0.0, run).needing(check_size(problem))
}

/// Fails if the coefficients would not fit the memory that a matrix may take.
fn check_size(problem: &Problem) -> Result<()> {
    let bits = problem.genus * problem.extension * problem.q().ilog2() as usize;
    let budget = problem.curve.budget();
    budget.check_matrix(problem.genus, bits / u64::BITS as usize)
}

/// The polynomial over K, where the count over GF(q^n) meets the bound.
fn conclude(problem: &Problem, n: usize) -> Result<Outcome> {
    check_size(problem)?;
    let sums = problem.curve.counted_sums(n)?;
    let c = &sums[n - 1] / Integer::from(2 * problem.genus);
    let sum = |r: usize| &sums[(r - 1) % n] * (&c).pow(((r - 1) / n) as u64);

    // Over K the sums are every e-th one, and repeat after a period that may be shorter.
    let e = problem.extension;
    let period = n / gcd(n as u64, e as u64) as usize;
    let first_sums = (1..=period).map(|r| sum(r * e)).collect_vec();
    let factor = (&c).pow((period * e / n) as u64);

    // (1 - factor·t^period)·t·L' = -L·(S_1·t + … + S_period·t^period).
    let mut coefficients = vec![Integer::ONE];
    for r in 1..=problem.genus {
        problem.curve.budget().proceed()?;
        let mut multiple = -reversed_dot(&coefficients, &first_sums);
        if let Some(earlier) = r.checked_sub(period) {
            multiple += &factor * Integer::from(earlier) * &coefficients[earlier];
        }
        coefficients.push(multiple.div_exact(Integer::from(r)));
    }

    let order = problem.q().pow(e as u32);
    Ok(Outcome::Found(LPolynomial::from_lower_half(
        order,
        coefficients,
    )))
}

#[cfg(test)]
mod tests {
    use crate::examples::line;
    use crate::{Result, ZetaMethod};

    #[test]
    fn the_suzuki_curve_needs_no_more_than_the_field_where_it_is_maximal() -> Result<()> {
        let line = line(8);
        let x = &line.x();
        let suzuki = line.adjoin("y", |y| y.power(8) + y - x.power(2) * (x.power(8) + x))?;

        // L = (1 + 4t + 8t²)^14.
        let l = suzuki.l_polynomial_by(ZetaMethod::WeilBound)?;
        assert_eq!(l[..3], [1, 56, 1568]);
        assert_eq!(l.iter().sum::<malachite::Integer>(), 13u64.pow(14));
        Ok(())
    }
}
