//! The decoder `unique`: every pattern of t errors and e erasures with 2t + e below the order
//! bound.
//!
//! The [key equation](super::common::key_equations) alone is sure up to (d - 1 - g) / 2 errors,
//! where d is the designed distance, and almost always succeeds further. Where it does not, the
//! leading coefficients of the message are found by majority voting, after Lee, Bras-Amorós and
//! O'Sullivan. Subtracting those terms leaves a word in a smaller code, which has a greater
//! distance. After about g votes, the key equation is sure for the rest.
//!
//! # Voting
//!
//! The solutions of the key equation are the pairs (Λ, ψ) with ψ(P_i) = r_i·Λ(P_i) at every place.
//! While the coefficient of pole order s is sought, the *weight* of a pair is the greater of the
//! pole order of ψ and that of Λ plus s. A reduced basis has a pairs that lead in Λ, the *voters*,
//! and a that lead in ψ. Each voter has as its *partner* the one of those whose weight is the same
//! modulo a.
//!
//! If the Λ of a voter vanishes at the errors, then ψ = Λ·f, and the ratio of their leading
//! coefficients is the coefficient sought. So each voter proposes that ratio, with as many votes as
//! its partner is heavier than itself. Below half the order bound, the true coefficient wins. It is
//! subtracted from the word, and the basis is reduced again for s - 1.
//!
//! A vote needs only leading terms, so all this runs on short series at P. A word costs Õ(a²·n)
//! operations for the key equation, where a is the rank of the code's module.

use super::common::key_equations::{KeyEquations, Solutions};
use super::common::modules::{Received, sum};
use super::common::series::{Monomial, SeriesTable};
use super::method::{Engine, Method, closest, distance};
use super::parameters::{Choice, Parameters, Request};
use crate::codes::definition::Definition;
use crate::codes::definition::module::Coordinates;
use crate::codes::error::{Error, Result};
use fftower_algebra::{Elem, Field, Gf, Poly, Solver, Word};
use std::sync::Arc;

pub(super) struct Unique;

impl Method for Unique {
    const NAME: &'static str = "unique";

    fn choose(code: &Definition, request: &Request) -> Result<Choice> {
        if request.has_parameters() {
            let message = "the decoder `unique` takes neither s nor l";
            return Err(Error::Parameter(message.to_owned()));
        }

        let radius = (code.module()?.order_bound()? - 1) / 2;
        request.search(&[Parameters::LEAST], &|_| Ok(radius))
    }

    fn describe(_: Parameters, errors: &str) -> String {
        format!("unique (the default): {errors}, below half the order bound")
    }

    fn build<W: Word>(
        code: &Arc<Definition>,
        k: &Gf<W>,
        parameters: Parameters,
        solver: Solver,
    ) -> Result<Box<dyn Engine<W>>> {
        Ok(Box::new(UniqueDecoder {
            equations: KeyEquations::new(code, k, parameters, solver)?,
            order_bound: code.module()?.order_bound()?,
            genus: code.curve().genus()? as i64,
        }))
    }
}

struct UniqueDecoder<W: Word> {
    equations: KeyEquations<W>,
    order_bound: i64,
    genus: i64,
}

impl<W: Word> Engine<W> for UniqueDecoder<W> {
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>> {
        let erasures = erased.iter().filter(|&&erased| erased).count() as i64;
        let radius = (self.order_bound - 1 - erasures).div_euclid(2);

        let codewords = self.equations.modules.decode(word, erased, &|received| {
            let message = self.message(received, radius - received.errors_left_out)?;
            Ok(Vec::from_iter(message))
        })?;

        let is_near = |codeword: &Vec<Elem<W>>| distance(codeword, word, erased) as i64 <= radius;
        Ok(Vec::from_iter(
            closest(codewords, word, erased).filter(is_near),
        ))
    }
}

