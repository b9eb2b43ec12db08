//! Genus 1, by Shanks's baby steps and giant steps, with Mestre's use of the twist.
//!
//! The curve has q + 1 - t points and its quadratic twist q + 1 + t, where |t| ≤ 2√q. The order of
//! a point on either one divides that number, and so leaves a progression of values for t. If q is
//! above 49, the orders of enough points leave one value (Cremona and Sutherland), and nearly
//! always the first point does.
//!
//! The [`order`] of a point in the [`group`] of a [`weierstrass`] model takes about 1.3·q^(1/4)
//! sums, since the parity of t is known. A prime field does them in [`montgomery`]'s form.

mod group;
mod isomorphism;
mod montgomery;
mod order;
mod weierstrass;

pub(crate) use isomorphism::are_isomorphic as are_isomorphic_in_genus_one;

use super::method::{Nanoseconds, Offer, Outcome, Problem, ZetaMethod, failed_check};
use super::polynomial::LPolynomial;
use crate::{Budget, Error, Result};
use fftower_algebra::integer::gcd;
use fftower_algebra::{Field, Gf, Rng};
use group::Weierstrass;
use montgomery::Montgomery;
use order::{Annihilators, Numbers, annihilators};

/// Up to this order, the curve and its twist may leave several values.
const LARGEST_AMBIGUOUS_FIELD: u64 = 49;

/// The most points that are tried. Each settles a prime's share with a chance of at least a half.
const MOST_POINTS: usize = 400;

// The times are from the benchmark group `zeta`.
const TIME_TO_PREPARE: Nanoseconds = 100_000.0;
const TIME_FOR_SUM: Nanoseconds = 30.0;

pub(super) fn offer(problem: &Problem) -> Result<Option<Offer>> {
    if problem.genus != 1 || problem.q() <= LARGEST_AMBIGUOUS_FIELD {
        return Ok(None);
    }

    let sums = 1.5 * (problem.q() as f64).sqrt().sqrt();
    let time = TIME_TO_PREPARE + sums * TIME_FOR_SUM * problem.absolute_degree() as f64;
    let description = "baby steps and giant steps on the curve and its twist".to_owned();
    let offer = Offer::new(ZetaMethod::Elliptic, description, time, move |problem| {
        let traces = possible_traces(&Weierstrass::of(&problem.curve)?, problem.curve.budget())?;
        if traces.count > 1 {
            return Ok(Outcome::Open(Error::Undecided(traces.count as u64)));
        }
        let l = LPolynomial::from_power_sums(problem.q(), &[traces.first.into()])?;
        problem.checked(l, time)
    });
    Ok(Some(offer.needing(problem.check_time(time))))
}

/// The values first + i·step for 0 ≤ i < count.
#[derive(Clone, Copy, Debug)]
struct Traces {
    first: i128,
    step: i128,
    count: i128,
}

impl Traces {
    /// Those of at most the size `bound` that are congruent to `value`.
    fn congruent_to(value: i128, step: i128, bound: i128) -> Self {
        let first = (value + bound).rem_euclid(step) - bound;
        let count = (bound - first).div_euclid(step) + 1;
        Self { first, step, count }
    }
}

fn possible_traces(curve: &Weierstrass<Gf>, budget: &Budget) -> Result<Traces> {
    let q = i128::from(curve.k.order());
    let bound = (4 * q).isqrt();
    let parity = q + 1 + i128::from(!curve.has_point_of_order_two());
    let mut traces = Traces::congruent_to(parity, 2, bound);

    let mut rng = Rng::new(0);
    let mut twist = None;
    for attempt in 0..MOST_POINTS {
        // The group has q + 1 + sign·t points.
        let (model, sign) = match attempt % 2 {
            0 => (curve, -1),
            _ => (&*twist.get_or_insert_with(|| curve.twist(&mut rng)), 1),
        };
        let point = model.random_point(&mut rng);

        let middle = traces.first + traces.count / 2 * traces.step;
        let numbers = Numbers {
            centre: q + 1 + sign * middle,
            step: traces.step,
            radius: traces.count / 2,
        };
        let Annihilators { multiple, order } = match Montgomery::new(&model.k) {
            None => annihilators(model, point, numbers, budget),
            Some(k) => {
                let image = |c| k.integer(model.k.symbol(c) as i64);
                annihilators(&model.map(k, image), point.map(image), numbers, budget)
            }
        }?;

        // Both the old step and the order divide the distance from the multiple to the true number.
        let step = traces.step * i128::from(order / gcd(order, traces.step as u64));
        traces = Traces::congruent_to(sign * (multiple - q - 1), step, bound);
        match traces.count {
            0 => return Err(failed_check("Hasse's bound")),
            1 => break,
            _ => {}
        }
    }
    Ok(traces)
}

#[cfg(test)]
mod tests {
    use crate::examples::line;
    use crate::{Result, ZetaMethod};

    #[test]
    fn groups_of_small_exponent_are_decided_by_the_twist() -> Result<()> {
        // Over GF(121) and GF(64), some of these groups are the squares of cyclic groups.
        for q in [53, 61, 64, 73, 81, 121] {
            let line = line(q);
            let x = &line.x();
            let a = &crate::Function::constant(&line, line.field().generator());

            for n in 0..12 {
                let equations = [
                    line.adjoin("y", |y| {
                        y.power(2) + y - x.power(3) * a.power(n) - a * x * (n % 2)
                    }),
                    line.adjoin("y", |y| {
                        y.power(2) + x * y * a - x.power(4) - x * a.power(n) - 1
                    }),
                ];
                for curve in equations.into_iter().flatten() {
                    if curve.genus()? == 1 && curve.over_least_field()? == curve {
                        let counted = curve.l_polynomial_by(ZetaMethod::Counting)?;
                        assert_eq!(curve.l_polynomial_by(ZetaMethod::Elliptic)?, counted);
                    }
                }
            }
        }
        Ok(())
    }
}
