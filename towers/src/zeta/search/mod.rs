//! The L-polynomial by a search in the Jacobian, among the candidates that cheaper means leave.
//!
//! 1. The Weil bounds, some counts and some digits of the other sums are the [`sources`] of a list
//!    of candidates. Their class numbers L(1) lie in an arithmetic progression.
//! 2. The true class number kills every class. Baby steps and giant steps find the members of the
//!    progression that kill a random class, and nearly always that is one.
//! 3. Several candidates may have that class number. They are tested on classes over GF(q²), where
//!    the class number is L(1)·L(-1): the second factor is the order of the quadratic twist of the
//!    Jacobian. Larger fields follow if need be.
//!
//! A candidate is dropped only when it is proved wrong, so the last one is proved right. If the
//! groups have small exponents, several may remain, and then the method gives no answer.
//!
//! Step 2 takes twice the square root of the length of the progression. With N_1 and L modulo p,
//! that is about √p sums in genus 3.

mod sources;

use super::candidates::{Evidence, Family, Progression};
use super::method::{Nanoseconds, Offer, Outcome, Problem, ZetaMethod, failed_check};
use super::polynomial::LPolynomial;
use crate::factorisation::PrimeFactor;
use crate::{Curve, DivisorClass, Error, Result};
use fftower_algebra::{Gf, Rng};
use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd, Mod};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};
use sources::Sources;

/// From this genus on, no source leaves few enough candidates.
const GENUS_LIMIT: usize = 64;

/// A group is given up after so many classes in a row that tell nothing new.
const MOST_IDLE_CLASSES: usize = 8;

/// The highest degree of a constant extension that is tried.
const HIGHEST_EXTENSION: u32 = 6;

/// The most candidates that are tested one by one.
const MOST_RIVALS: usize = 1 << 16;

pub(super) fn offer(problem: &Problem, time_to_beat: Nanoseconds) -> Result<Option<Offer>> {
    if !(1..GENUS_LIMIT).contains(&problem.genus) {
        return Ok(None);
    }

    let sources = Sources::cheapest(problem, time_to_beat)?;
    let time = sources.time;
    let description = sources.description(problem) + ", then a search in the Jacobian";
    let offer = Offer::new(
        ZetaMethod::Search,
        description,
        time,
        move |problem| match search(problem, &sources.evidence(problem)?) {
            Ok(l) => problem.checked(l, time),
            Err(undecided @ Error::Undecided(_)) => Ok(Outcome::Open(undecided)),
            Err(other) => Err(other),
        },
    );
    Ok(Some(offer.needing(problem.check_time(time))))
}

fn search(problem: &Problem, evidence: &Evidence) -> Result<LPolynomial> {
    let curve = &problem.curve;
    let mut rng = Rng::new(0);

    let class_numbers = possible_class_numbers(problem, evidence)?;
    let class_numbers = narrow(curve, class_numbers, &mut rng)?;
    let mut rivals = candidates_with(problem, evidence, &class_numbers)?;

    let orders = (2..=HIGHEST_EXTENSION).map_while(|n| Some((n, problem.q().checked_pow(n)?)));
    for (degree, order) in orders {
        if rivals.len() > 1
            && let Ok(field) = Gf::new(order)
        {
            rivals = sift(
                &curve.extend_constants(field)?,
                degree as usize,
                rivals,
                &mut rng,
            )?;
        }
    }

    match <[_; 1]>::try_from(rivals) {
        Ok([l]) => Ok(l),
        Err(rivals) if rivals.is_empty() => Err(failed_check("the orders of divisor classes")),
        Err(rivals) => Err(Error::Undecided(rivals.len() as u64)),
    }
}

impl Family<'_> {
    /// The values of L(1) = Σ a_i·(1 + q^(g-i)) + a_g, over i < g.
    fn class_numbers(&self, q: u64) -> Progression {
        let q = Integer::from(q);
        let upper = self
            .prefix
            .iter()
            .fold(Integer::ZERO, |sum, a| (sum + a) * &q);
        Progression {
            first: upper + self.prefix.iter().sum::<Integer>() + &self.middle.first,
            ..self.middle.clone()
        }
    }
}

/// The least progression that holds the class number of every candidate.
fn possible_class_numbers(problem: &Problem, evidence: &Evidence) -> Result<Progression> {
    let mut ends: Option<[Integer; 2]> = None;
    let mut step = Natural::ZERO;

    evidence.for_each_family(&mut |family| {
        problem.curve.budget().proceed()?;
        let numbers = family.class_numbers(problem.q());
        let last = numbers.last();
        let [lowest, highest] = ends.take().unwrap_or([numbers.first.clone(), last.clone()]);

        step = (&step).gcd(numbers.step.unsigned_abs_ref());
        step = (&step).gcd((&numbers.first - &lowest).unsigned_abs_ref());
        ends = Some([lowest.min(numbers.first), highest.max(last)]);
        Ok(())
    })?;

    // A class number is positive.
    let [lowest, highest] = ends.ok_or(failed_check("the Weil bounds"))?;
    let step = Integer::from(step);
    let least_positive = (&lowest - Integer::ONE).mod_op(&step) + Integer::ONE;
    Ok(Progression::up_to(
        lowest.max(least_positive),
        step,
        &highest,
    ))
}

