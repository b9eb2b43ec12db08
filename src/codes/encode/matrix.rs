//! The generator matrix: the encoder that always applies, and the oracle for the others. It is
//! built from the values of the basis, one function at a time.

use super::orientation::Layout;
use super::{Engine, blocks};
use crate::codes::code::Family;
use crate::codes::order::Order;
use crate::codes::shifted::finite;
use crate::codes::{Code, MessageBasis, Result, cached};
use fftower_algebra::{Echelon, Elem, Field, Gf, Matrix, Word};
use itertools::Itertools;
use std::sync::OnceLock;

/// The generator matrix in the basis of the declaration.
pub(in crate::codes) fn generator_matrix<W: Word>(code: &Code, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
    let values = values(code, k)?;
    Ok(match code.message_basis() {
        MessageBasis::Systematic(None) if *code.order() == Order::Sorted => {
            values.echelon().matrix()
        }
        MessageBasis::Systematic(_) => values
            .select_columns(code.information_indices()?)
            .solve(&values)
            .expect("the set was checked"),
        _ => values,
    })
}

/// The generator matrix, before it is made systematic.
pub(super) fn values<W: Word>(code: &Code, k: &Gf<W>) -> Result<Matrix<Gf<W>>> {
    let budget = code.curve().budget();
    budget.check_matrix(code.dimension(), code.length())?;
    let mut values = if let Family::Shifted(shifted) = code.family() {
        budget.check_matrix(shifted.count, code.length())?;
        let points = code
            .points()
            .iter()
            .map(|point| finite(&point))
            .collect_vec();
        let all = shifted
            .values(&points, shifted.count, shifted.blocks.len())
            .map(k, |value| value.cast())
            .transposed();
        match &shifted.subcode {
            Some(subcode) => {
                let units = Matrix::identity(k, code.dimension());
                Matrix::from_rows(
                    k,
                    code.length(),
                    units
                        .iter_rows()
                        .map(|unit| all.combine(&blocks::expand(k, subcode, unit))),
                )
            }
            None => all,
        }
    } else if let (MessageBasis::Fft, Ok(layout)) = (code.message_basis(), Layout::of(code)?) {
        layout.fft_basis_values(k, code.points())
    } else {
        let all = code.standard_basis()?.values_as(code.points(), k)?;
        if all.rows() == code.dimension() {
            all
        } else {
            all.select_rows(Echelon::new(k, all.columns()).extend(&all))
        }
    };
    let multipliers = Elem::cast_all(code.multipliers());
    (0..values.rows()).for_each(|i| k.mul_slice(values.row_mut(i), &multipliers));
    Ok(values)
}

pub(super) fn engine<W: Word>(code: &Code, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
    Ok(Box::new(Generator {
        matrix: generator_matrix(code, k)?,
        inverse: OnceLock::new(),
    }))
}

/// The engine for a systematic matrix that is at hand.
pub(super) fn systematic_engine<W: Word>(
    matrix: Matrix<Gf<W>>,
    information: Vec<usize>,
) -> Box<dyn Engine<W>> {
    Box::new(Generator {
        matrix,
        inverse: OnceLock::from((information, None)),
    })
}

/// An information set, and the inverse of the matrix on it unless that is the identity.
type Inverse<W> = (Vec<usize>, Option<Matrix<Gf<W>>>);

struct Generator<W: Word> {
    matrix: Matrix<Gf<W>>,
    inverse: OnceLock<Inverse<W>>,
}

impl<W: Word> Engine<W> for Generator<W> {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        self.matrix.combine(message)
    }

    fn invert(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let (positions, inverse) = cached(&self.inverse, || {
            let positions = self.matrix.echelon().pivots().to_vec();
            let inverse = self
                .matrix
                .select_columns(positions.iter().copied())
                .inverse();
            Ok((positions, inverse))
        })?;
        let symbols = positions.iter().map(|&i| word[i]).collect_vec();
        Ok(inverse
            .as_ref()
            .map_or_else(|| symbols.clone(), |inverse| inverse.combine(&symbols)))
    }
}

/// A fast engine behind the square matrix that makes it systematic, if the code is declared so.
pub(super) fn systematic_around<W: Word>(
    inner: Box<dyn Engine<W>>,
    code: &Code,
    k: &Gf<W>,
) -> Result<Box<dyn Engine<W>>> {
    let MessageBasis::Systematic(_) = code.message_basis() else {
        return Ok(inner);
    };
    let information = code.information_indices()?;
    let row = |unit: &[Elem<W>]| {
        let word = inner.encode(unit);
        information.iter().map(|&i| word[i]).collect_vec()
    };
    let square = Matrix::from_rows(
        k,
        code.dimension(),
        Matrix::identity(k, code.dimension()).iter_rows().map(row),
    );
    Ok(Box::new(Systematic {
        change: square.inverse().expect("the set was checked"),
        inner,
        information,
    }))
}

struct Systematic<W: Word> {
    inner: Box<dyn Engine<W>>,
    change: Matrix<Gf<W>>,
    information: Vec<usize>,
}

impl<W: Word> Engine<W> for Systematic<W> {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        self.inner.encode(&self.change.combine(message))
    }

    fn invert(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        Ok(self.information.iter().map(|&i| word[i]).collect())
    }
}
