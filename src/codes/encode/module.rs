//! The encoder `module`: evaluation in a module over `K[x]`, on any curve.
//!
//! A message is a function Σ p_j(x)·f_j, with the a generators f_j of the code's
//! [lattice](crate::codes::definition::lattice). It is encoded in two steps:
//!
//! 1. Evaluate every p_j at all the values that x takes, by an FFT if the field has one.
//! 2. In each fibre, combine the values of the f_j with those. That takes a·n products, from a
//!    table of a·n entries. Where the steps are Galois, their chains (`common/lattice/`) may
//!    do it with no table.
//!
//! Unencoding is [Lagrange's formula](crate::codes::definition::lagrange) on as few fibres as
//! determine the function, at the same cost. So is encoding in a systematic basis, on the
//! information set. Neither needs a generator matrix.

use super::common::cost::{self, CALL_TIME, Cost, Times, check_matrix_size};
use super::common::grid::powers::Extent;
use super::common::lattice::Evaluator;
use super::method::{Engine, Method, Offer, Output};
use crate::codes::cache::cached;
use crate::codes::definition::basis::MessageBasis;
use crate::codes::definition::lagrange::Lagrange;
use crate::codes::definition::lattice::{FibresOfX, Lattice, has_plain_basis};
use crate::codes::definition::multipliers::Multipliers;
use crate::codes::definition::order::{Index, symbols_at};
use crate::codes::definition::staircase::Staircase;
use crate::codes::definition::{Definition, information};
use crate::codes::error::{Applicable, Result};
use fftower_algebra::{Elem, Gf, Matrix, Word};
use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

/// The calls to a kernel that the planner counts for the allocations of one word.
const CALLS_PER_WORD: f64 = 80.0;

pub(super) struct ModuleEncoder;

impl Method for ModuleEncoder {
    const NAME: &'static str = "module";
    const OUTPUT: Output = Output::Codewords;
    const PRECEDENCE: u8 = 40;

