//! Which encoders apply to a code, and which is fastest.
//!
//! Each method estimates the time of its set-up and of a word, in both directions. The planner adds
//! up what the caller will need. The estimates depend on the code and the options alone, so the
//! choice is the same on every machine.

use super::EncoderKind;
use super::common::adapters;
use super::common::cost::Cost;
use super::common::dense::{DenseEncoder, ParityEncoder};
use super::method::{Engine, Method, Offer, Output};
use crate::codes::definition::Definition;
use crate::codes::definition::order::Order;
use crate::codes::error::{Applicable, Error, Result};
use crate::codes::rows::Rows;
use crate::codes::width::{ByWidth, for_width};
use fftower_algebra::{Gf, Word};
use std::sync::Arc;

/// Where the number of words is not known, the planner expects this many.
const EXPECTED_WORDS: u64 = 1000;

/// What an encoder will be used for. That decides which method is fastest, and never a result.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, EncoderOptions, Symbols};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
///
/// // For a single word, the set-up is nearly all of the time.
/// let encoder = code.encoder_with(&EncoderOptions::default().with_words(1).only_encoding())?;
/// assert_eq!(encoder.encode(&Symbols::new(code.field(), [7, 0, 0])?)?.get(5), Some(7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct EncoderOptions {
    /// The method.
    pub kind: EncoderKind,
    /// About how many words there will be, if that is known.
    pub words: Option<u64>,
    /// Whether to leave the time of unencoding out of the choice. The encoder can still unencode.
    pub only_encodes: bool,
}

impl EncoderOptions {
    /// The options for a method.
    pub fn new(kind: EncoderKind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    /// These options for about this many words.
    #[must_use]
    pub fn with_words(self, words: u64) -> Self {
        Self {
            words: Some(words),
            ..self
        }
    }

    /// These options for a caller who does not unencode.
    #[must_use]
    pub fn only_encoding(self) -> Self {
        Self {
            only_encodes: true,
            ..self
        }
    }

    /// The time of all the work.
    fn total_time(&self, cost: Cost) -> f64 {
        let words = self.words.unwrap_or(EXPECTED_WORDS) as f64;
        let encoding = cost.setup + words * cost.word;
        if self.only_encodes {
            return encoding;
        }
        encoding + cost.inverse_setup + words * cost.inverse_word
    }
}

/// Whether one method applies to a code.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, EncoderKind};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let reports = code.encoders()?;
///
/// let blocks = reports.iter().find(|report| report.kind == EncoderKind::Blocks).unwrap();
/// assert!(!blocks.applies);
/// assert_eq!(blocks.reason, "the code is not a shifted code");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EncoderReport {
    /// The method.
    pub kind: EncoderKind,
    /// Whether it applies.
    pub applies: bool,
    /// Whether [`EncoderKind::Auto`] takes it, with the default options.
    pub chosen: bool,
    /// How it works on this code, or why it does not apply.
    pub reason: String,
}

/// An engine that gives codewords, with the field in its word.
pub(crate) struct Prepared<W: Word> {
    pub(crate) field: Gf<W>,
    pub(crate) engine: Box<dyn Engine<W>>,
}

pub(crate) type AnyPrepared = ByWidth<Prepared<u8>, Prepared<u16>, Prepared<u64>>;

/// A method of the table, as plain functions that always deal in codewords.
pub(super) struct Entry {
    pub(super) name: &'static str,
    precedence: u8,
    offer: fn(&Definition) -> Result<Applicable<Offer>>,
    build: fn(&Arc<Definition>) -> Result<AnyPrepared>,
}

impl Entry {
    pub(super) fn of<M: Method>() -> Self {
        Self {
            name: M::NAME,
            precedence: M::PRECEDENCE,
            offer: complete_offer::<M>,
            build: |code| Ok(for_width!(code.field(), |k| prepare::<M, _>(code, k)?)),
        }
    }
}

fn complete_offer<M: Method>(code: &Definition) -> Result<Applicable<Offer>> {
    let offer = M::offer(code)?;
    Ok(match M::OUTPUT {
        Output::Values => offer.and_then(|offer| adapters::offer_for_codewords(code, offer)),
        Output::Codewords => offer,
    })
}

