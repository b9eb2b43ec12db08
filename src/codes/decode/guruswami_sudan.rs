//! The decoder `gs`: Guruswami–Sudan list decoding.
//!
//! This follows Nielsen and Beelen, "Sub-quadratic Decoding of One-point Hermitian Codes", on any
//! curve. The received word is (r_1, …, r_n), and a message is a function f of L(G). The place P,
//! the function z and the modules L(t·G + ∞P) over `K[z]` are those of the code's
//! [weighted module](crate::codes::definition::module), and m is the multiplicity of P in G.
//! The parameters are the *multiplicity* s and the *list size* ℓ.
//!
//! The code calls m the *bound*. If P is a place of the code, [`Modules::decode`] runs the decoder
//! twice, once with the bound m and once with m - 1.
//!
//! # Why it works
//!
//! Take a polynomial Q = Q_0 + Q_1·T + … + Q_ℓ·T^ℓ whose coefficient Q_t is a function of
//! L(-t·G + ∞P). For every message f, the function Q(f) then has no pole but P. Its pole order
//! there is at most the *weight* of Q: the greatest of the numbers (pole order of Q_t) + t·m.
//!
//! Let Q have a zero of multiplicity s at each point (P_i, r_i). Then Q(f) vanishes to order s
//! wherever f(P_i) = r_i. If the word has τ errors and the weight of Q is below s·(n - τ), then
//! Q(f) has more zeros than poles, and is 0. That is their Theorem 14: every message within τ
//! errors of the word is a root of Q.
//!
//! # The two steps
//!
//! 1. **Interpolation.** Q has multiplicity s at (P_i, r_i) if, for each h < s, the coefficient of
//!    (T - r_i)^h in Q vanishes to order s - h at P_i. These conditions are linear over `K[z]`, so
//!    the Q that meet them are a module. Its basis is *reduced*, or in weak Popov form, if no two
//!    rows have their heaviest term in the same column. The row of least weight, the *lightest*, is
//!    then the lightest Q.
//! 2. **Root finding.** Expand the Q_t in power series, and find the roots of Q among the power
//!    series (their Algorithm 1). Keep those that are the series of a function of L(G). Long series
//!    are taken at a place of the code, as in their Appendix B, and short ones at P.
//!
//! Before step 1, [re-encoding](super::common::reencoding) takes about k - g places out of the
//! problem.
//!
//! All those roots are returned, which often reaches beyond the guaranteed radius. An erased place
//! simply gives no condition.
//!
//! # Radius and cost
//!
//! A nonzero Q of some weight exists once it has more unknown coefficients than there are
//! conditions. Counting both gives the radius. A word costs Õ(ℓ³·s·a²·n) operations in the
//! interpolation, where a is the rank of the modules.

use super::common::interpolation::{Condition, Term};
use super::common::modules::{Modules, Received, Unknowns, sum};
use super::common::reencoding::Reencoding;
use super::common::roots::roots;
use super::common::taylor::unramified_place;
use super::method::{Engine, Method};
use super::parameters::{Choice, Parameters, Request};
use crate::codes::definition::Definition;
use crate::codes::definition::module::{CodeModule, Coordinates, monomial_counts};
use crate::codes::error::Result;
use fftower_algebra::{Elem, Gf, Poly, Solver, Weights, Word};
use fftower_towers::Place;
use itertools::izip;
use std::sync::Arc;

/// In a search, list sizes up to this get the exact count, which needs a module for each power.
const EXACT_UP_TO: usize = 8;

/// From this many terms on, series at a place of the code are quicker than those at P, set-up
/// included. From the benchmark group `decoder-growth`.
const LONG_SERIES: i64 = 2000;

pub(super) struct GuruswamiSudan;

impl Method for GuruswamiSudan {
    const NAME: &'static str = "gs";

    fn choose(code: &Definition, request: &Request) -> Result<Choice> {
        let is_fixed = request.multiplicity.is_some() && request.list_size.is_some();

        request.search(&request.open_parameters(), &|parameters| {
            if is_fixed || parameters.list_size <= EXACT_UP_TO {
                radius(code, parameters, Dimensions::Exact)
            } else {
                radius(code, parameters, Dimensions::Riemann)
            }
        })
    }

    fn describe(parameters: Parameters, errors: &str) -> String {
        let Parameters {
            multiplicity: s,
            list_size: l,
        } = parameters;
        format!("gs -s {s} -l {l}: {errors} guaranteed, as a list; --radius reaches further")
    }

    fn build<W: Word>(
        code: &Arc<Definition>,
        k: &Gf<W>,
        parameters: Parameters,
        solver: Solver,
    ) -> Result<Box<dyn Engine<W>>> {
        Ok(Box::new(ListDecoder::new(code, k, parameters, solver)?))
    }
}