impl<W: Word> UniqueDecoder<W> {
    /// The message within `radius` errors of the word, if there is one. If not, it may be any.
    fn message(&self, word: &Received<W>, radius: i64) -> Result<Option<Coordinates<W>>> {
        if radius < 0 {
            return Ok(None);
        }

        let solutions = self.equations.solve(word);
        if let Some(found) = self.equations.message(word, &solutions)?
            && found.distance as i64 <= radius
        {
            return Ok(Some(found.function));
        }

        // Each vote lowers deg G by 1, and the key equation is sure once deg G + 2t + g < n.
        let modules = &self.equations.modules;
        let degree = modules.degree(word.bound);
        let excess = degree + 2 * radius + self.genus + 1 - word.known_symbols() as i64;
        if excess <= 0 {
            return Ok(None);
        }

        let votes = excess.min(degree + 1);
        let leading_part = self.leading_terms(word, &solutions, votes)?;
        if votes > degree {
            return Ok(Some(leading_part));
        }

        let rest = modules.subtract(word, &leading_part, word.bound - votes);
        let found = self
            .equations
            .message(&rest, &self.equations.solve(&rest))?;
        Ok(found.map(|found| sum(&found.function, &leading_part)))
    }

    /// The terms of the message with the `votes` highest pole orders.
    fn leading_terms(
        &self,
        word: &Received<W>,
        solutions: &Solutions<W>,
        votes: i64,
    ) -> Result<Coordinates<W>> {
        let modules = &self.equations.modules;
        let messages = modules.messages.series()?;
        let ring = modules.unknowns[0].series()?;
        let counts = modules.code.module()?.message_counts()?;
        let is_in_message = |monomial: &Monomial| monomial.power < counts[monomial.generator];

        let mut basis = VotingBasis::new(solutions, ring, messages, word.bound, votes as usize + 1);
        let mut leading_part = modules.zero();
        for pole_order in (word.bound + 1 - votes..=word.bound).rev() {
            modules.code.budget().proceed()?;

            // Where no message has a term of this pole order, there is nothing to vote on.
            if let Some(monomial) = messages.monomial(pole_order).filter(is_in_message) {
                let series = messages.expand_monomial(monomial, basis.precision);
                let coefficient = basis.vote(series.coefficient(0));
                basis.subtract(&series.scaled(&coefficient));
                leading_part = sum(&leading_part, &messages.term(coefficient, monomial));
            }

            basis.descend(ring);
        }
        Ok(leading_part)
    }
}

/// A solution (Λ, ψ) of the key equation. Each series starts at the highest pole that the weight
/// allows it.
#[derive(Clone)]
struct Pair<W: Word> {
    weight: i64,
    locator: Poly<Gf<W>>,
    product: Poly<Gf<W>>,
}

impl<W: Word> Pair<W> {
    /// The multiple by a power of z that has this weight.
    fn raised_to(&self, weight: i64, ring: &SeriesTable<W>, precision: usize) -> Self {
        let exponent = (weight - self.weight) as usize / ring.rank();
        let factor = ring.power_of_z(exponent, precision);
        Self {
            weight,
            locator: (&self.locator * &factor).truncated(precision),
            product: (&self.product * &factor).truncated(precision),
        }
    }

    /// This pair less the multiple of another, of the same weight, that cancels the lead of its ψ.
    fn cancelled_by(&self, other: &Self) -> Self {
        let k = self.product.field();
        let ratio = k.div(&self.product.coefficient(0), &other.product.coefficient(0));
        Self {
            weight: self.weight,
            locator: &self.locator - &other.locator.scaled(&ratio),
            product: &self.product - &other.product.scaled(&ratio),
        }
    }
}

/// A reduced basis of the solutions, for the weights at one pole order s.
struct VotingBasis<W: Word> {
    field: Gf<W>,
    voters: Vec<Pair<W>>,
    /// The pairs that lead in ψ, by their weight modulo the rank.
    partners: Vec<Pair<W>>,
    /// How many terms of each series are known. Each step down uses one up.
    precision: usize,
}

impl<W: Word> VotingBasis<W> {
    /// The basis for s = `bound`.
    fn new(
        solutions: &Solutions<W>,
        ring: &SeriesTable<W>,
        messages: &SeriesTable<W>,
        bound: i64,
        precision: usize,
    ) -> Self {
        let rank = ring.rank();
        let pair = |row: usize| {
            // The key equation counts a ψ as `bound` + 1 lighter, and a Λ without the s.
            let weight = solutions.pivot(row).weight + bound + i64::from(row >= rank);
            let entries = solutions.basis.row(row);
            Pair {
                weight,
                locator: ring.expand(&entries[..rank], weight - bound, precision),
                product: messages.expand(&entries[rank..], weight, precision),
            }
        };

        let mut row_of_class = vec![0; rank];
        for row in rank..2 * rank {
            row_of_class[class(solutions.pivot(row).weight + bound + 1, rank)] = row;
        }

        Self {
            field: *solutions.basis.field(),
            voters: (0..rank).map(pair).collect(),
            partners: row_of_class.into_iter().map(pair).collect(),
            precision,
        }
    }

