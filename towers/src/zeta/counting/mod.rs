//! N_r, the number of rational places over GF(q^r), by trying every value of x.
//!
//! - [`tables`] does so on [`logarithms`], for one value in each of the [`orbits`]. Each [`step`]
//!   evaluates its [`sparse`] coefficients, and finds its [`roots`] from [`powers`], or looks up
//!   [`preimages`] or an [`image`];
//! - [`plain`] serves the fields that are too large for that.
//!
//! The cost is a table of q^r entries, and about q^r/r root findings for each step. The counts for
//! r = 1, …, g give the L-polynomial of any curve.

mod image;
mod logarithms;
mod orbits;
mod plain;
mod powers;
mod preimages;
mod roots;
mod sparse;
mod step;
mod tables;

use super::method::{Nanoseconds, Offer, Outcome, Problem, ZetaMethod};
use super::polynomial::LPolynomial;
use crate::cache::lock;
use crate::{Curve, Limit, Prime, Result};
use fftower_algebra::{Field, FiniteField};
use logarithms::LogField;
use malachite::Integer;
use std::collections::BTreeMap;
use std::sync::Mutex;
use step::{Form, sums_to_find_roots};

// The times are from the benchmark group `zeta`.

/// Tabulating one element, and finding its place in its orbit.
const TIME_FOR_ELEMENT: Nanoseconds = 12.0;
/// One sum on logarithms, with its product.
const TIME_FOR_SUM: Nanoseconds = 3.0;
/// Lifting one place through the last step, at infinity or at another special value of x.
const TIME_FOR_LIFT: Nanoseconds = 20_000.0;
/// How many times as long [`plain`] takes.
const PLAIN_FACTOR: f64 = 50.0;

/// N_r by r, as far as a curve has been counted.
#[derive(Default)]
struct KnownCounts(Mutex<BTreeMap<usize, u64>>);

/// Counting up to the genus.
pub(super) fn offer(problem: &Problem) -> Result<Option<Offer>> {
    let Problem { curve, genus, .. } = problem;
    let description = match genus {
        0 => "it is 1, since the genus is 0".to_owned(),
        _ => format!("counting points up to {}", problem.field_name(*genus)),
    };

    let cost = curve.time_to_count_up_to(*genus)?;
    let offer = Offer::new(ZetaMethod::Counting, description, cost, |problem| {
        let sums = problem.curve.counted_sums(problem.genus)?;
        let l = LPolynomial::from_power_sums(problem.q(), &sums)?;
        Ok(Outcome::Found(problem.over_constant_field(l)))
    });
    Ok(Some(offer.needing(curve.check_count(*genus))))
}

impl Curve {
    /// Fails if GF(q^r) has more points than may be visited.
    pub(super) fn check_count(&self, r: usize) -> Result<()> {
        self.budget().check(Limit::Points, self.extension_order(r)?)
    }

    /// N_r, by counting.
    pub(super) fn counted_points(&self, r: usize) -> Result<u64> {
        self.check_count(r)?;
        let known = self.remember(|| Ok(KnownCounts::default()))?;
        if let Some(&count) = lock(&known.0).get(&r) {
            return Ok(count);
        }

        let count = if self.extension_order(r)? <= LogField::MAX_ORDER {
            tables::count(self, r)?
        } else {
            plain::count(self, r)?
        };
        lock(&known.0).insert(r, count);
        Ok(count)
    }

    /// S_r = q^r + 1 - N_r, by counting.
    pub(super) fn counted_sum(&self, r: usize) -> Result<Integer> {
        Ok(self.points_on_line(r)? - Integer::from(self.counted_points(r)?))
    }

    /// S_1, …, S_count, by counting.
    pub(super) fn counted_sums(&self, count: usize) -> Result<Vec<Integer>> {
        (1..=count).map(|r| self.counted_sum(r)).collect()
    }

    /// The rational places over GF(q^r) that lie over a prime. A place of degree d gives d of them
    /// if d divides r.
    pub(super) fn points_over_prime(&self, prime: &Prime, r: usize) -> Result<u64> {
        let branches = self.branches(prime)?;
        let degrees = branches.iter().map(|branch| branch.degree());
        Ok(degrees.filter(|&d| r.is_multiple_of(d)).sum::<usize>() as u64)
    }

    /// About how long [`Self::counted_points`] takes.
    pub(super) fn time_to_count(&self, r: usize) -> Result<Nanoseconds> {
        let k = self.field();
        let order = (k.order() as f64).powf(r as f64);

        let mut sums_for_element = 0.0;
        let mut sums_for_orbit = 0.0;
        for (level, step) in self.levels().into_iter().skip(1).zip(self.steps()) {
            let form = Form::of(level)?;
            sums_for_orbit += step.equation.terms().len() as f64;
            if form.tabulated(k).is_some() {
                sums_for_element += step.degree().ilog2() as f64 + 2.0;
            }
            if matches!(form, Form::General) {
                let degree = k.absolute_degree() * r;
                let by_gcd = sums_to_find_roots(step.degree(), k.characteristic(), degree);
                sums_for_orbit += (by_gcd as f64).min(order * step.degree() as f64);
            }
        }

        let sums = sums_for_element + sums_for_orbit / r as f64;
        let mut time = order * (TIME_FOR_ELEMENT + sums * TIME_FOR_SUM);
        if order > LogField::MAX_ORDER as f64 {
            time *= PLAIN_FACTOR;
        }
        let places_below = self.parent().map_or(1, Self::degree);
        Ok(time + places_below as f64 * TIME_FOR_LIFT)
    }

    /// About how long [`Self::counted_sums`] takes. The times grow geometrically.
    pub(super) fn time_to_count_up_to(&self, r: usize) -> Result<Nanoseconds> {
        if r == 0 {
            return Ok(0.0);
        }
        let q = self.field().order() as f64;
        Ok(self.time_to_count(r)? * q / (q - 1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn every_form_of_step_is_counted_alike_with_and_without_tables() -> Result<()> {
        for (q, highest) in [(2, 7), (4, 3), (5, 3), (9, 2)] {
            let line = line(q);
            let x = &line.x();
            let general = line.adjoin("y", |y| x * y.power(3) + y + x.power(3) + 1)?;
            let y = &general.variables()[1];

            let curves = [
                general.adjoin("z", |z| x * z - y - 1)?,
                general.adjoin("z", |z| z.power(2) + x * z + y)?,
                general.adjoin("z", |z| z.power(7) - x * y)?,
                general.adjoin("z", |z| z.power(4) + z.power(3) + z - y)?,
                general.adjoin("z", |z| z.power(3) + y * z + x)?,
                general.adjoin("z", |z| z.power(q as i64) - z - x * y)?,
            ];
            for curve in curves {
                for r in 1..=highest {
                    let expected = plain::count(&curve, r)?;
                    assert_eq!(tables::count(&curve, r)?, expected, "{curve:?}, {r}");
                }
            }
        }
        Ok(())
    }
}
