//! Steps of a search, cut into numbered units.
//!
//! A unit gives the first of its lightest words, unless an earlier unit has one that is as light.
//! It leaves out the words that earlier steps must have seen. So a unit has nothing to do once an
//! earlier one has met the bound of its step, and the answer is the same in whichever order the
//! units end.

use super::DistanceBounds;
use super::level::{Found, Level, Wanted};
use super::schedule::Step;
use super::search::Problem;
use crate::codes::definition::information::with_others_behind;
use crate::codes::error::Result;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A unit costs at least this, which is some milliseconds.
const LEAST_UNIT_COST: f64 = (1 << 26) as f64;

/// Work is cut into about this many units at most.
const MOST_UNITS: f64 = (1 << 12) as f64;

/// The number of units for a part of some work.
pub(super) fn units_for(cost: f64, whole_cost: f64) -> u64 {
    (cost / LEAST_UNIT_COST.max(whole_cost / MOST_UNITS)).ceil() as u64
}

/// The first number in one of the nearly equal pieces of the numbers below `total`.
pub(super) fn start_of_piece(total: u64, pieces: u64, piece: u64) -> u64 {
    (u128::from(total) * u128::from(piece) / u128::from(pieces)) as u64
}

/// Some consecutive steps, and what their units have found so far.
pub(crate) struct Plan {
    problem: Arc<Problem>,
    steps: Vec<Step>,
    /// The number of the first unit of each step, and then the number of all units.
    starts: Vec<u64>,
    /// What was known before.
    known: DistanceBounds,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The words of the units that have one.
    found: BTreeMap<u64, Found>,
    /// The units that have not ended.
    pending: BTreeSet<u64>,
    /// The step that was begun last, with its tables.
    level: Option<(usize, Arc<Level>)>,
}

impl Plan {
    pub(super) fn new(problem: &Arc<Problem>, steps: &[Step], known: DistanceBounds) -> Self {
        let whole_cost = steps.iter().map(|step| step.cost).sum();
        let mut starts = vec![0];
        let mut units = 0;
        for step in steps {
            units += units_for(step.listing.cost, whole_cost);
            starts.push(units);
        }

        Self {
            problem: problem.clone(),
            steps: steps.to_vec(),
            starts,
            known,
            state: Mutex::new(State {
                pending: (0..units).collect(),
                ..State::default()
            }),
        }
    }

    pub(crate) fn units(&self) -> u64 {
        self.starts[self.steps.len()]
    }

    pub(crate) fn run_unit(&self, unit: u64) -> Result<Option<Found>> {
        let step = self.step_of(unit);
        let wanted = Wanted {
            weights: self.lower_bound_before(step)..self.least_weight_before(unit),
            outside: self.problem.outside.as_ref(),
        };

        let mut found = None;
        if !wanted.weights.is_empty() {
            let level = self.level(step);
            let pieces = self.starts[step + 1] - self.starts[step];
            let start = |unit| start_of_piece(level.words(), pieces, unit - self.starts[step]);
            found = level.lightest(start(unit)..start(unit + 1), wanted, self.problem.budget())?;
        }

        self.record(unit, found.clone());
        Ok(found)
    }

    /// Notes the result of a unit.
    pub(crate) fn record(&self, unit: u64, found: Option<Found>) {
        let mut state = self.state();
        state.pending.remove(&unit);
        state.found.extend(found.map(|found| (unit, found)));
    }

    /// What the units that have ended prove.
    pub(crate) fn bounds(&self) -> DistanceBounds {
        // The pending units are read first, so that none can end with a word that is missed.
        let first_pending = self.state().pending.first().copied();
        let upper = self.least_weight_before(u64::MAX);

        let lower = match (first_pending, self.steps.last()) {
            (Some(unit), _) => self.lower_bound_before(self.step_of(unit)),
            (None, Some(last)) => last.bound_after.max(self.known.lower),
            (None, None) => self.known.lower,
        };
        DistanceBounds {
            lower: lower.min(upper),
            upper,
        }
    }

    /// Runs all units on all threads, and gives the first of the lightest new words.
    pub(super) fn run(&self) -> Result<Option<Found>> {
        let budget = self.problem.budget();
        for step in 0..self.steps.len() {
            let DistanceBounds { lower, upper } = self.bounds();
            let name = format!("distance from {lower} to {upper}");
            let first = self.starts[step];
            let units = self.starts[step + 1] - first;

            // `par_bridge` hands the units out in order, so that a light word soon ends the search.
            let outcome = (first..first + units).par_bridge().try_for_each(|unit| {
                budget.report(&name, unit - first, units)?;
                self.run_unit(unit).map(drop)
            });
            budget.report(&name, units, units)?;
            outcome?;
        }

        let state = self.state();
        Ok(state
            .found
            .values()
            .min_by_key(|found| found.weight)
            .cloned())
    }

    fn step_of(&self, unit: u64) -> usize {
        self.starts.partition_point(|&start| start <= unit) - 1
    }

    fn lower_bound_before(&self, step: usize) -> usize {
        self.steps[step].bound_before.max(self.known.lower)
    }

    fn least_weight_before(&self, unit: u64) -> usize {
        let state = self.state();
        let weights = state.found.range(..unit).map(|(_, found)| found.weight);
        weights.fold(self.known.upper, usize::min)
    }

    fn level(&self, step: usize) -> Arc<Level> {
        if let Some((own, level)) = &self.state().level
            && *own == step
        {
            return level.clone();
        }

        // The lock is not held here, since the work may use threads.
        let Step { set, listing, .. } = self.steps[step];
        let rows = &self.problem.rows;
        let order = with_others_behind(&self.problem.schedule.sets[set], rows.length());
        let level = Arc::new(Level::new(&rows.systematic_in_order(&order), listing));

        self.state().level = Some((step, level.clone()));
        level
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
