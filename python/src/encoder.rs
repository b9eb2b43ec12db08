//! Encoding a batch.
//!
//! A copy of the messages would take as long as encoding them, and so would a change of thread. So
//! the caller's thread encodes them where they lie, in pieces between which it heeds Ctrl-C.
//! Only a word that may itself take longer than that goes to a crew.

use crate::crew::{self, TICK, Watch};
use crate::failure::Result;
use crate::findings::{Answers, Task};
use crate::value::Handle;
use crate::words::{Array, to_array, with_slice};
use fftower::algebra::Word;
use fftower::codes::{self, Code, EncoderOptions};
use pyo3::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

/// The first piece has about this many symbols. Even the slowest encoder takes them within a tick.
const FIRST_PIECE: usize = 1 << 12;

#[pyclass(frozen, module = "fftower._native")]
pub(crate) struct Encoder {
    code: Code,
    encoder: codes::Encoder,
    /// How many words it encodes in a tick, by the best measurement.
    words_in_a_tick: AtomicUsize,
}

#[pymethods]
impl Encoder {
    #[new]
    fn new(py: Python<'_>, code: &Handle, kind: &str, only_encodes: bool) -> Result<Self> {
        let code = code.to_code()?;
        let mut options = EncoderOptions::new(kind.parse()?);
        options.only_encodes = only_encodes;

        crew::run(py, move || {
            Ok(Self {
                encoder: code.encoder_with(&options)?,
                words_in_a_tick: (FIRST_PIECE / code.length()).into(),
                code,
            })
        })
    }

    fn encode(&self, py: Python<'_>, messages: Array<'_>) -> Result<Py<PyAny>> {
        with_slice!(messages, |slice| Ok(to_array(
            py,
            self.encode_in_pieces(py, slice)?
        )))
    }

    fn unencode(&self, py: Python<'_>, words: Array<'_>) -> Result<Answers> {
        Task::Unencode(self.encoder.clone()).answer(py, &self.code, words)
    }
}

impl Encoder {
    fn encode_in_pieces<V: Word>(&self, py: Python<'_>, messages: &[V]) -> Result<Vec<V>> {
        let dimension = self.code.dimension();
        let mut watch = Watch::start(py);
        let mut words = Vec::new();

        let mut rest = messages;
        while !rest.is_empty() {
            let count = self.words_in_a_tick.load(Ordering::Relaxed).max(1);
            let (piece, later) = rest.split_at(rest.len().min(count.saturating_mul(dimension)));
            rest = later;

            let encoded = self.encode_piece(py, piece)?;
            if words.is_empty() {
                words = encoded;
            } else {
                words.extend(encoded);
            }

            if !rest.is_empty() {
                let done = messages.len() - rest.len();
                watch.tick(Some((
                    "encoding".into(),
                    done as u64,
                    messages.len() as u64,
                )))?;
            }
        }
        Ok(words)
    }

    fn encode_piece<V: Word>(&self, py: Python<'_>, messages: &[V]) -> Result<Vec<V>> {
        let start = Instant::now();
        let words = if self.words_in_a_tick.load(Ordering::Relaxed) > 0 {
            crew::run_here(py, || Ok(self.encoder.encode_slice(messages)?))?
        } else {
            let encoder = self.encoder.clone();
            let messages = messages.to_vec();
            crew::run(py, move || Ok(encoder.encode_slice(&messages)?))?
        };

        // A small piece is slow for each word, which is no reason to cut the next batch.
        let count = words.len() / self.code.length();
        let rate = (count as f64 * TICK.div_duration_f64(start.elapsed())) as usize;
        self.words_in_a_tick.fetch_max(rate, Ordering::Relaxed);
        Ok(words)
    }
}
