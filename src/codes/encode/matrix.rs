//! The encoder `matrix`: multiply the message by the generator matrix.
//!
//! It applies to every code, and takes k·n products a word. Unencoding first eliminates, in about
//! k²·n operations, and so does a systematic basis.

use super::common::cost::{self, CALL_TIME, Cost, Times, check_matrix_size};
use super::common::dense::{DenseEncoder, ParityEncoder};
use super::method::{Engine, Method, Offer, Output};
use crate::codes::definition::lattice::has_plain_basis;
use crate::codes::definition::{Definition, basis, information};
use crate::codes::error::{Applicable, Result};
use fftower_algebra::{Gf, Word};
use std::sync::Arc;

pub(super) struct GeneratorMatrix;

impl Method for GeneratorMatrix {
    const NAME: &'static str = "matrix";
    const OUTPUT: Output = Output::Codewords;
    const PRECEDENCE: u8 = 90;

    fn offer(code: &Definition) -> Result<Applicable<Offer>> {
        let k = code.dimension() as f64;
        let n = code.length() as f64;
        let cost = cost(code)?;

        Ok(check_matrix_size(code, k * n).map(|()| Offer {
            cost,
            description: format!("a {k} x {n} generator matrix"),
        }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        let matrix = basis::generator_matrix(code, k)?;
        Ok(if code.message_basis().is_systematic() {
            Box::new(ParityEncoder::new(&matrix, &information::indices(code)?))
        } else {
            Box::new(DenseEncoder::new(matrix))
        })
    }
}

fn cost(code: &Definition) -> Result<Cost> {
    let times = Times::of(code.field());
    let k = code.dimension() as f64;
    let n = code.length() as f64;

    // A basis that was found by elimination combines k functions for each of its own.
    let mut setup = cost::values_of_generators(code) + k * (n * times.entry + CALL_TIME);
    if code.as_shifted().is_none() && !has_plain_basis(code)? {
        setup += k * k * n * times.product;
    }

    if code.message_basis().is_systematic() {
        return Ok(Cost {
            setup: setup + times.elimination(k, n),
            word: times.row_times_matrix(k * (n - k)),
            ..Cost::default()
        });
    }
    Ok(Cost {
        setup,
        word: times.row_times_matrix(k * n),
        inverse_setup: times.elimination(k, n) + times.inversion(k),
        inverse_word: times.row_times_matrix(k * k),
    })
}
