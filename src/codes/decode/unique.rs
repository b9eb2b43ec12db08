//! The decoder `unique`: every pattern of t errors and e erasures with 2t + e below the order
//! bound.
//!
//! It works on syndromes, so that it pays for the redundancy and the errors, and touches each
//! symbol only in a few passes like those of an encoder.
//!
//! | Step | File | Cost, for rank a and r syndromes |
//! | --- | --- | --- |
//! | the syndromes of the word, and of its products with the generators of L(∞P) | [`checks`] | a²·n, and power sums |
//! | a function that vanishes at the errors | [`locators`] | a·r², or Õ(a²·r) |
//! | more syndromes, where those do not tell | [`voting`] | a table for each of the first a votes |
//! | the values of the errors and the erasures | [`erasures`] | t³, or Õ(a²·t) and a³ for each fibre |
//!
//! [`search`] puts them together. Here r is about n - k + g, or as little as the errors need.
//!
//! # If P is a place of the code
//!
//! Its symbol is the coefficient of the highest pole that G allows there. If it is right, it gives
//! the leading term of the message, and the rest is lighter. If it is wrong, the other places have
//! one error less. Both are tried.

mod checks;
mod erasures;
mod locators;
mod search;
mod voting;

use super::common::grading::Grading;
use super::method::{Engine, Method};
use super::parameters::{Choice, Parameters, Request};
use crate::codes::definition::Definition;
use crate::codes::definition::columns::Columns;
use crate::codes::definition::module::CodeModule;
use crate::codes::definition::multipliers::Multipliers;
use crate::codes::definition::order::{Index, scatter, symbols_at};
use crate::codes::error::{Error, Result};
use checks::{Checks, Generators};
use erasures::{Erasures, Patterns};
use fftower_algebra::{Elem, Field, Gf, Solver, Word};
use fftower_towers::WeightedModule;
use search::Search;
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
        _: Parameters,
        solver: Solver,
    ) -> Result<Box<dyn Engine<W>>> {
        Ok(Box::new(UniqueDecoder::new(code, k, solver)?))
    }
}

struct UniqueDecoder<W: Word> {
    code: Arc<Definition>,
    solver: Solver,
    order_bound: i64,
    genus: i64,

    columns: Columns,
    multipliers: Multipliers<W>,
    /// L(∞P) and L(G + ∞P).
    ring: Arc<Generators<W>>,
    messages: Arc<Generators<W>>,
    checks: Checks<W>,

    place_p: Option<PlaceP<W>>,
    patterns: Patterns<W>,
}

/// What links the symbol at P to those at the other places.
struct PlaceP<W> {
    index: usize,
    /// The values of a function of L(G) whose symbol at P is 1; or 0, if none has such a symbol.
    leading_term: Vec<Elem<W>>,
    /// The check whose syndrome on the values of a function is its symbol at P.
    check: Vec<Elem<W>>,
}

/// A word by column, in the code with this bound at P.
struct Received<'a, W: Word> {
    symbols: Vec<Elem<W>>,
    erasures: Option<&'a Erasures<W>>,
    bound: i64,
    radius: i64,
}

impl<W: Word> UniqueDecoder<W> {
    fn new(code: &Arc<Definition>, k: &Gf<W>, solver: Solver) -> Result<Self> {
        let module = code.module()?;
        let rank = module.rank();
        let genus = code.curve().genus()? as i64;

        // The heaviest check that is read has about this many more poles than the lightest.
        let syndromes = (code.designed_distance() + 4 * genus).max(0) as usize + 2 * rank;
        code.budget()
            .check_matrix(2 * rank, syndromes.max(code.length()))?;

        let columns = Columns::new(module);
        let generators_of = |functions: &WeightedModule| -> Result<_> {
            Ok(Arc::new(Generators {
                grading: Grading::new(functions.orders().to_vec()),
                values: columns.values_of_generators(k, functions, &module.points)?,
            }))
        };
        let messages = generators_of(&module.functions)?;
        let ring = if module.is_one_point() {
            messages.clone()
        } else {
            generators_of(&module.multiple(0)?)?
        };

        let fibres = columns.fibres(k).for_many_calls(syndromes / rank);
        let checks = Checks::new(fibres, &messages);
        let place_p = match module.index_of_p {
            Some(index) => Some(PlaceP::new(index, module, &messages, &checks)?),
            None => None,
        };

        Ok(Self {
            code: code.clone(),
            solver,
            order_bound: module.order_bound()?,
            genus,
            columns,
            multipliers: Multipliers::new(k, code.multipliers()),
            ring,
            messages,
            checks,
            place_p,
            patterns: Patterns::default(),
        })
    }