/// The unknowns of its modules are Q_ℓ, …, Q_0, in that order.
struct ListDecoder<W: Word> {
    modules: Modules<W>,
    reencoding: Option<Reencoding<W>>,
    /// Where the roots are found, unless that is at P.
    place_of_series: Option<Place>,
    parameters: Parameters,
    solver: Solver,
}

/// Q = Σ Q_t·T^t.
struct Interpolant<W: Word> {
    /// Q_0, …, Q_ℓ.
    coefficients: Vec<Coordinates<W>>,
    /// The greatest pole order at P that Q(f) can have, for a message f.
    weight: i64,
}

impl<W: Word> Engine<W> for ListDecoder<W> {
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>> {
        self.modules
            .decode(word, erased, &|received| self.messages(received))
    }
}

impl<W: Word> ListDecoder<W> {
    fn new(
        code: &Arc<Definition>,
        k: &Gf<W>,
        parameters: Parameters,
        solver: Solver,
    ) -> Result<Self> {
        let module = code.module()?;
        let Parameters {
            multiplicity: s,
            list_size: l,
        } = parameters;

        // Some Q_0 of pole order at most s·n + g vanishes to order s everywhere.
        let heaviest_q = (s * code.length()) as i64 + code.curve().genus()? as i64;
        let unknowns = Unknowns {
            multiples: -(l as i64)..=0,
            multiplicity: s,
            precision: (heaviest_q + 1).max(l as i64 * (code.divisor_degree() + 1)),
        };
        let modules = Modules::new(code, k, &unknowns)?;

        let least_bound = module.bound() - i64::from(module.index_of_p.is_some());
        let exponents: Vec<usize> = (0..=l).rev().map(|t| s.saturating_sub(t)).collect();
        let place_of_series = if unknowns.precision >= LONG_SERIES {
            unramified_place(module)?
        } else {
            None
        };

        Ok(Self {
            reencoding: Reencoding::new(&modules, least_bound, &exponents),
            modules,
            place_of_series,
            parameters,
            solver,
        })
    }

    fn messages(&self, word: &Received<W>) -> Result<Vec<Coordinates<W>>> {
        let Some(reencoding) = self.reencoding.as_ref().filter(|it| it.applies_to(word)) else {
            return self.roots(&self.lightest_interpolant(word, None), word.bound);
        };

        let (subtracted, rest) = reencoding.apply(&self.modules, word);
        let roots = self.roots(
            &self.lightest_interpolant(&rest, Some(reencoding)),
            word.bound,
        )?;
        Ok(roots.iter().map(|root| sum(root, &subtracted)).collect())
    }

    fn roots(&self, q: &Interpolant<W>, bound: i64) -> Result<Vec<Coordinates<W>>> {
        match &self.place_of_series {
            Some(place) => self.roots_at(place, q, bound),
            None => self.roots_at_p(q, bound),
        }
    }

    /// The number of the unknown that is the coefficient of T^power.
    fn unknown_for(&self, power: usize) -> usize {
        self.parameters.list_size - power
    }

    /// Step 1: Q is the lightest row of a reduced basis of the interpolation module.
    fn lightest_interpolant(
        &self,
        word: &Received<W>,
        reencoding: Option<&Reencoding<W>>,
    ) -> Interpolant<W> {
        let Parameters {
            multiplicity,
            list_size,
        } = self.parameters;
        let modules = &self.modules;
        let rank = modules.rank();

        let derivatives = 0..multiplicity.min(list_size + 1);
        let conditions: Vec<_> = derivatives.map(|h| self.hasse_condition(h)).collect();

        // After re-encoding, each unknown is a coefficient of Q divided by a known factor.
        let (tables, factors) = match reencoding {
            Some(reencoding) => (reencoding.tables(modules), reencoding.factors.clone()),
            None => (
                modules.tables(),
                vec![Poly::one(&modules.field); list_size + 1],
            ),
        };

        // Weights count in units of 1/(ℓ + 1). The fraction t/(ℓ + 1) lets higher powers win ties,
        // so that the lightest row is the same for every solver, up to a constant.
        let unit = list_size as i64 + 1;
        let mut column_weights = Vec::new();
        for (unknown, factor, power) in izip!(&modules.unknowns, &factors, (0..unit).rev()) {
            let of_factors = (rank * (factor.len() - 1)) as i64 + power * word.bound;
            for pole_order in unknown.pole_orders() {
                column_weights.push((pole_order + of_factors) * unit + power);
            }
        }
        let weights = Weights::new(rank * (list_size + 1), column_weights);

        let problem = modules.interpolation(word, &tables, &conditions);
        let lightest = problem.lightest(&weights, self.solver);
        let pivot = lightest.pivot(0, &weights).expect("the row is not 0");

        let mut coefficients = Vec::new();
        for (quotient, factor) in lightest.row(0).chunks(rank).zip(&factors).rev() {
            coefficients.push(quotient.iter().map(|entry| entry * factor).collect());
        }
        Interpolant {
            coefficients,
            weight: pivot.weight.div_euclid(unit),
        }
    }

