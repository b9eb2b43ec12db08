//! The search for a lightest codeword, as two bounds that close.
//!
//! The lower bound starts at the order bound, and rises with the [steps](super::schedule). The
//! upper one is the weight of the lightest word so far. It falls in the steps, and also in
//! *trials*, which look at the rows of a systematic matrix and at the combinations of two, as Lee
//! and Brickell do. The first trials take their information sets from the
//! [geometry](super::fibres), and later ones at random. Where the order bound is the distance,
//! trials alone end the search.

use super::enumeration::Enumeration;
use super::level::{Found, Level, Wanted};
use super::plan::Plan;
use super::schedule::{Listing, Schedule, Step, elimination_cost};
use super::{DistanceBounds, check_cost, fibres};
use crate::codes::code::Code;
use crate::codes::error::{Error, Result};
use crate::codes::rows::Rows;
use fftower_algebra::Rng;
use fftower_towers::Budget;
use rayon::prelude::*;
use std::sync::Arc;

/// Where the steps are sure to close the bounds, they get this many times the effort of the trials.
const SHARE_OF_STEPS: f64 = 8.0;

/// Before the last steps are planned, the effort grows from the first of these to at most the
/// second, which is some seconds, or until it is a sixteenth of what those steps cost.
const FIRST_EFFORT: f64 = (1u64 << 22) as f64;
const LAST_EFFORT: f64 = (1u64 << 34) as f64;
const SHARE_OF_PLAN: f64 = 16.0;

/// A trial combines two rows if that costs at most so many eliminations.
const PRICE_OF_PAIRS: f64 = 4.0;

/// At most so many trials run side by side.
const MOST_TRIALS_AT_ONCE: u64 = 64;

/// What stays fixed in a search.
pub(super) struct Problem {
    code: Code,
    /// The subcode whose words do not count, and its parity checks.
    subcode: Option<Code>,
    pub(super) outside: Option<Rows>,
    pub(super) rows: Rows,
    pub(super) schedule: Schedule,
}

impl Problem {
    pub(super) fn budget(&self) -> &Budget {
        self.code.budget()
    }
}

/// A search, as far as it has come.
pub(crate) struct Search {
    problem: Arc<Problem>,
    lower: usize,
    /// Whether some word is known to have the weight `lower`.
    is_lower_exact: bool,
    lightest: Option<Found>,
    steps_done: usize,
    trials_done: u64,
    /// The orders of the positions for the first trials.
    promising_orders: Vec<Vec<usize>>,
    /// What a trial lists, and its cost.
    trial: Vec<Listing>,
    trial_cost: f64,
    spent: f64,
}

impl Search {
    /// The search among the codewords other than 0, or those outside a proper subcode.
    pub(crate) fn new(code: &Code, subcode: Option<&Code>) -> Result<Self> {
        if code.dimension() == 0 {
            return Err(Error::NoDistance);
        }
        let rows = code.rows()?;
        let schedule = Schedule::new(&rows, code.budget())?;
        let lower = code.proved_distance()?;

        let elimination = elimination_cost(rows.count(), rows.length());
        let mut trial = vec![Listing::new(&rows, 1)];
        let pairs = (rows.count() > 1).then(|| Listing::new(&rows, 2));
        trial.extend(pairs.filter(|pairs| pairs.cost <= PRICE_OF_PAIRS * elimination));

        let mut search = Self {
            lower: lower.max(schedule.steps[0].bound_before),
            is_lower_exact: false,
            lightest: None,
            steps_done: 0,
            trials_done: 0,
            promising_orders: fibres::promising_orders(code, lower),
            trial_cost: elimination + trial.iter().map(|listing| listing.cost).sum::<f64>(),
            trial,
            spent: 0.0,
            problem: Arc::new(Problem {
                code: code.clone(),
                subcode: subcode.cloned(),
                outside: subcode.map(Code::checks).transpose()?,
                rows,
                schedule,
            }),
        };

        // Some row of any basis lies outside the subcode, so from here on there is a word.
        search.run_trials(1)?;
        Ok(search)
    }

    pub(crate) fn bounds(&self) -> DistanceBounds {
        let none = self.problem.rows.length() + 1;
        let upper = self.lightest.as_ref().map_or(none, |found| found.weight);
        DistanceBounds {
            lower: self.lower.min(upper),
            upper,
        }
    }

    /// The lightest word so far.
    pub(crate) fn word(&self) -> &Found {
        self.lightest
            .as_ref()
            .expect("the first trial finds a word")
    }

    /// The least weight.
    pub(super) fn distance(mut self) -> Result<usize> {
        self.prepare()?;
        if self.is_enumeration_cheaper() {
            return self.distance_by_enumeration();
        }
        Ok(self.finish()?.weight)
    }

    /// A word of the least weight.
    pub(super) fn lightest(mut self) -> Result<Found> {
        self.prepare()?;
        if self.is_enumeration_cheaper() {
            self.lower = self.distance_by_enumeration()?;
            self.is_lower_exact = true;
            self.prepare()?;
        }
        self.finish()
    }

    pub(super) fn bounds_within(mut self, effort: f64) -> Result<DistanceBounds> {
        let enumeration = self.enumeration_cost();
        if enumeration > effort {
            self.narrow(effort)?;
            return Ok(self.bounds());
        }

        self.narrow(enumeration.min(effort - enumeration))?;
        let mut bounds = self.bounds();
        if bounds.lower < bounds.upper {
            bounds.lower = self.distance_by_enumeration()?;
            bounds.upper = bounds.lower;
        }
        Ok(bounds)
    }

