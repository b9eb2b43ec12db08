//! Encoding with a generator matrix, however that was found.

use crate::codes::cache::cached;
use crate::codes::definition::order::{Index, columns_at, symbols_at};
use crate::codes::encode::method::Engine;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Gf, Matrix, Word};
use std::sync::OnceLock;

pub(crate) struct DenseEncoder<W: Word> {
    matrix: Matrix<Gf<W>>,
    inverse: OnceLock<RightInverse<W>>,
}

/// How a message is read from its codeword.
struct RightInverse<W: Word> {
    information: Vec<Index>,
    /// The inverse of the generator matrix on those places, unless it is the identity.
    matrix: Option<Matrix<Gf<W>>>,
}

impl<W: Word> DenseEncoder<W> {
    pub(crate) fn new(matrix: Matrix<Gf<W>>) -> Self {
        Self {
            matrix,
            inverse: OnceLock::new(),
        }
    }

    /// The encoder for a matrix that is the identity on the information set.
    pub(crate) fn systematic(matrix: Matrix<Gf<W>>, information: Vec<Index>) -> Self {
        let inverse = RightInverse {
            information,
            matrix: None,
        };
        Self {
            matrix,
            inverse: OnceLock::from(inverse),
        }
    }

    fn find_inverse(&self) -> RightInverse<W> {
        let echelon = self.matrix.echelon();
        let information: Vec<Index> = echelon.pivots().iter().copied().map(Index).collect();

        let square = columns_at(&self.matrix, &information);
        let inverse = square.inverse().expect("a generator matrix has full rank");
        RightInverse {
            information,
            matrix: Some(inverse),
        }
    }
}

impl<W: Word> Engine<W> for DenseEncoder<W> {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        self.matrix.combine(message)
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let inverse = cached(&self.inverse, || Ok(self.find_inverse()))?;

        let symbols = symbols_at(word, &inverse.information);
        Ok(match &inverse.matrix {
            Some(matrix) => matrix.combine(&symbols),
            None => symbols,
        })
    }
}