    /// Decodes with the symbol at P, first as a right one and then as a wrong one.
    fn correct_with_p(
        &self,
        word: Received<W>,
        p: &PlaceP<W>,
        symbol: Elem<W>,
    ) -> Result<Option<Vec<Elem<W>>>> {
        let k = self.checks.field();

        // With no function that reaches the bound, only the symbol 0 can be right.
        let has_leading_term = self.messages.grading.monomial(word.bound).is_some();
        if has_leading_term || k.is_zero(&symbol) {
            let mut rest = Received {
                symbols: word.symbols.clone(),
                bound: word.bound - 1,
                ..word
            };
            k.add_multiple(&mut rest.symbols, &k.neg(&symbol), &p.leading_term);

            if let Some(mut codeword) = self.correct(rest)? {
                k.add_multiple(&mut codeword, &symbol, &p.leading_term);
                return Ok(Some(codeword));
            }
        }

        self.correct(Received {
            radius: word.radius - 1,
            ..word
        })
    }

    /// The codeword within the radius, if there is one.
    fn correct(&self, mut word: Received<W>) -> Result<Option<Vec<Elem<W>>>> {
        let k = self.checks.field();
        let known = -word.bound;
        if word.radius < 0 {
            return Ok(None);
        }

        let Some(erasures) = word.erasures else {
            let Some(errors) = self.search(&word, &self.checks, &[])?.errors()? else {
                return Ok(None);
            };
            k.sub_slice(&mut word.symbols, &errors);
            return Ok(Some(word.symbols));
        };

        // A word with erasures alone needs no locator.
        erasures.fill(&self.checks, &mut word.symbols, known);
        if self.checks.syndromes(&word.symbols, known).are_zero() {
            return Ok(Some(word.symbols));
        }

        let punctured = erasures.punctured(&self.checks);
        let Some(errors) = self.search(&word, punctured, &erasures.columns)?.errors()? else {
            return Ok(None);
        };
        k.sub_slice(&mut word.symbols, &errors);
        erasures.fill(&self.checks, &mut word.symbols, known);
        Ok(Some(word.symbols))
    }

    fn search<'a>(
        &'a self,
        word: &'a Received<W>,
        checks: &'a Checks<W>,
        erased: &'a [usize],
    ) -> Result<Search<'a, W>> {
        let degree = word.bound + self.code.module()?.degree_away_from_p();
        let known_symbols = (word.symbols.len() - erased.len()) as i64;

        Ok(Search {
            checks,
            ring: &self.ring,
            messages: &self.messages,
            solver: self.solver,
            budget: self.code.budget(),
            word: &word.symbols,
            erased,
            known: -word.bound,
            radius: word.radius as usize,
            votes: degree + 2 * word.radius + self.genus + 1 - known_symbols,
        })
    }

    /// The word of the code that has these values in the columns.
    fn codeword(&self, values: &[Elem<W>]) -> Vec<Elem<W>> {
        let k = self.checks.field();

        let mut codeword = vec![k.zero(); self.code.length()];
        scatter(values, &self.columns.indices, &mut codeword);
        if let Some(p) = &self.place_p {
            codeword[p.index] = k.dot(&p.check, values);
        }

        self.multipliers.scale(&mut codeword);
        codeword
    }
}