    /// Narrows the bounds while that is cheap beside the work that they leave.
    pub(crate) fn prepare(&mut self) -> Result<()> {
        let mut effort = FIRST_EFFORT;
        loop {
            self.narrow(effort)?;

            let mut rest = self.cost_to_close();
            if !self.is_lower_exact {
                rest = rest.min(self.enumeration_cost());
            }
            if rest <= SHARE_OF_PLAN * effort || effort >= LAST_EFFORT {
                return Ok(());
            }
            effort *= 4.0;
        }
    }

    pub(crate) fn is_enumeration_cheaper(&self) -> bool {
        self.enumeration_cost() < self.cost_to_close()
    }

    /// The steps that close the bounds, if each of so many machines can take its share of them.
    pub(crate) fn plan(&self, machines: u64) -> Result<Plan> {
        let checked = check_cost(self.problem.budget(), self.cost_to_close(), machines);
        self.with_bounds(checked)?;
        Ok(Plan::new(&self.problem, self.open_steps(), self.bounds()))
    }

    /// Adds to a refusal what is known so far.
    pub(crate) fn with_bounds<T>(&self, outcome: Result<T>) -> Result<T> {
        let DistanceBounds { lower, upper } = self.bounds();
        outcome.map_err(|error| match error {
            Error::Curve(cause @ fftower_towers::Error::Limit { .. }) => Error::OpenDistance {
                lower,
                upper,
                cause,
            },
            other => other,
        })
    }

    fn finish(self) -> Result<Found> {
        let lighter = self.plan(1)?.run()?;
        Ok(lighter.unwrap_or_else(|| self.word().clone()))
    }

    /// Runs steps and trials until the bounds meet, or `effort` has been spent in all.
    fn narrow(&mut self, effort: f64) -> Result<()> {
        while self.lower < self.bounds().upper {
            let left = effort - self.spent;
            let trials_left = (left / self.trial_cost) as u64;
            let share = if self.cost_to_close() <= left {
                SHARE_OF_STEPS
            } else {
                1.0
            };
            let allowance = share * self.trials_done as f64 * self.trial_cost;

            let step = self.open_steps()[0];
            if step.cost <= left && (step.cost <= allowance || trials_left == 0) {
                self.run_step(step)?;
            } else if trials_left > 0 {
                let count = (self.trials_done / 4).clamp(1, MOST_TRIALS_AT_ONCE);
                self.run_trials(count.min(trials_left))?;
            } else {
                break;
            }
        }
        Ok(())
    }

    fn run_step(&mut self, step: Step) -> Result<()> {
        let lighter = Plan::new(&self.problem, &[step], self.bounds()).run()?;
        self.lightest = lighter.or(self.lightest.take());
        self.lower = self.lower.max(step.bound_after);
        self.steps_done += 1;
        self.spent += step.cost;
        Ok(())
    }

    fn run_trials(&mut self, count: u64) -> Result<()> {
        let numbers = self.trials_done..self.trials_done + count;
        let trials = numbers.into_par_iter().map(|number| self.run_trial(number));
        let found: Vec<Option<Found>> = trials.collect::<Result<_>>()?;

        let lighter = found.into_iter().flatten().min_by_key(|found| found.weight);
        self.lightest = lighter.or(self.lightest.take());
        self.trials_done += count;
        self.spent += count as f64 * self.trial_cost;
        Ok(())
    }

    /// A word below the upper bound, if this trial has one.
    fn run_trial(&self, number: u64) -> Result<Option<Found>> {
        let problem = &self.problem;
        problem.budget().proceed()?;

        let length = problem.rows.length();
        let order = match self.promising_orders.get(number as usize) {
            Some(order) => order.clone(),
            None => Rng::new(1).fork(number).choose(length, length),
        };
        let systematic = problem.rows.systematic_in_order(&order);

        let mut wanted = Wanted {
            weights: self.lower..self.bounds().upper,
            outside: problem.outside.as_ref(),
        };
        let mut lightest = None;
        for &listing in &self.trial {
            let level = Level::new(&systematic, listing);
            if let Some(found) = level.lightest(0..u64::MAX, wanted.clone(), problem.budget())? {
                wanted.weights.end = found.weight;
                lightest = Some(found);
            }
        }
        Ok(lightest)
    }

    /// The steps after which a lightest word must have been seen.
    fn open_steps(&self) -> &[Step] {
        let DistanceBounds { lower, upper } = self.bounds();
        if lower == upper {
            return &[];
        }

        let goal = if self.is_lower_exact {
            lower + 1
        } else {
            upper
        };
        let steps = &self.problem.schedule.steps[self.steps_done..];
        &steps[..steps.partition_point(|step| step.bound_before < goal)]
    }

    fn cost_to_close(&self) -> f64 {
        self.open_steps().iter().map(|step| step.cost).sum()
    }

    fn enumeration_cost(&self) -> f64 {
        let codes = std::iter::once(&self.problem.code).chain(&self.problem.subcode);
        codes.map(Enumeration::cost).sum()
    }

    fn distance_by_enumeration(&self) -> Result<usize> {
        let mut weights = self.with_bounds(self.problem.code.weight_distribution())?;
        if let Some(subcode) = &self.problem.subcode {
            for (count, inside) in weights.iter_mut().zip(subcode.weight_distribution()?) {
                *count -= inside;
            }
        }

        let weight = (1..weights.len()).find(|&weight| weights[weight] != 0u32);
        Ok(weight.expect("the subcode is a proper one"))
    }
}
