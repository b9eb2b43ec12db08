//! Encoding and unencoding a batch.
//!
//! A copy of the words would take as long as the work, and so would a change of thread. So the
//! caller's thread takes them where they lie, in pieces between which it heeds Ctrl-C. Only a word
//! that may itself take longer than that goes to a crew.

use crate::crew::{self, TICK, Watch};
use crate::failure::{Failure, Result};
use crate::value::Handle;
use crate::words::{Array, to_array, with_slice};
use fftower::algebra::Word;
use fftower::codes::{self, EncoderOptions};
use pyo3::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

/// The first piece has about this many symbols. Even the slowest encoder takes them within a tick.
const FIRST_PIECE: usize = 1 << 12;

/// One direction of a code's encoder.
#[pyclass(frozen, module = "fftower._native")]
pub(crate) struct Encoder {
    encoder: codes::Encoder,
    direction: Direction,
    /// The symbols of one input.
    row_length: usize,
    /// How many inputs it takes in a tick, by the best measurement.
    rows_in_a_tick: AtomicUsize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Encoding,
    Unencoding,
}

#[pymethods]
impl Encoder {
    #[new]
    fn new(py: Python<'_>, code: &Handle, kind: &str, unencodes: bool) -> Result<Self> {
        let code = code.to_code()?;
        let options = EncoderOptions::new(kind.parse()?);
        let (direction, row_length, options) = if unencodes {
            (Direction::Unencoding, code.length(), options)
        } else {
            (
                Direction::Encoding,
                code.dimension(),
                options.only_encoding(),
            )
        };

        crew::run(py, move || {
            Ok(Self {
                encoder: code.encoder_with(&options)?,
                direction,
                row_length,
                rows_in_a_tick: (FIRST_PIECE / code.length()).into(),
            })
        })
    }

    /// The codewords of some messages, or the messages of some codewords.
    fn apply(&self, py: Python<'_>, rows: Array<'_>) -> Result<Py<PyAny>> {
        with_slice!(rows, |slice| Ok(to_array(
            py,
            self.apply_in_pieces(py, slice)?
        )))
    }
}

impl Encoder {
    fn apply_in_pieces<V: Word>(&self, py: Python<'_>, symbols: &[V]) -> Result<Vec<V>> {
        let rows = symbols.len() / self.row_length;
        let mut watch = Watch::start(py);
        let mut answers = Vec::new();

        let mut done = 0;
        while done < rows {
            let count = self
                .rows_in_a_tick
                .load(Ordering::Relaxed)
                .clamp(1, rows - done);
            let piece = &symbols[done * self.row_length..][..count * self.row_length];

            let answer = self.apply_to_piece(py, piece, done)?;
            if done == 0 {
                answers = answer;
            } else {
                answers.extend(answer);
            }

            done += count;
            if done < rows {
                watch.tick(Some((
                    self.direction.name().into(),
                    done as u64,
                    rows as u64,
                )))?;
            }
        }
        Ok(answers)
    }

    fn apply_to_piece<V: Word>(
        &self,
        py: Python<'_>,
        piece: &[V],
        first_row: usize,
    ) -> Result<Vec<V>> {
        let direction = self.direction;
        let start = Instant::now();
        let answer = if self.rows_in_a_tick.load(Ordering::Relaxed) > 0 {
            crew::run_here(py, || direction.apply(&self.encoder, piece, first_row))?
        } else {
            let encoder = self.encoder.clone();
            let piece = piece.to_vec();
            crew::run(py, move || direction.apply(&encoder, &piece, first_row))?
        };

        // A small piece is slow for each row, which is no reason to cut the next batch.
        let rows = piece.len() / self.row_length;
        let rate = rows as f64 * TICK.div_duration_f64(start.elapsed());
        self.rows_in_a_tick
            .fetch_max(rate as usize, Ordering::Relaxed);
        Ok(answer)
    }
}

impl Direction {
    fn name(self) -> &'static str {
        match self {
            Self::Encoding => "encoding",
            Self::Unencoding => "unencoding",
        }
    }

    fn apply<V: Word>(
        self,
        encoder: &codes::Encoder,
        piece: &[V],
        first_row: usize,
    ) -> Result<Vec<V>> {
        if self == Self::Encoding {
            return Ok(encoder.encode_slice(piece)?);
        }

        let findings = encoder.unencode_slice(piece)?;
        match findings.distances.iter().position(Option::is_none) {
            Some(index) => Err(Failure::not_in_code(first_row + index)),
            None => Ok(findings.messages),
        }
    }
}