    /// The coefficient of the monomial of pole order s, whose series starts with `monomial_lead`.
    fn vote(&self, monomial_lead: Elem<W>) -> Elem<W> {
        let k = &self.field;

        let mut tally = Tally::default();
        for voter in &self.voters {
            let lead_of_multiple = k.mul(&voter.locator.coefficient(0), &monomial_lead);
            let proposal = k.div(&voter.product.coefficient(0), &lead_of_multiple);

            let partner = &self.partners[class(voter.weight, self.partners.len())];
            tally.add(proposal.cast(), (partner.weight - voter.weight).max(0));
        }
        tally.winner().cast()
    }

    /// Subtracts a function from the word: each ψ loses Λ times its series.
    fn subtract(&mut self, series: &Poly<Gf<W>>) {
        for pair in self.voters.iter_mut().chain(&mut self.partners) {
            pair.product = &pair.product - &(&pair.locator * series).truncated(self.precision);
        }
    }

    /// Goes from s to s - 1, where every Λ weighs 1 less.
    fn descend(&mut self, ring: &SeriesTable<W>) {
        for voter in &mut self.voters {
            let partner = &mut self.partners[class(voter.weight, ring.rank())];

            // A voter that lost would now lead in ψ, so it cancels that term against its partner.
            // The lighter of the two is the partner from then on.
            if !self.field.is_zero(&voter.product.coefficient(0)) {
                let weight = voter.weight.max(partner.weight);
                let own = voter.raised_to(weight, ring, self.precision);
                let partners = partner.raised_to(weight, ring, self.precision);
                if voter.weight < partner.weight {
                    *partner = voter.clone();
                }
                *voter = own.cancelled_by(&partners);
            }

            // A voter's ψ is now allowed one pole less, and a partner's Λ one more.
            voter.weight -= 1;
            voter.product = voter.product.unshifted(1);
            partner.locator = partner.locator.shifted(1);
        }
        self.precision -= 1;
    }
}

/// A weight modulo the rank.
fn class(weight: i64, rank: usize) -> usize {
    weight.rem_euclid(rank as i64) as usize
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
        match self
            .0
            .iter_mut()
            .find(|known| known.coefficient == coefficient)
        {
            Some(known) => known.votes += votes,
            None => self.0.push(Proposal { votes, coefficient }),
        }
    }

    fn winner(self) -> Elem {
        let winner = self.0.into_iter().max();
        winner.expect("there is a voter").coefficient
    }
}

#[cfg(test)]
mod tests {
    use super::{KeyEquations, Parameters, Solver, UniqueDecoder};
    use crate::codes::definition::basis::{MessageBasis, generator_matrix};
    use crate::codes::definition::examples::{elements, hermitian};
    use fftower_algebra::Field;

    #[test]
    fn votes_alone_find_a_whole_message() {
        // L(4·∞) on the Hermitian curve over GF(9) gives a [27, 3, 23] code.
        let code = hermitian(3, 4, MessageBasis::Standard);
        let k = code.field();
        let equations = KeyEquations::new(&code, k, Parameters::LEAST, Solver::Auto).unwrap();
        let decoder = UniqueDecoder {
            equations,
            order_bound: 23,
            genus: 3,
        };

        let sent = generator_matrix(&code, k)
            .unwrap()
            .combine(&elements(k, &[2, 7, 5]));
        let mut word = sent.clone();
        for symbol in &mut word[..11] {
            *symbol = k.add(symbol, &k.one());
        }

        let found = decoder
            .equations
            .modules
            .decode(&word, &[false; 27], &|received| {
                let solutions = decoder.equations.solve(received);
                Ok(vec![decoder.leading_terms(received, &solutions, 5)?])
            });
        assert_eq!(found, Ok(vec![sent]));
    }
}
