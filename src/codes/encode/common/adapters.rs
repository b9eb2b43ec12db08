//! From an engine that evaluates functions to one that gives the code's own words.
//!
//! Two things can stand between them: the multipliers of a differential code come after the
//! evaluation, and a systematic basis needs a square matrix before it.

use super::cost::{check_matrix_size, product_time};
use crate::codes::definition::order::{Index, symbols_at};
use crate::codes::definition::{Definition, information};
use crate::codes::encode::method::{Engine, Offer};
use crate::codes::error::{Applicable, Result};
use fftower_algebra::{Elem, Field, Gf, Matrix, Word};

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
    let n = code.length() as f64;
    check_matrix_size(code, 2.0 * k * k)?;

    // The matrix costs k² products a word. Another k·n are charged for the cubic set-up.
    let cost = offer.cost + (k + n) * k * product_time(code.field());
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
        engine = Box::new(Scaled::new(k, engine, code.multipliers()));
    }
    if code.message_basis().is_systematic() {
        engine = Box::new(Systematic::new(k, engine, information::indices(code)?));
    }
    Ok(engine)
}

/// An engine whose words are multiplied place by place.
struct Scaled<W: Word> {
    field: Gf<W>,
    inner: Box<dyn Engine<W>>,
    multipliers: Vec<Elem<W>>,
    inverses: Vec<Elem<W>>,
}

impl<W: Word> Scaled<W> {
    fn new(k: &Gf<W>, inner: Box<dyn Engine<W>>, multipliers: &[Elem]) -> Self {
        let multipliers = Elem::cast_all(multipliers);
        let mut inverses = multipliers.clone();
        k.invert_slice(&mut inverses);
        Self {
            field: *k,
            inner,
            multipliers,
            inverses,
        }
    }
}

impl<W: Word> Engine<W> for Scaled<W> {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut word = self.inner.encode(message);
        self.field.mul_slice(&mut word, &self.multipliers);
        word
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let mut values = word.to_vec();
        self.field.mul_slice(&mut values, &self.inverses);
        self.inner.unencode(&values)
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
            square.push_row(&symbols_at(&inner.encode(unit), &information));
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
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        self.inner.encode(&self.change.combine(message))
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        Ok(symbols_at(word, &self.information))
    }
}
