//! Words as flat NumPy arrays of symbols. The package gives them their shapes.

use crate::crew;
use crate::failure::Result;
use crate::value::{Handle, expected};
use fftower::algebra::Rng;
use fftower::codes::Symbols;
use fftower::lang::Value;
use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

crate::exports!(word, add_errors, word_symbols, code_matrix);

/// An array of one of the integers that the kernels work on. An answer has the same one.
#[derive(FromPyObject)]
pub(crate) enum Array<'py> {
    Byte(PyReadonlyArray1<'py, u8>),
    Short(PyReadonlyArray1<'py, u16>),
    Long(PyReadonlyArray1<'py, u64>),
}

/// Evaluates an expression in the slice of an [`Array`].
macro_rules! with_slice {
    ($array:expr, |$slice:ident| $body:expr) => {
        match $array {
            $crate::words::Array::Byte(array) => with_slice!(@ array, $slice, $body),
            $crate::words::Array::Short(array) => with_slice!(@ array, $slice, $body),
            $crate::words::Array::Long(array) => with_slice!(@ array, $slice, $body),
        }
    };
    (@ $array:ident, $slice:ident, $body:expr) => {{
        let $slice = $array.as_slice().map_err($crate::failure::Failure::argument)?;
        $body
    }};
}

pub(crate) use with_slice;

/// The array takes the memory over.
pub(crate) fn to_array<T: Element>(py: Python<'_>, entries: Vec<T>) -> Py<PyAny> {
    PyArray1::from_vec(py, entries).into_any().unbind()
}

#[pyfunction]
fn word(field: &Handle, symbols: Array<'_>) -> Result<Handle> {
    let field = field.to_field()?;
    Ok(Handle::of(with_slice!(symbols, |slice| {
        Symbols::from_slice(&field, slice)?
    })))
}

#[pyfunction]
fn word_symbols(py: Python<'_>, word: &Handle) -> Result<Py<PyAny>> {
    let Value::Word(word) = &word.0 else {
        return Err(expected("a word"));
    };
    Ok(to_array(py, word.clone().into_vec::<u64>()?))
}

/// Each word of this length with so many errors. Word i takes the seed `seed + i`.
#[pyfunction]
fn add_errors(
    py: Python<'_>,
    field: &Handle,
    words: Array<'_>,
    length: usize,
    errors: usize,
    seed: u64,
) -> Result<Py<PyAny>> {
    let field = field.to_field()?;
    with_slice!(words, |slice| {
        let mut words = slice.to_vec();
        let damaged = crew::run(py, move || {
            for (index, word) in (0..).zip(words.chunks_mut(length.max(1))) {
                let mut rng = Rng::new(seed.wrapping_add(index));
                let damaged = Symbols::from_slice(&field, word)?.with_errors(errors, &mut rng);
                word.copy_from_slice(&damaged.into_vec()?);
            }
            Ok(words)
        })?;
        Ok(to_array(py, damaged))
    })
}

/// The rows of the generator matrix, or of the parity-check matrix.
#[pyfunction]
fn code_matrix(py: Python<'_>, code: &Handle, parity: bool) -> Result<Py<PyAny>> {
    let code = code.to_code()?;
    let symbols = crew::run(py, move || {
        let rows = if parity {
            code.parity_check_matrix()?
        } else {
            code.generator_matrix()?
        };

        let mut all = Vec::with_capacity(rows.len() * code.length());
        for row in rows {
            all.extend(row.into_vec::<u64>()?);
        }
        Ok(all)
    })?;
    Ok(to_array(py, symbols))
}