impl<W: Word> Engine<W> for UniqueDecoder<W> {
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>> {
        let erasure_count = erased.iter().filter(|&&erased| erased).count() as i64;
        let radius = (self.order_bound - 1 - erasure_count).div_euclid(2);
        if radius < 0 {
            return Ok(Vec::new());
        }
        if radius == 0 && erasure_count == 0 {
            return Ok(vec![word.to_vec()]);
        }

        let indices = &self.columns.indices;
        let erased_columns: Vec<usize> = (0..indices.len())
            .filter(|&at| erased[indices[at].0])
            .collect();
        let pattern =
            (!erased_columns.is_empty()).then(|| self.patterns.get(&self.checks, erased_columns));

        let values = self.multipliers.unscaled(word);
        let received = Received {
            symbols: symbols_at(&values, indices),
            erasures: pattern.as_deref(),
            bound: self.code.module()?.bound(),
            radius,
        };
        let found = match &self.place_p {
            Some(p) if !erased[p.index] => self.correct_with_p(received, p, values[p.index])?,
            Some(_) | None => self.correct(received)?,
        };
        Ok(Vec::from_iter(found.map(|values| self.codeword(&values))))
    }
}

impl<W: Word> PlaceP<W> {
    fn new(
        Index(index): Index,
        module: &CodeModule,
        messages: &Generators<W>,
        checks: &Checks<W>,
    ) -> Result<Self> {
        let k = checks.field();

        // With no such check, the distance is 1, and nothing is ever corrected.
        let check = checks.of_order(-module.bound());
        let (Some(monomial), Some(check)) = (module.highest_monomial()?, check) else {
            let zeros = vec![k.zero(); checks.fibres.length()];
            return Ok(Self {
                index,
                leading_term: zeros.clone(),
                check: zeros,
            });
        };

        let generator = messages.values.row(monomial.generator);
        let values = checks.fibres.times_power_of_z(generator, monomial.power);
        let leading_term = k.scaled(&k.div(&k.one(), &monomial.symbol.cast()), &values);

        let syndrome = k.dot(&check, &leading_term);
        Ok(Self {
            index,
            check: k.scaled(&k.div(&k.one(), &syndrome), &check),
            leading_term,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Received, Solver, UniqueDecoder};
    use crate::codes::definition::basis::{MessageBasis, generator_matrix};
    use crate::codes::definition::examples::{elements, hermitian};
    use fftower_algebra::{Field, Rng};

    #[test]
    fn every_pattern_at_the_radius_is_found_though_some_need_votes() {
        // L(4·∞) on the Hermitian curve over GF(9) gives a [27, 3, 23] code.
        let code = hermitian(3, 4, MessageBasis::Standard);
        let k = code.field();
        let generator = generator_matrix(&code, k).unwrap();
        let sent = generator.combine(&elements(k, &[2, 7, 5]));

        for solver in [Solver::Auto, Solver::OrderBasis] {
            let decoder = UniqueDecoder::new(&code, k, solver).unwrap();
            let mut rng = Rng::new(1);

            let mut needed_votes = 0;
            for _ in 0..2000 {
                let mut errors = vec![k.zero(); 27];
                for position in rng.choose(11, 27) {
                    errors[position] = k.element(1 + rng.below(8)).unwrap();
                }

                let mut symbols = sent.clone();
                k.add_slice(&mut symbols, &errors);
                let word = Received {
                    symbols,
                    erasures: None,
                    bound: 4,
                    radius: 11,
                };

                let mut search = decoder.search(&word, &decoder.checks, &[]).unwrap();
                assert_eq!(search.errors(), Ok(Some(errors)));
                search.votes = 0;
                needed_votes += usize::from(search.errors() == Ok(None));
            }
            assert!(needed_votes > 0);
        }
    }
}
