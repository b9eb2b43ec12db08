//! Choosing a decoder, and handing it words.

use crate::crew;
use crate::failure::{Failure, Result};
use crate::findings::{Answers, Task};
use crate::value::Handle;
use crate::words::Array;
use fftower::codes::{self, DecoderOptions, EncoderOptions};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use std::sync::Arc;

/// The keywords of `decode` and `simulate` that choose a decoder.
#[derive(FromPyObject)]
pub(crate) struct Choice {
    decoder: String,
    s: Option<usize>,
    l: Option<usize>,
    radius: Option<usize>,
    order: Option<usize>,
    encoder: String,
}

impl Choice {
    pub(crate) fn options(&self) -> Result<DecoderOptions> {
        let mut options = DecoderOptions::new(self.decoder.parse()?);
        options.multiplicity = self.s;
        options.list_size = self.l;
        options.radius = self.radius;
        options.order = self.order;
        Ok(options.with_encoder(EncoderOptions::new(self.encoder.parse()?)))
    }
}

#[pyclass(frozen, module = "fftower._native")]
pub(crate) struct Decoder(Arc<codes::Decoder>);

#[pymethods]
impl Decoder {
    #[new]
    fn new(py: Python<'_>, code: &Handle, choice: Choice, is_soft: bool) -> Result<Self> {
        let code = code.to_code()?;
        let mut options = choice.options()?;
        if is_soft {
            options = options.for_reliabilities()?;
        }
        crew::run(py, move || Ok(Self(Arc::new(code.decoder(&options)?))))
    }

    /// The method, its parameters, and what it reaches.
    fn description(&self) -> String {
        self.0.plan().description()
    }

    fn radius(&self) -> i64 {
        self.0.plan().radius
    }

    /// `erasures` has a list of positions for each word, or one for all.
    fn decode(
        &self,
        py: Python<'_>,
        words: Array<'_>,
        erasures: Vec<Vec<usize>>,
    ) -> Result<Answers> {
        let decoder = self.0.clone();
        Task::Decode { decoder, erasures }.answer(py, self.0.code(), words)
    }

    /// Each word has `row_length` of the reliabilities.
    fn decode_soft(
        &self,
        py: Python<'_>,
        words: Array<'_>,
        reliabilities: PyReadonlyArray1<'_, f64>,
        row_length: usize,
    ) -> Result<Answers> {
        let task = Task::DecodeSoft {
            decoder: self.0.clone(),
            reliabilities: reliabilities.to_vec().map_err(Failure::argument)?,
            row_length,
        };
        task.answer(py, self.0.code(), words)
    }
}
