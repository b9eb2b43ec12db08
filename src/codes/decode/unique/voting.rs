//! Majority voting, after Feng and Rao: one more syndrome at a time.
//!
//! The checks of order -s see the codeword through its term of pole order s, and all heavier terms.
//! Once those have been subtracted from the word, one unknown coefficient separates the syndromes
//! of the word from those of the errors.
//!
//! If a [candidate](super::locators) vanishes at the errors, its discrepancy comes from that
//! coefficient alone. So each candidate proposes the coefficient that would leave it none, with as
//! many votes as its failure would add to the footprint. The wrong votes do add that much, and the
//! footprint never exceeds the number of errors. So below half the order bound, the true
//! coefficient wins.

use super::checks::{Checks, Generators};
use super::locators::Locators;
use crate::codes::decode::common::grading::Monomial;
use fftower_algebra::{Elem, Field, Gf, Word};
use std::ops::Range;

/// A part of a [table](super::checks::Table), with one row for each generator of L(∞P).
type Rows<W> = Vec<Vec<Elem<W>>>;

/// The votes on one word, for a range of orders.
pub(super) struct Voting<'a, W: Word> {
    checks: &'a Checks<W>,
    ring: &'a Generators<W>,
    messages: &'a Generators<W>,
    orders: Range<i64>,

    /// The word less the terms that have been voted on.
    pub(super) rest: Vec<Elem<W>>,
    /// The table of those terms, from the first of the orders on.
    voted: Rows<W>,
    /// For each generator y, the table of a monomial z^n·y from its own order on. It is the same
    /// for every n.
    of_monomials: Vec<Option<Rows<W>>>,
}

/// A candidate with a check at the order that is voted on.
struct Voter<W> {
    candidate: usize,
    discrepancy: Elem<W>,
}

impl<'a, W: Word> Voting<'a, W> {
    pub(super) fn new(
        checks: &'a Checks<W>,
        ring: &'a Generators<W>,
        messages: &'a Generators<W>,
        word: &[Elem<W>],
        orders: Range<i64>,
    ) -> Self {
        let rank = ring.grading.rank();
        let length = (orders.end - orders.start) as usize;
        Self {
            checks,
            ring,
            messages,
            orders,
            rest: word.to_vec(),
            voted: vec![vec![Elem::default(); length]; rank],
            of_monomials: vec![None; rank],
        }
    }

    fn field(&self) -> &'a Gf<W> {
        self.checks.field()
    }

    /// Takes the candidates past the next order.
    pub(super) fn pass(&mut self, locators: &mut Locators<W>, order: i64) {
        let mut voters = self.voters(locators, order);

        // Where no codeword needs a term of this pole order, there is nothing to vote on.
        if let Some(monomial) = self.messages.grading.monomial(-order)
            && self.checks.grading.monomial(order).is_some()
        {
            let table = self.table_of(monomial, order);
            let coefficient = self.vote(locators, &mut voters, &table, order);
            self.subtract(coefficient, monomial, &table, order);
            self.of_monomials[monomial.generator] = Some(table);
        }

        for voter in voters {
            locators.repair(voter.candidate, order, voter.discrepancy);
        }
    }

    /// The candidates carry their discrepancies on the whole word, so the voted terms are taken
    /// off.
    fn voters(&self, locators: &Locators<W>, order: i64) -> Vec<Voter<W>> {
        let k = self.field();
        let passed = (order - self.orders.start) as usize;

        let mut voters = Vec::new();
        for (candidate, locator) in locators.candidates.iter().enumerate() {
            let Some(mut discrepancy) = locators.discrepancy(candidate, order) else {
                continue;
            };

            for (depth, c) in locator.coefficients.iter().enumerate().take(passed + 1) {
                let generator = self
                    .ring
                    .grading
                    .generator_like(locator.order - depth as i64);
                let term = k.mul(c, &self.voted[generator][passed - depth]);
                discrepancy = k.sub(&discrepancy, &term);
            }
            voters.push(Voter {
                candidate,
                discrepancy,
            });
        }
        voters
    }

    /// The coefficient with the most votes. It is taken off the discrepancies.
    fn vote(
        &self,
        locators: &Locators<W>,
        voters: &mut [Voter<W>],
        table: &Rows<W>,
        order: i64,
    ) -> Elem<W> {
        let k = self.field();

        // The monomial is seen through the leading term of a candidate alone.
        let discrepancy_on_monomial = |voter: &Voter<W>| {
            let lead = &locators.candidates[voter.candidate].coefficients[0];
            k.mul(lead, &table[voter.candidate][0])
        };

        let mut tally = Tally::default();
        for voter in voters.iter() {
            let proposal = k.div(&voter.discrepancy, &discrepancy_on_monomial(voter));
            tally.add(proposal.cast(), locators.rise(voter.candidate, order));
        }

        let coefficient = tally.winner().cast();
        for voter in voters {
            let explained = k.mul(&coefficient, &discrepancy_on_monomial(voter));
            voter.discrepancy = k.sub(&voter.discrepancy, &explained);
        }
        coefficient
    }

    fn subtract(&mut self, coefficient: Elem<W>, monomial: Monomial, table: &Rows<W>, order: i64) {
        let k = self.field();
        let values = self.values_of(monomial);
        k.add_multiple(&mut self.rest, &k.neg(&coefficient), &values);

        let passed = (order - self.orders.start) as usize;
        for (voted, row) in self.voted.iter_mut().zip(table) {
            let later = &mut voted[passed..];
            k.add_multiple(later, &coefficient, &row[..later.len()]);
        }
    }

    fn values_of(&self, monomial: Monomial) -> Vec<Elem<W>> {
        let generator = self.messages.values.row(monomial.generator);
        self.checks
            .fibres
            .times_power_of_z(generator, monomial.power)
    }

    /// The table of the monomial that this order votes on, from this order on.
    fn table_of(&mut self, monomial: Monomial, order: i64) -> Rows<W> {
        if let Some(known) = self.of_monomials[monomial.generator].take() {
            return known;
        }

        // The last monomial of its class that is voted on has the most entries, so it serves all.
        let rank = self.ring.grading.rank();
        let length = self.orders.end - order;
        let lower_by = monomial.power.min((length - 1) as usize / rank);
        let last = Monomial {
            power: monomial.power - lower_by,
            ..monomial
        };

        let start = order + (lower_by * rank) as i64;
        let table = self
            .checks
            .table(&self.values_of(last), self.ring, start + length);
        let skipped = (start - table.first) as usize;
        table
            .rows
            .iter()
            .map(|row| row[skipped..].to_vec())
            .collect()
    }
}

/// The votes for each proposal.
#[derive(Default)]
struct Tally(Vec<Proposal>);

/// Proposals order by their votes, and then by their symbols.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Proposal {
    votes: i64,
    coefficient: Elem,
}

impl Tally {
    fn add(&mut self, coefficient: Elem, votes: i64) {
        let is_same = |known: &&mut Proposal| known.coefficient == coefficient;
        match self.0.iter_mut().find(is_same) {
            Some(known) => known.votes += votes,
            None => self.0.push(Proposal { votes, coefficient }),
        }
    }

    /// With no voter the errors are too many, and any coefficient will do.
    fn winner(self) -> Elem {
        let winner = self.0.into_iter().max();
        winner.map_or(Elem::default(), |winner| winner.coefficient)
    }
}