    /// The coefficient of (T - r)^h in Q is its h-th Hasse derivative, Σ C(t, h)·r^(t-h)·Q_t. It
    /// must vanish to order s - h.
    fn hasse_condition(&self, h: usize) -> Condition<W> {
        let mut terms = Vec::new();
        for t in h..=self.parameters.list_size {
            terms.push(Term {
                unknown: self.unknown_for(t),
                factor: self.modules.binomial(t, h),
                exponent: t - h,
            });
        }
        Condition {
            terms,
            order: self.parameters.multiplicity - h,
        }
    }

    /// The terms of the series of Q that step 2 needs, if they all start with `content` zeros.
    ///
    /// weight + 1 terms show that Q(f) = 0 (their Lemma 32). And a root to ℓ·d further terms is
    /// known to d terms, where d = deg G + 1 terms fix a message.
    fn precision(&self, q: &Interpolant<W>, content: usize) -> usize {
        let to_fix_a_message = content + self.parameters.list_size * self.message_terms();
        to_fix_a_message.max((q.weight + 1).max(0) as usize)
    }

    fn message_terms(&self) -> usize {
        (self.modules.code.divisor_degree() + 1).max(1) as usize
    }

    /// Step 2: the roots of Q in series at a place of the code that are functions of L(G).
    fn roots_at(
        &self,
        place: &Place,
        q: &Interpolant<W>,
        bound: i64,
    ) -> Result<Vec<Coordinates<W>>> {
        let modules = &self.modules;

        let mut precision = self.precision(q, 0);
        let mut expansions = self.expand_at(place, q, precision)?;

        // Q is not 0, so some Q_t has at most as many zeros as the weight.
        let content = expansions.iter().filter_map(valuation).min();
        let needed = self.precision(q, content.expect("Q is not 0"));
        if needed > precision {
            precision = needed;
            expansions = self.expand_at(place, q, precision)?;
        }

        let taylor = modules.messages.taylor(place, precision)?;
        let message_terms = self.message_terms();

        let mut messages = Vec::new();
        for root in roots(&modules.field, expansions, precision) {
            modules.code.budget().proceed()?;
            messages.extend(taylor.function_with(
                &root.series,
                bound,
                message_terms,
                root.precision,
            ));
        }
        Ok(messages)
    }

    fn expand_at(
        &self,
        place: &Place,
        q: &Interpolant<W>,
        terms: usize,
    ) -> Result<Vec<Poly<Gf<W>>>> {
        let mut expansions = Vec::new();
        for (power, coefficient) in q.coefficients.iter().enumerate() {
            let taylor = self.modules.unknowns[self.unknown_for(power)].taylor(place, terms)?;
            expansions.push(taylor.expand(coefficient, terms));
        }
        Ok(expansions)
    }

    /// Step 2, in series at P.
    fn roots_at_p(&self, q: &Interpolant<W>, bound: i64) -> Result<Vec<Coordinates<W>>> {
        let modules = &self.modules;
        let precision = self.precision(q, 0);

        // With a uniformiser u, the series u^weight·Q(T / u^m) has no pole, and the roots u^m·f.
        let mut expansions = Vec::new();
        for (power, coefficient) in q.coefficients.iter().enumerate() {
            let series = modules.unknowns[self.unknown_for(power)].series()?;
            expansions.push(series.expand(coefficient, q.weight - power as i64 * bound, precision));
        }

        let series = modules.messages.series()?;
        let mut messages = Vec::new();
        for root in roots(&modules.field, expansions, precision) {
            if let Some(message) = series.function_with(&root.series, bound, root.precision) {
                messages.push(message);
            }
        }
        Ok(messages)
    }
}

/// The number of zeros with which a series starts, unless it has nothing else.
fn valuation<W: Word>(series: &Poly<Gf<W>>) -> Option<usize> {
    let mut terms = series.coefficients().iter();
    terms.position(|&term| term != Elem::default())
}

/// How the dimension of a special divisor is found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dimensions {
    /// From its module.
    Exact,
    /// From Riemann's inequality, unless the module is at hand. That can only lower the radius.
    Riemann,
}

/// The greatest number of errors for which the message is sure to be found; -1 if there is none.
pub(crate) fn exact_radius(code: &Definition, parameters: Parameters) -> Result<i64> {
    radius(code, parameters, Dimensions::Exact)
}

