//! The encoder `matrix`: multiply the message by the generator matrix.
//!
//! It applies to every code, and takes k·n products a word.

use super::common::cost::{check_matrix_size, product_time};
use super::common::dense::DenseEncoder;
use super::method::{Engine, Method, Offer, Output};
use crate::codes::definition::{Definition, basis};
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

        Ok(check_matrix_size(code, k * n).map(|()| Offer {
            cost: k * n * product_time(code.field()),
            description: format!("a {k} x {n} generator matrix"),
        }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        Ok(Box::new(DenseEncoder::new(basis::generator_matrix(
            code, k,
        )?)))
    }
}
