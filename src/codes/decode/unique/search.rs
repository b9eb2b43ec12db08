//! The search for the errors of one word, from the cheapest attempt to the one that is sure.
//!
//! Every attempt finds a locator, and then the values at its zeros. It counts only if they explain
//! all the syndromes and are few enough, so an early answer is the same as the last one would be.
//!
//! 1. A small share of the syndromes is enough for a few errors.
//! 2. All of them are almost always enough up to the radius.
//! 3. Where they are not, a vote or two usually is. Too many errors also show by then.
//! 4. Each vote lowers deg G by 1, and the lightest locator is sure once deg G + 2t + g < n.

use super::checks::{Checks, Generators, Syndromes};
use super::erasures::values_at;
use super::locators::{Gradings, Locators};
use super::voting::Voting;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Solver, Word};
use fftower_towers::Budget;

/// Each early attempt has this share of the syndromes of the next, but no fewer than this many.
const SHARE_OF_AN_EARLY_ATTEMPT: i64 = 8;
const FEWEST_SYNDROMES: i64 = 32;

/// The attempt with all the syndromes can go on for this many votes.
const FEW_VOTES: i64 = 6;

/// A word whose errors are sought.
pub(super) struct Search<'a, W: Word> {
    pub(super) checks: &'a Checks<W>,
    pub(super) ring: &'a Generators<W>,
    pub(super) messages: &'a Generators<W>,
    pub(super) solver: Solver,
    pub(super) budget: &'a Budget,

    pub(super) word: &'a [Elem<W>],
    /// The columns that the checks do not see, in rising order.
    pub(super) erased: &'a [usize],
    /// The checks below this order vanish on the code.
    pub(super) known: i64,
    /// The greatest number of errors, and the number of votes that makes sure of them.
    pub(super) radius: usize,
    pub(super) votes: i64,
}

/// What an attempt has shown.
enum Outcome<W> {
    Errors(Vec<Elem<W>>),
    TooManyErrors,
    Nothing,
}

impl<W: Word> Search<'_, W> {
    /// The errors, as a word, if they are at most as many as the radius.
    pub(super) fn errors(&self) -> Result<Option<Vec<Elem<W>>>> {
        let syndromes = self.checks.syndromes(self.word, self.known);
        if syndromes.are_zero() {
            return Ok(Some(vec![Elem::default(); self.word.len()]));
        }
        if self.radius == 0 {
            return Ok(None);
        }

        for limit in self.early_limits() {
            if let Some(errors) = self.explain(&self.locators(limit, limit), &syndromes) {
                return Ok(Some(errors));
            }
        }

        let few_votes = self.votes.clamp(0, FEW_VOTES);
        let locators = self.locators(self.known, self.known + few_votes);
        if let Some(errors) = self.explain(&locators, &syndromes) {
            return Ok(Some(errors));
        }

        let mut outcome = self.vote(locators, few_votes)?;
        if matches!(outcome, Outcome::Nothing) && self.votes > few_votes {
            outcome = self.vote_until_sure()?;
        }
        Ok(match outcome {
            Outcome::Errors(errors) => Some(errors),
            Outcome::TooManyErrors | Outcome::Nothing => None,
        })
    }

    /// The orders up to which the early attempts read the syndromes, in rising order.
    fn early_limits(&self) -> Vec<i64> {
        let first = self.checks.grading.least();

        let mut limits = Vec::new();
        let mut count = (self.known - first) / SHARE_OF_AN_EARLY_ATTEMPT;
        while count >= FEWEST_SYNDROMES {
            limits.insert(0, first + count);
            count /= SHARE_OF_AN_EARLY_ATTEMPT;
        }
        limits
    }

    /// The candidates that pass the orders below `passed`, and can go on up to `limit`.
    fn locators(&self, passed: i64, limit: i64) -> Locators<'_, W> {
        let gradings = Gradings {
            ring: &self.ring.grading,
            checks: &self.checks.grading,
        };
        let table = self.checks.table(self.word, self.ring, limit);
        Locators::new(self.checks.field(), gradings, table, passed, self.solver)
    }

    fn vote_until_sure(&self) -> Result<Outcome<W>> {
        // The voting may keep a table for each generator.
        let rank = self.ring.grading.rank();
        self.budget.check_matrix(rank * rank, self.votes as usize)?;

        let locators = self.locators(self.known, self.known + self.votes);
        self.vote(locators, self.votes)
    }

    fn vote(&self, mut locators: Locators<W>, votes: i64) -> Result<Outcome<W>> {
        if votes == 0 {
            return Ok(Outcome::Nothing);
        }
        let orders = self.known..self.known + votes;
        let mut voting = Voting::new(
            self.checks,
            self.ring,
            self.messages,
            self.word,
            orders.clone(),
        );

        for order in orders.clone() {
            self.budget.proceed()?;
            if locators.footprint() > self.radius {
                return Ok(Outcome::TooManyErrors);
            }
            voting.pass(&mut locators, order);
        }

        let syndromes = self.checks.syndromes(&voting.rest, orders.end);
        Ok(match self.explain(&locators, &syndromes) {
            Some(errors) => Outcome::Errors(errors),
            None => Outcome::Nothing,
        })
    }

    /// The errors at the zeros of the lightest candidate that have these syndromes, if there are
    /// any and they lie within the radius.
    fn explain(&self, locators: &Locators<W>, syndromes: &Syndromes<W>) -> Option<Vec<Elem<W>>> {
        let k = self.checks.field();
        let fewest_errors = locators.footprint();
        if fewest_errors > self.radius {
            return None;
        }

        let suspects = self.zeros_of_lightest(locators);
        if suspects.len() < fewest_errors {
            return None;
        }

        let values = values_at(self.checks, &suspects, syndromes)?;
        if values.iter().filter(|value| !k.is_zero(value)).count() > self.radius {
            return None;
        }

        let mut errors = vec![k.zero(); self.word.len()];
        for (&column, value) in suspects.iter().zip(values) {
            errors[column] = value;
        }
        (self.checks.syndromes(&errors, syndromes.limit) == *syndromes).then_some(errors)
    }

    /// Chien's search: the columns, erasures aside, at which the lightest candidate vanishes.
    fn zeros_of_lightest(&self, locators: &Locators<W>) -> Vec<usize> {
        let k = self.checks.field();
        let fibres = &self.checks.fibres;
        let locator = locators.lightest();

        let array = self
            .ring
            .grading
            .array(k, locator.order, &locator.coefficients);
        let values = fibres.combine(&fibres.z.evaluate(&array), &self.ring.values);

        let zeros = (0..values.columns()).filter(|&column| k.is_zero(&values.entries()[column]));
        zeros
            .filter(|column| self.erased.binary_search(column).is_err())
            .collect()
    }
}
