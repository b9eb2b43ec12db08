//! From an engine that evaluates functions to one that gives the code's own words.
//!
//! Two things can stand between them: the multipliers of a code come after the
//! evaluation, and a systematic basis needs a square matrix before it.

use super::cost::{Cost, Times, check_matrix_size};
use crate::codes::definition::multipliers::Multipliers;
use crate::codes::definition::order::{Index, symbols_at};
use crate::codes::definition::{Definition, information};
use crate::codes::encode::method::{Engine, Offer};
use crate::codes::error::{Applicable, Result};
use fftower_algebra::{Elem, Gf, Matrix, Word};

/// The offer of a method that evaluates functions, with the cost of what the code adds.
pub(in crate::codes::encode) fn offer_for_codewords(
    code: &Definition,
    offer: Offer,
) -> Applicable<Offer> {
    if !code.message_basis().is_systematic() {
        return Ok(offer);
    }

    // Set-up holds the square matrix beside its inverse.
    let k = code.dimension() as f64;
    check_matrix_size(code, 2.0 * k * k)?;

    // It encodes the k unit messages, and inverts. Unencoding only reads the information set.
    let times = Times::of(code.field());
    let cost = Cost {
        setup: offer.cost.setup + k * offer.cost.word + times.inversion(k),
        word: offer.cost.word + times.row_times_matrix(k * k),
        ..Cost::default()
    };
    Ok(Offer { cost, ..offer })
}

/// The engine, with the steps that the code needs around it.
pub(crate) fn engine_for_codewords<W: Word>(
    code: &Definition,
    k: &Gf<W>,
    evaluator: Box<dyn Engine<W>>,
) -> Result<Box<dyn Engine<W>>> {
    let mut engine = evaluator;
    if !code.multipliers().is_empty() {
        engine = Box::new(Scaled {
            inner: engine,
            multipliers: Multipliers::new(k, code.multipliers()),
        });
    }
    if code.message_basis().is_systematic() {
        engine = Box::new(Systematic::new(k, engine, information::indices(code)?));
    }
    Ok(engine)
}

/// An engine whose words are multiplied place by place.
struct Scaled<W: Word> {
    inner: Box<dyn Engine<W>>,
    multipliers: Multipliers<W>,
}

impl<W: Word> Engine<W> for Scaled<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        self.inner.encode(message, word);
        self.multipliers.scale(word);
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        self.inner.unencode(&self.multipliers.unscaled(word))
    }
}

/// An engine behind the change of basis that makes it systematic.
struct Systematic<W: Word> {
    inner: Box<dyn Engine<W>>,
    change: Matrix<Gf<W>>,
    information: Vec<Index>,
}

impl<W: Word> Systematic<W> {
    fn new(k: &Gf<W>, inner: Box<dyn Engine<W>>, information: Vec<Index>) -> Self {
        let dimension = information.len();
        let mut square = Matrix::zero(k, 0, dimension);
        for unit in Matrix::identity(k, dimension).iter_rows() {
            square.push_row(&symbols_at(&inner.codeword(unit), &information));
        }

        let change = square
            .inverse()
            .expect("the columns of an information set are independent");
        Self {
            inner,
            change,
            information,
        }
    }
}

impl<W: Word> Engine<W> for Systematic<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        self.inner.encode(&self.change.combine(message), word);
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        Ok(symbols_at(word, &self.information))
    }
}
