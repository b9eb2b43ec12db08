//! Encoding with a generator matrix, however that was found.
//!
//! A batch of messages is one matrix product, so it reads the generator matrix only once.

use crate::codes::cache::cached;
use crate::codes::definition::order::{Index, columns_at, places_outside, symbols_at};
use crate::codes::encode::method::Engine;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Gf, Matrix, Shape, Word};
use std::ops::Range;
use std::sync::OnceLock;

/// The parity symbols of this many words are computed at a time, so that they stay in the cache.
const WORDS_AT_A_TIME: usize = 64;

/// Any generator matrix.
pub(crate) struct DenseEncoder<W: Word> {
    matrix: Matrix<Gf<W>>,
    inverse: OnceLock<RightInverse<W>>,
}

/// How a message is read from its codeword.
struct RightInverse<W: Word> {
    information: Vec<Index>,
    /// The inverse of the generator matrix on those places.
    matrix: Matrix<Gf<W>>,
}

impl<W: Word> DenseEncoder<W> {
    pub(crate) fn new(matrix: Matrix<Gf<W>>) -> Self {
        Self {
            matrix,
            inverse: OnceLock::new(),
        }
    }

    fn find_inverse(&self) -> RightInverse<W> {
        let echelon = self.matrix.echelon();
        let information: Vec<Index> = echelon.pivots().iter().copied().map(Index).collect();

        let square = columns_at(&self.matrix, &information);
        RightInverse {
            information,
            matrix: square.inverse().expect("a generator matrix has full rank"),
        }
    }
}

impl<W: Word> Engine<W> for DenseEncoder<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        self.encode_batch(message, message.len(), word);
    }

    fn encode_batch(&self, messages: &[Elem<W>], _: usize, words: &mut Vec<Elem<W>>) {
        multiply(messages, &self.matrix, words);
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        self.unencode_batch(word, word.len())
    }

    fn unencode_batch(&self, words: &[Elem<W>], length: usize) -> Result<Vec<Elem<W>>> {
        let inverse = cached(&self.inverse, || Ok(self.find_inverse()))?;

        let mut symbols = Vec::new();
        for word in words.chunks(length) {
            symbols.extend(symbols_at(word, &inverse.information));
        }

        let mut messages = Vec::new();
        multiply(&symbols, &inverse.matrix, &mut messages);
        Ok(messages)
    }
}

/// A generator matrix that is the identity on an information set. Only the rest of it is kept.
pub(crate) struct ParityEncoder<W: Word> {
    parity: Matrix<Gf<W>>,
    information: Runs,
    other_places: Runs,
}

impl<W: Word> ParityEncoder<W> {
    pub(crate) fn new(matrix: &Matrix<Gf<W>>, information: &[Index]) -> Self {
        let other_places = places_outside(information, matrix.columns());
        Self {
            parity: columns_at(matrix, &other_places),
            information: Runs::of(information),
            other_places: Runs::of(&other_places),
        }
    }
}

impl<W: Word> Engine<W> for ParityEncoder<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        self.encode_batch(message, message.len(), word);
    }

    fn encode_batch(&self, messages: &[Elem<W>], dimension: usize, words: &mut Vec<Elem<W>>) {
        let redundancy = self.parity.columns();
        let length = dimension + redundancy;
        words.resize(messages.len() / dimension * length, Elem::default());

        let mut parity = Vec::new();
        let some_words = words.chunks_mut(WORDS_AT_A_TIME * length);
        for (messages, words) in messages.chunks(WORDS_AT_A_TIME * dimension).zip(some_words) {
            multiply(messages, &self.parity, &mut parity);

            for (i, word) in words.chunks_mut(length).enumerate() {
                self.information.write(&messages[i * dimension..], word);
                self.other_places.write(&parity[i * redundancy..], word);
            }
        }
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let mut message = Vec::with_capacity(self.parity.rows());
        for run in &self.information.0 {
            message.extend_from_slice(&word[run.clone()]);
        }
        Ok(message)
    }
}

/// A list of places, as runs of consecutive ones. An information set has few.
struct Runs(Vec<Range<usize>>);

impl Runs {
    fn of(indices: &[Index]) -> Self {
        let runs = indices.chunk_by(|a, b| a.0 + 1 == b.0);
        Self(runs.map(|run| run[0].0..run[0].0 + run.len()).collect())
    }

    /// Writes the first symbols to these places of the word.
    fn write<E: Copy>(&self, mut symbols: &[E], word: &mut [E]) {
        for run in &self.0 {
            let (own, later) = symbols.split_at(run.len());
            word[run.clone()].copy_from_slice(own);
            symbols = later;
        }
    }
}

/// Replaces `product` by the product of the matrix with each of the rows.
fn multiply<W: Word>(rows: &[Elem<W>], matrix: &Matrix<Gf<W>>, product: &mut Vec<Elem<W>>) {
    let count = rows.len() / matrix.rows();
    let shape = Shape::new(count, matrix.rows(), matrix.columns());

    product.clear();
    product.resize(count * matrix.columns(), Elem::default());
    matrix
        .field()
        .add_product(product, rows, matrix.entries(), shape);
}