    fn offer(code: &Definition) -> Result<Applicable<Offer>> {
        let fibres = FibresOfX::of(code.points());
        if let Some(obstacle) = obstacle(code, &fibres)? {
            return Ok(Err(obstacle.to_owned()));
        }

        let rank = code.curve().degree();
        let mut description = format!("evaluation in a module of rank {rank}, fibre by fibre");
        let mut cost = cost_of_evaluation(code, &fibres);
        let mut entries = rank as f64 * code.length() as f64;

        if !code.message_basis().is_systematic() && !has_plain_basis(code)? {
            let k = code.dimension() as f64;
            description += &format!(", after a {k} x {k} change of basis");
            cost = cost + cost_of_change(code);
            entries = entries.max(2.0 * k * k);
        }
        Ok(check_matrix_size(code, entries).map(|()| Offer { cost, description }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        Ok(if code.message_basis().is_systematic() {
            Box::new(SystematicEngine::new(code, k)?)
        } else {
            Box::new(StandardEngine::new(code, k)?)
        })
    }
}

/// Why the method does not apply, if it does not. Lagrange's formula knows no pole of x.
fn obstacle(code: &Definition, fibres: &FibresOfX) -> Result<Option<&'static str>> {
    if code.as_shifted().is_some() {
        return Ok(Some("the functions of a shifted code are no module"));
    }

    let finite_places = code.length() - fibres.poles;
    let is_determined = code.divisor_degree() < finite_places as i64;
    let needs_a_pole = match code.message_basis() {
        MessageBasis::Fft => return Ok(Some("the basis is that of `fft`")),
        _ if fibres.poles == 0 => false,
        MessageBasis::Standard => !is_determined,
        MessageBasis::Systematic(_) => {
            let information = information::indices(code)?;
            information.iter().any(|index| index.0 >= finite_places)
        }
    };

    Ok(if needs_a_pole {
        Some("a message is not determined by the places where x is finite")
    } else if is_determined || code.message_basis().is_systematic() || has_plain_basis(code)? {
        None
    } else {
        Some("which functions of the standard basis count is decided by their values")
    })
}

fn cost_of_evaluation(code: &Definition, fibres: &FibresOfX) -> Cost {
    let times = Times::of(code.field());
    let n = code.length() as f64;
    let rank = code.curve().degree() as f64;
    let values_of_x = fibres.values.len() as f64;
    let powers = (code.divisor_degree() as f64).min(n) / rank + 1.0;

    let extent = Extent {
        points: fibres.values.len(),
        powers: powers.max(0.0) as usize,
        polynomials: code.curve().degree(),
    };
    let (_, in_x) = extent.plan(code.field());
    let back_from_x = times.multipoint(values_of_x, powers, rank);
    let by_fibres = times.row_times_matrix(rank * n) + values_of_x * CALL_TIME;
    let in_fibres = by_fibres.min(rank * n * times.entry) + CALLS_PER_WORD * CALL_TIME;

    // Interpolation reads about k places, and inverts one matrix for each of their fibres.
    let share = code.dimension() as f64 / n;
    let inversions = share * values_of_x * times.inversion(rank);
    let inverse_setup =
        share * (back_from_x.setup + inversions.min(n * rank.powi(3) * times.product));
    let inverse_word = 2.0 * share * (back_from_x.word + in_fibres);

    let setup = in_x.setup + cost::values_of_generators(code);
    let word = in_x.word + in_fibres;
    if code.message_basis().is_systematic() {
        return Cost {
            setup: setup + inverse_setup,
            word: word + inverse_word,
            ..Cost::default()
        };
    }
    Cost {
        setup,
        word,
        inverse_setup,
        inverse_word,
    }
}

fn cost_of_change(code: &Definition) -> Cost {
    let times = Times::of(code.field());
    let k = code.dimension() as f64;
    Cost {
        setup: k * k * times.entry,
        word: times.row_times_matrix(k * k),
        inverse_setup: times.inversion(k),
        inverse_word: times.row_times_matrix(k * k),
    }
}

/// The engine for the standard basis.
struct StandardEngine<W: Word> {
    code: Arc<Definition>,
    evaluator: Evaluator<W>,
    multipliers: Multipliers<W>,
    staircase: Staircase,
    /// From a message to the coefficients in the staircase, unless they are the same.
    change: Option<Matrix<Gf<W>>>,
    inverse: OnceLock<Inverse<W>>,
}

/// The tables for unencoding.
struct Inverse<W: Word> {
    /// The places that are read, in rising order.
    places: Vec<Index>,
    lagrange: Lagrange<W>,
    change: Option<Matrix<Gf<W>>>,
}

impl<W: Word> StandardEngine<W> {
    fn new(code: &Arc<Definition>, k: &Gf<W>) -> Result<Self> {
        let lattice = Lattice::of_standard_basis(code)?;
        let mut counts = lattice.basis.counts().to_vec();
        let evaluator = Evaluator::new(code, k, lattice)?;

        // A function of L(G) that leads like one that vanishes everywhere stands for no symbol.
        if code.designed_distance() <= 0 {
            for (count, most) in counts.iter_mut().zip(evaluator.footprint()?) {
                *count = most.min(*count);
            }
        }

        let staircase = evaluator.lattice().staircase(counts);
        Ok(Self {
            code: code.clone(),
            multipliers: Multipliers::new(k, code.multipliers()),
            change: evaluator.lattice().change_of_basis(k, &staircase),
            staircase,
            evaluator,
            inverse: OnceLock::new(),
        })
    }

    fn find_inverse(&self) -> Result<Inverse<W>> {
        let places = self.places_that_determine_a_function();
        let invert = |change: &Matrix<Gf<W>>| change.inverse().expect("both are bases of L(G)");
        Ok(Inverse {
            lagrange: self.evaluator.lagrange(&places)?,
            places,
            change: self.change.as_ref().map(invert),
        })
    }