fn radius(code: &Definition, parameters: Parameters, dimensions: Dimensions) -> Result<i64> {
    let module = code.module()?;
    let count = Count {
        module,
        genus: code.curve().genus()? as i64,
        s: parameters.multiplicity as i64,
        l: parameters.list_size as i64,
        dimensions,
    };

    if module.index_of_p.is_none() {
        return count.radius(module.bound());
    }

    // With P among the places, one run takes the symbol there as right and one as wrong.
    let if_right = count.radius(module.bound() - 1)?;
    let if_wrong = count.radius(module.bound())? + 1;
    Ok(if_right.min(if_wrong))
}

/// The count of the unknowns and the conditions of the interpolation, over K.
struct Count<'a> {
    module: &'a CodeModule,
    genus: i64,
    s: i64,
    l: i64,
    dimensions: Dimensions,
}

impl Count<'_> {
    /// The greatest τ for which a Q of weight below s·(n - τ) must exist, by bisection.
    fn radius(&self, bound: i64) -> Result<i64> {
        let n = self.module.points.len() as i64;
        let conditions_per_place: i64 = (0..self.s.min(self.l + 1)).map(|h| self.s - h).sum();

        let mut sure = -1;
        let mut unsure = n;
        while unsure - sure > 1 {
            let errors = (sure + unsure) / 2;
            if self.unknowns(self.s * (n - errors) - 1, bound)? > n * conditions_per_place {
                sure = errors;
            } else {
                unsure = errors;
            }
        }
        Ok(sure)
    }

    /// The dimension of the space of the Q up to this weight.
    fn unknowns(&self, weight: i64, bound: i64) -> Result<i64> {
        let mut unknowns = 0;
        for t in 0..=self.l {
            unknowns += self.dimension(t, weight - t * bound)?;
        }
        Ok(unknowns)
    }

    /// The dimension of the functions of L(-t·G + ∞P) up to this pole order.
    fn dimension(&self, t: i64, pole_order: i64) -> Result<i64> {
        let degree = pole_order - t * self.module.degree_away_from_p();
        let may_be_special = (0..=2 * self.genus - 2).contains(&degree);
        let has_module = self.dimensions == Dimensions::Exact || self.module.is_one_point();
        if !may_be_special || !has_module {
            return Ok((degree + 1 - self.genus).max(0));
        }

        let counts = monomial_counts(self.module.multiple(-t)?.orders(), pole_order);
        Ok(counts.iter().sum::<usize>() as i64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::definition::basis::{MessageBasis, generator_matrix};
    use crate::codes::definition::examples::{elements, hermitian, reed_solomon};
    use fftower_algebra::{FiniteField, Rng};

    #[test]
    fn neither_reencoding_nor_the_place_of_the_series_changes_the_list() {
        let code = hermitian(3, 8, MessageBasis::Standard);
        let k = code.field();
        let generator = generator_matrix(&code, k).unwrap();
        let mut rng = Rng::new(1);

        for (s, l) in [(1, 2), (3, 2), (2, 3)] {
            let parameters = Parameters::new(s, l).unwrap();
            let new = || ListDecoder::new(&code, k, parameters, Solver::Auto).unwrap();
            let plain = ListDecoder {
                reencoding: None,
                ..new()
            };
            let fast = ListDecoder {
                place_of_series: unramified_place(code.module().unwrap()).unwrap(),
                ..new()
            };
            assert!(fast.reencoding.is_some() && fast.place_of_series.is_some());

            // From well within the radius to well beyond it.
            for errors in 3..14 {
                let mut word = generator.combine(&k.random_vector(code.dimension(), &mut rng));
                for position in rng.choose(errors, 27) {
                    word[position] = k.random(&mut rng);
                }

                let list = |decoder: &ListDecoder<u64>| {
                    let mut codewords = decoder.candidates(&word, &[false; 27]).unwrap();
                    codewords.sort();
                    codewords
                };
                assert_eq!(list(&fast), list(&plain));
                assert!(errors > 4 || !list(&fast).is_empty());
            }
        }
    }

    #[test]
    fn a_word_that_lies_on_two_lines_gives_both() {
        // Five points lie on T = 0 and six on T = x, so Q = T·(T - x).
        let code = reed_solomon(11, 1);
        let k = code.field();
        let word = elements(k, &[0, 0, 0, 0, 0, 5, 6, 7, 8, 9, 10]);

        let parameters = Parameters::new(1, 2).unwrap();
        let decoder = GuruswamiSudan::build(&code, k, parameters, Solver::Auto).unwrap();
        let mut found = decoder.candidates(&word, &[false; 11]).unwrap();
        found.sort();

        let values_of_x = elements(k, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
        assert_eq!(found, [elements(k, &[0; 11]), values_of_x]);

        // Weight 4 leaves 5 + 4 + 3 unknowns for 11 conditions, and 4 < 11 - 6.
        assert_eq!(exact_radius(&code, parameters), Ok(6));
    }
}
