//! Shanks's baby steps and giant steps, which solve Σ c_i·A_i = B for c_i in given ranges.
//!
//! The N choices are split into two halves of about √N each. The sums of one half, the *baby
//! steps*, are stored as fingerprints. Those of the other, the *giant steps*, are subtracted from B
//! and looked up. A match is checked, so the answer never rests on a fingerprint.

use super::DivisorClass;
use crate::{Error, Limit, Result};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{CeilingSqrt, DivRound};
use malachite::base::num::conversion::traits::SaturatingFrom;
use malachite::base::rounding_modes::RoundingMode;

/// The table of baby steps has at most this many entries, of 16 bytes each.
const MOST_BABY_STEPS: u64 = 1 << 24;

/// The progress is reported once in this many steps.
const STEPS_IN_A_REPORT: u64 = 64;

/// The multiples c·`class` with 0 ≤ c < `count`.
#[derive(Clone)]
struct Progression {
    class: DivisorClass,
    count: u64,
}

/// The sums of one term from each progression. They are numbered with the coefficients as digits,
/// the first of which changes fastest.
#[derive(Default)]
struct Grid(Vec<Progression>);

impl Grid {
    fn len(&self) -> u64 {
        self.0.iter().map(|progression| progression.count).product()
    }

    fn coefficients(&self, mut number: u64) -> Vec<u64> {
        let mut digits = Vec::new();
        for progression in &self.0 {
            digits.push(number % progression.count);
            number /= progression.count;
        }
        digits
    }

    /// `start` plus the sum with this number.
    fn sum(&self, start: &DivisorClass, number: u64) -> Result<DivisorClass> {
        let mut sum = start.clone();
        for (progression, c) in self.0.iter().zip(self.coefficients(number)) {
            sum = sum.plus(&progression.class.times(&c.into())?);
        }
        Ok(sum)
    }

    /// Visits `start` plus each sum in turn, at one addition each, until `visit` gives an answer.
    fn walk<T>(
        &self,
        start: &DivisorClass,
        name: &'static str,
        mut visit: impl FnMut(u64, &DivisorClass) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let steps = self.steps()?;
        let work = start.budget().start(name, self.len() as usize);

        let mut sum = start.clone();
        for number in 0..self.len() {
            start.budget().proceed()?;
            if number.is_multiple_of(STEPS_IN_A_REPORT) {
                work.reach(number as usize)?;
            }
            if let Some(rising) = self.coefficients(number).iter().position(|&c| c > 0) {
                sum = sum.plus(&steps[rising]);
            }
            if let Some(answer) = visit(number, &sum)? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    /// For each digit, what is added when it rises and the earlier ones fall back to 0.
    fn steps(&self) -> Result<Vec<DivisorClass>> {
        let mut steps = Vec::new();
        let mut fall: Option<DivisorClass> = None;
        for Progression { class, count } in &self.0 {
            let after_fall =
                |term: &DivisorClass| fall.as_ref().map_or(term.clone(), |f| f.plus(term));
            steps.push(after_fall(class));
            fall = Some(after_fall(&class.times(&(count - 1).into())?.neg()));
        }
        Ok(steps)
    }
}

impl DivisorClass {
    /// The least n below `count` with n·self = `target`.
    pub(crate) fn least_multiple(&self, target: &Self, count: &Natural) -> Result<Option<Natural>> {
        let coefficients = target.combination_of(std::slice::from_ref(self), count)?;
        Ok(coefficients.map(|mut only| only.swap_remove(0)))
    }

    /// Coefficients below `count` that make this class from the generators. For a single generator
    /// it is the least one.
    pub(super) fn combination_of(
        &self,
        generators: &[Self],
        count: &Natural,
    ) -> Result<Option<Vec<Natural>>> {
        if *count == 0u32 {
            return Ok(None);
        }
        let Halves { baby, giant } = Halves::new(self, generators, count)?;
        let zero = &self.jacobian().zero();

        let mut table = Vec::new();
        baby.walk::<()>(zero, "taking baby steps", |number, sum| {
            table.push((sum.fingerprint(), number));
            Ok(None)
        })?;
        table.sort_unstable();

        // Each coefficient is a baby digit, plus a giant digit times the range of the baby digit.
        let coefficients = |small: u64, large: u64| -> Vec<Natural> {
            let digits = baby
                .coefficients(small)
                .into_iter()
                .zip(giant.coefficients(large));
            let with_ranges = digits.zip(&baby.0);
            with_ranges
                .map(|((small, large), range)| (small + large * range.count).into())
                .collect()
        };

        giant.walk(self, "taking giant steps", |large, rest| {
            let fingerprint = rest.fingerprint();
            let first = table.partition_point(|&(other, _)| other < fingerprint);
            let matches = table[first..]
                .iter()
                .take_while(|entry| entry.0 == fingerprint);

            for &(_, small) in matches {
                let solution = coefficients(small, large);
                if solution.iter().all(|c| c < count) && baby.sum(zero, small)? == *rest {
                    return Ok(Some(solution));
                }
            }
            Ok(None)
        })
    }
}

/// Two grids with one progression for each generator. That of the giant steps runs backwards.
struct Halves {
    baby: Grid,
    giant: Grid,
}

impl Halves {
    fn new(target: &DivisorClass, generators: &[DivisorClass], count: &Natural) -> Result<Self> {
        let choices: Natural = generators.iter().map(|_| count).product();
        let mut room = u64::saturating_from(&(&choices).ceiling_sqrt()).min(MOST_BABY_STEPS);
        let giant_steps = choices
            .div_round(Natural::from(room), RoundingMode::Ceiling)
            .0;
        target.budget().check(Limit::Points, giant_steps.clone())?;
        if giant_steps > u32::MAX {
            let reason = "the group is too large for baby steps and giant steps";
            return Err(Error::Unsupported(reason.to_owned()));
        }

        let count = u64::saturating_from(count);
        let mut baby = Grid::default();
        let mut giant = Grid::default();
        for class in generators {
            let small = count.min(room);
            room /= small;

            giant.0.push(Progression {
                class: class.times(&small.into())?.neg(),
                count: count.div_ceil(small),
            });
            let class = class.clone();
            baby.0.push(Progression {
                class,
                count: small,
            });
        }
        Ok(Self { baby, giant })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::elliptic;

    #[test]
    fn the_least_multiple_is_found_only_within_the_range() -> Result<()> {
        // (4, 1) generates the group of order 6.
        let curve = elliptic();
        let point = &curve.places(1)?[3];
        let a = curve
            .jacobian()?
            .class_of(&(point - curve.infinity()?).result()?)?;

        for n in 0..6u32 {
            for count in 0..50u32 {
                let found = a.least_multiple(&a.times(&n.into())?, &count.into())?;
                assert_eq!(found, (n < count).then(|| n.into()));
            }
        }
        Ok(())
    }
}