fn prepare<M: Method, W: Word>(code: &Arc<Definition>, field: Gf<W>) -> Result<Prepared<W>> {
    let own = M::build(code, &field)?;
    let engine = match M::OUTPUT {
        Output::Values => adapters::engine_for_codewords(code, &field, own)?,
        Output::Codewords => own,
    };
    Ok(Prepared { field, engine })
}

/// What each method says about a code.
pub(crate) fn reports(code: &Definition, options: &EncoderOptions) -> Result<Vec<EncoderReport>> {
    let methods = EncoderKind::ALL
        .iter()
        .filter_map(|&kind| Some((kind, kind.entry()?)));
    let mut methods: Vec<_> = methods.collect();
    methods.sort_by_key(|(_, entry)| entry.precedence);

    let mut reports = Vec::new();
    let mut fastest = None;
    let mut least_time = f64::INFINITY;
    for (kind, entry) in methods {
        let offer = (entry.offer)(code)?;
        if let Ok(offer) = &offer
            && options.total_time(offer.cost) < least_time
        {
            least_time = options.total_time(offer.cost);
            fastest = Some(reports.len());
        }

        let applies = offer.is_ok();
        let reason = match offer {
            Ok(offer) => offer.description,
            Err(reason) => reason,
        };
        reports.push(EncoderReport {
            kind,
            applies,
            chosen: false,
            reason,
        });
    }

    if let Some(fastest) = fastest {
        reports[fastest].chosen = true;
    }
    Ok(reports)
}

/// The method that the options lead to on this code.
pub(crate) fn resolve(code: &Definition, options: &EncoderOptions) -> Result<EncoderKind> {
    if options.kind != EncoderKind::Auto {
        return Ok(options.kind);
    }

    // Where nothing applies, the matrix is past a limit, and its refusal says how to raise that.
    let chosen = reports(code, options)?
        .into_iter()
        .find(|report| report.chosen);
    Ok(chosen.map_or(EncoderKind::Matrix, |report| report.kind))
}

/// Prepares a method that [`resolve`] has returned, if it applies.
pub(crate) fn build(code: &Arc<Definition>, kind: EncoderKind) -> Result<AnyPrepared> {
    let entry = kind.entry().expect("`Auto` has been resolved");
    match (entry.offer)(code)? {
        Ok(_) => (entry.build)(code),
        Err(reason) => Err(Error::inapplicable(kind, reason)),
    }
}

/// Why no method but `matrix` applies to a code that is known by its rows.
const ONLY_A_MATRIX: &str = "the code is known only by its generator matrix";

/// What each method says about a code that is known by its rows.
pub(crate) fn reports_for_rows(rows: &Rows) -> Vec<EncoderReport> {
    let report = |&kind: &EncoderKind| {
        let applies = kind == EncoderKind::Matrix;
        let reason = if applies {
            format!("a {} x {} generator matrix", rows.count(), rows.length())
        } else {
            ONLY_A_MATRIX.to_owned()
        };
        EncoderReport {
            kind,
            applies,
            chosen: applies,
            reason,
        }
    };
    EncoderKind::ALL[1..].iter().map(report).collect()
}

/// Prepares `matrix` for such a code. The rows may be the identity on an information set.
pub(crate) fn build_for_rows(
    rows: &Rows,
    information: Option<&[usize]>,
    kind: EncoderKind,
) -> Result<AnyPrepared> {
    if !matches!(kind, EncoderKind::Auto | EncoderKind::Matrix) {
        return Err(Error::inapplicable(kind, ONLY_A_MATRIX));
    }

    let information = information.map(|positions| Order::Sorted.indices(positions));
    Ok(for_width!(&rows.field(), |field| Prepared {
        engine: match &information {
            Some(indices) => Box::new(ParityEncoder::new(&rows.matrix(&field), indices)),
            None => Box::new(DenseEncoder::new(rows.matrix(&field))),
        },
        field,
    }))
}