    /// The fullest fibres, until they have more places than the degree of G, or as many are whole
    /// as a p_j has coefficients.
    fn places_that_determine_a_function(&self) -> Vec<Index> {
        let rank = self.code.curve().degree();
        let mut fibres = self.evaluator.fibres().columns.clone();
        fibres.sort_by_key(|fibre| Reverse(fibre.len()));

        let mut places = Vec::new();
        for (taken, fibre) in (1..).zip(fibres) {
            let has_enough_whole_fibres = fibre.len() == rank && taken >= self.staircase.rows();
            let is_partial = fibre.len() < rank;
            places.extend(fibre.map(Index));

            let exceeds_the_degree = places.len() as i64 > self.code.divisor_degree();
            if has_enough_whole_fibres || (is_partial && exceeds_the_degree) {
                break;
            }
        }
        places.sort_unstable();
        places
    }
}

impl<W: Word> Engine<W> for StandardEngine<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        let array = match &self.change {
            Some(change) => self.staircase.scatter(&change.combine(message), 0),
            None => self.staircase.scatter(message, 0),
        };
        *word = self.evaluator.evaluate(array);
        self.multipliers.scale(word);
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let inverse = cached(&self.inverse, || self.find_inverse())?;
        let values = symbols_at(&self.multipliers.unscaled(word), &inverse.places);

        let function = inverse.lagrange.interpolate(&values);
        let size = self.staircase.rows() * function.columns();
        let mut array = function.into_entries();
        array.resize(size, Elem::default());

        let coefficients = self.staircase.gather(&array);
        Ok(match &inverse.change {
            Some(change) => change.combine(&coefficients),
            None => coefficients,
        })
    }
}

/// The engine for a systematic basis.
struct SystematicEngine<W: Word> {
    evaluator: Evaluator<W>,
    multipliers: Multipliers<W>,
    information: Vec<Index>,
    /// The numbers of the message's symbols, in the order of their places.
    symbols_by_place: Vec<Index>,
    /// The multipliers at those places.
    own_multipliers: Multipliers<W>,
    lagrange: Lagrange<W>,
}

impl<W: Word> SystematicEngine<W> {
    fn new(code: &Definition, k: &Gf<W>) -> Result<Self> {
        let evaluator = Evaluator::new(code, k, Lattice::any(code)?)?;
        let information = information::indices(code)?;

        let mut symbols_by_place: Vec<Index> = (0..information.len()).map(Index).collect();
        symbols_by_place.sort_unstable_by_key(|symbol| information[symbol.0]);
        let places = symbols_at(&information, &symbols_by_place);

        let own_multipliers = match code.multipliers() {
            [] => Vec::new(),
            all => symbols_at(all, &places),
        };
        Ok(Self {
            lagrange: evaluator.lagrange(&places)?,
            evaluator,
            multipliers: Multipliers::new(k, code.multipliers()),
            information,
            symbols_by_place,
            own_multipliers: Multipliers::new(k, &own_multipliers),
        })
    }
}

impl<W: Word> Engine<W> for SystematicEngine<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        let symbols = symbols_at(message, &self.symbols_by_place);
        let values = self.own_multipliers.unscaled(&symbols);

        let function = self.lagrange.interpolate(&values);
        *word = self.evaluator.evaluate(function.into_entries());
        self.multipliers.scale(word);
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        Ok(symbols_at(word, &self.information))
    }
}

#[cfg(test)]
mod tests {
    use super::{MessageBasis, Method, ModuleEncoder};
    use crate::codes::definition::examples::{elements, hermitian};

    #[test]
    fn x_plus_y_is_evaluated_and_found_again() {
        // On y² + y = x³ over GF(4), the points are (0, 0), (0, 1), and (x, 2), (x, 3) for x ≠ 0.
        let code = hermitian(2, 3, MessageBasis::Standard);
        let k = code.field();
        let engine = ModuleEncoder::build(&code, k).unwrap();

        let x_plus_y = elements(k, &[0, 1, 1]);
        let values = elements(k, &[0, 1, 3, 2, 0, 1, 1, 0]);
        assert_eq!(engine.codeword(&x_plus_y), values);
        assert_eq!(engine.unencode(&values), Ok(x_plus_y));
    }
}
