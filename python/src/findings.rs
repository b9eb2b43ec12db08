//! Decoding a batch, on all threads.

use crate::crew;
use crate::failure::Result;
use crate::words::{Array, to_array, with_slice};
use fftower::algebra::Word;
use fftower::codes::{self, Code, Decoder, Findings, Reliabilities, Symbols};
use numpy::Element;
use pyo3::prelude::*;
use rayon::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// A thread takes words of about this many symbols together, which then stay in its cache.
const SYMBOLS_IN_A_CHUNK: usize = 1 << 16;

/// But it takes at least this many long words, which then share the reading of the tables.
const WORDS_IN_A_CHUNK: usize = 64;

/// A small batch is cut so that each of several threads gets this many chunks, as words differ in
/// time.
const CHUNKS_PER_THREAD: usize = 4;

/// What to do with each word.
pub(crate) enum Task {
    Decode {
        decoder: Arc<Decoder>,
        /// A list for each word, or one for all.
        erasures: Vec<Vec<usize>>,
    },
    DecodeSoft {
        decoder: Arc<Decoder>,
        reliabilities: Vec<f64>,
        row_length: usize,
    },
}

/// The closest message of each word, and its distance or else -1. Then, for each further candidate,
/// the number of its word, its message and its distance.
pub(crate) type Answers = (Py<PyAny>, Py<PyAny>, Vec<(usize, Vec<u64>, usize)>);

impl Task {
    pub(crate) fn answer(self, py: Python<'_>, code: &Code, words: Array<'_>) -> Result<Answers> {
        let code = code.clone();
        with_slice!(words, |slice| {
            // The job may outlive the call, so it cannot borrow.
            let words = slice.to_vec();
            let findings = crew::run(py, move || Ok(self.run(&code, &words)?))?;
            Ok(to_answers(py, findings))
        })
    }

    fn run<V: Word>(&self, code: &Code, words: &[V]) -> codes::Result<Findings<V>> {
        let length = code.length();
        let count = words.len() / length;
        let in_a_chunk = words_in_a_chunk(count, length);

        let begun = AtomicU64::new(0);
        let chunks = words.par_chunks(in_a_chunk * length).enumerate();
        let parts = chunks.map(|(index, chunk)| {
            let before = begun.fetch_add((chunk.len() / length) as u64, Ordering::Relaxed);
            code.curve()
                .budget()
                .report("decoding", before, count as u64)?;
            self.run_chunk(code, index * in_a_chunk, chunk)
        });

        // The error is that of the first word that has one, on any number of threads.
        let mut all = Findings::default();
        all.messages.reserve(count * code.dimension());
        all.distances.reserve(count);
        for part in parts.collect::<Vec<_>>() {
            append(&mut all, part?);
        }
        Ok(all)
    }

    /// `first` is the number of the first of these words in the batch.
    fn run_chunk<V: Word>(
        &self,
        code: &Code,
        first: usize,
        words: &[V],
    ) -> codes::Result<Findings<V>> {
        let numbered = (first..).zip(words.chunks(code.length()));
        let mut all = Findings::default();

        match self {
            Self::Decode { decoder, erasures } if erasures.len() == 1 => {
                return decoder.decode_slice(words, &erasures[0]);
            }
            Self::Decode { decoder, erasures } => {
                for (number, word) in numbered {
                    append(&mut all, decoder.decode_slice(word, &erasures[number])?);
                }
            }
            Self::DecodeSoft {
                decoder,
                reliabilities,
                row_length,
            } => {
                for (number, word) in numbered {
                    let row = reliabilities[number * row_length..][..*row_length].to_vec();
                    let word = Symbols::from_slice(code.field(), word)?;
                    let found = decoder.decode_soft(&word, &Reliabilities::new(code, row)?)?;

                    all.messages.extend(found.message.into_vec::<V>()?);
                    all.distances.push(Some(found.distance));
                }
            }
        }
        Ok(all)
    }
}

fn words_in_a_chunk(count: usize, length: usize) -> usize {
    let most = (SYMBOLS_IN_A_CHUNK / length).max(WORDS_IN_A_CHUNK);
    match rayon::current_num_threads() {
        1 => most,
        threads => (count / (CHUNKS_PER_THREAD * threads)).clamp(1, most),
    }
}

fn append<V>(all: &mut Findings<V>, later: Findings<V>) {
    let earlier = all.distances.len();
    all.messages.extend(later.messages);
    all.distances.extend(later.distances);
    for (index, candidate) in later.further {
        all.further.push((earlier + index, candidate));
    }
}

fn to_answers<V: Element>(py: Python<'_>, findings: Findings<V>) -> Answers {
    let distances = findings.distances.iter();
    let distances = distances.map(|distance| distance.map_or(-1, |d| d as i64));

    let mut further = Vec::new();
    for (number, candidate) in &findings.further {
        further.push((
            *number,
            candidate.message.iter().collect(),
            candidate.distance,
        ));
    }
    (
        to_array(py, findings.messages),
        to_array(py, distances.collect()),
        further,
    )
}