/// The members of a progression that kill some random classes.
fn narrow(curve: &Curve, mut numbers: Progression, rng: &mut Rng) -> Result<Progression> {
    let jacobian = curve.jacobian()?;
    let mut idle = 0;
    loop {
        let fewer = members_killing(&jacobian.random_class(rng)?, &numbers)?;
        idle = if fewer == numbers { idle + 1 } else { 0 };
        numbers = fewer;

        if numbers.count == 1 || idle == MOST_IDLE_CLASSES {
            return Ok(numbers);
        }
    }
}

/// The members n with n·class = 0, which form a progression again.
fn members_killing(class: &DivisorClass, numbers: &Progression) -> Result<Progression> {
    let unit = class.times(&numbers.step)?;
    let target = class.times(&numbers.first)?.neg();
    let count = numbers.count.unsigned_abs_ref();
    let Some(index) = unit.least_multiple(&target, count)? else {
        return Err(failed_check("the orders of divisor classes"));
    };
    let first = &numbers.first + Integer::from(&index) * &numbers.step;

    // The others follow at multiples of the order of `unit`. A word is quickly factored.
    let period = if first <= u64::MAX {
        let factors = unit.factors_of_order_dividing(first.unsigned_abs_ref())?;
        factors.iter().map(PrimeFactor::power).product()
    } else {
        let later = count - index - Natural::ONE;
        let next = unit.least_multiple(&unit.neg(), &later)?;
        next.unwrap_or(later) + Natural::ONE
    };

    let step = Integer::from(period) * &numbers.step;
    Ok(Progression::up_to(first, step, &numbers.last()))
}

/// The candidates that have one of these class numbers, and keep the Weil bounds beyond the genus.
fn candidates_with(
    problem: &Problem,
    evidence: &Evidence,
    class_numbers: &Progression,
) -> Result<Vec<LPolynomial>> {
    let mut rivals = Vec::new();
    let mut unlisted = 0;

    evidence.for_each_family(&mut |family| {
        problem.curve.budget().proceed()?;
        let own = family.class_numbers(problem.q());

        for number in class_numbers.between(&own.first, &own.last()).members() {
            let offset = number - &own.first;
            if !(&offset).divisible_by(&own.step) {
                continue;
            }
            if rivals.len() == MOST_RIVALS {
                unlisted += 1;
                continue;
            }

            let l = evidence.polynomial(family.prefix, &family.middle.first + offset);
            if l.meets_weil_bounds() {
                rivals.push(l);
            }
        }
        Ok(())
    })?;

    if unlisted > 0 {
        return Err(Error::Undecided(MOST_RIVALS as u64 + unlisted));
    }
    Ok(rivals)
}

/// The candidates whose class numbers kill some random classes of `extended`, the constant
/// extension of this degree.
fn sift(
    extended: &Curve,
    degree: usize,
    rivals: Vec<LPolynomial>,
    rng: &mut Rng,
) -> Result<Vec<LPolynomial>> {
    let jacobian = extended.jacobian()?;
    let class_number = |l: &LPolynomial| l.clone().over_extension(degree).class_number();
    let mut rivals: Vec<_> = rivals.into_iter().map(|l| (class_number(&l), l)).collect();

    let mut idle = 0;
    while rivals.len() > 1 && idle < MOST_IDLE_CLASSES {
        // The factor that the numbers share is applied only once.
        let sizes = rivals.iter().map(|(number, _)| number.unsigned_abs_ref());
        let shared = Integer::from(sizes.fold(Natural::ZERO, Gcd::gcd).max(Natural::ONE));
        let class = jacobian.random_class(rng)?.times(&shared)?;

        let before = rivals.len();
        for (number, l) in std::mem::take(&mut rivals) {
            if class.times(&(&number / &shared))?.is_zero() {
                rivals.push((number, l));
            }
        }
        idle = if rivals.len() == before { idle + 1 } else { 0 };
    }
    Ok(rivals.into_iter().map(|(_, l)| l).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;
    use crate::zeta::candidates::Congruence;

    #[test]
    fn the_weil_bounds_alone_are_enough_for_a_cyclic_group() -> Result<()> {
        let line = line(31);
        let x = &line.x();
        let curve = line.adjoin("y", |y| y.power(2) - x.power(5) - 3 * x - 7)?;

        let problem = Problem::new(&curve)?;
        let found = search(&problem, &Evidence::new(&problem, Vec::new(), 0)?)?;
        assert_eq!(found.power_sums(2), curve.counted_sums(2)?);
        Ok(())
    }

    #[test]
    fn candidates_that_no_group_tells_apart_are_not_guessed_among() -> Result<()> {
        // L = (1 + 7t²)³. Each candidate (1 + 7t²)·(1 + 7k·t² + 49t⁴) kills the same groups.
        let line = line(7);
        let fermat = line.adjoin("y", |y| y.power(4) + line.x().power(4) + 1)?;
        let problem = Problem::new(&fermat)?;

        let multiple_of_seven = Congruence {
            residue: Integer::ZERO,
            modulus: 7u32.into(),
        };
        let evidence = Evidence::new(&problem, vec![multiple_of_seven; 3], 1)?;
        assert!(matches!(
            search(&problem, &evidence),
            Err(Error::Undecided(2..))
        ));
        Ok(())
    }
}
