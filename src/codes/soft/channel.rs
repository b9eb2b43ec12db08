//! The channel with additive white Gaussian noise, for codes of characteristic 2.
//!
//! A symbol is sent as its bits, the lowest first, with +1 for 0 and -1 for 1. At the rate R = k/n,
//! the noise has the variance 1 / (2·R·Eb/N0). The sign of what arrives is the hard decision. Its
//! size is proportional to the log-likelihood ratio, and so serves as the reliability.

use super::noise::{exponential, normal_pair};
use super::reliabilities::Reliabilities;
use crate::codes::code::Code;
use crate::codes::decode::DecoderKind;
use crate::codes::decoder::Decoder;
use crate::codes::error::{Error, Result};
use crate::codes::simulation::Tally;
use crate::codes::symbols::Symbols;
use fftower_algebra::{Field, FiniteField, Rng};
use rayon::prelude::*;
use std::f64::consts::LN_10;
use std::fmt;
use std::ops::Range;

/// A ratio is a whole number of these parts of a decibel.
const STEPS_PER_DECIBEL: f64 = 1000.0;
const MOST_DECIBELS: f64 = 100.0;

/// The ratio Eb/N0 of the energy for a bit of the message to the density of the noise. It prints
/// in decibels.
///
/// ```
/// use fftower::codes::Snr;
///
/// assert_eq!(Snr::from_decibels(0.1 + 0.2)?.to_string(), "0.3");
/// # Ok::<(), fftower::codes::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Snr(i32);

impl Snr {
    /// The ratio of so many decibels, from -100 to 100, rounded to three places.
    pub fn from_decibels(decibels: f64) -> Result<Self> {
        if !(-MOST_DECIBELS..=MOST_DECIBELS).contains(&decibels) {
            let message = format!("Eb/N0 must be between -100 and 100 dB, not {decibels}");
            return Err(Error::Parameter(message));
        }
        Ok(Self((decibels * STEPS_PER_DECIBEL).round() as i32))
    }

    /// The ratio in decibels.
    pub fn decibels(self) -> f64 {
        f64::from(self.0) / STEPS_PER_DECIBEL
    }

    /// The ratio in thousandths of a decibel, which is exact.
    pub fn thousandths(self) -> i32 {
        self.0
    }

    /// The standard deviation of the noise for a code.
    fn deviation(self, code: &Code) -> f64 {
        let rate = code.dimension() as f64 / code.length() as f64;
        let ratio = exponential(self.decibels() / 10.0 * LN_10);
        (0.5 / (rate * ratio)).sqrt()
    }
}

impl fmt::Display for Snr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decibels().fmt(f)
    }
}

/// A message, and what arrives of its codeword. [`Decoder::simulate_gaussian`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GaussianTrial {
    /// What was sent.
    pub message: Symbols,
    /// The hard decisions.
    pub word: Symbols,
    /// One for each bit.
    pub reliabilities: Reliabilities,
}

/// Experiments on the Gaussian channel.
impl Decoder {
    /// One trial. It depends on the code, the seed, the ratio and the index alone, so all decoders
    /// meet the same noise.
    pub fn gaussian_trial(&self, seed: u64, snr: Snr, index: u64) -> Result<GaussianTrial> {
        let code = self.code();
        let field = code.field();
        if field.characteristic() != 2 {
            let reason = format!("it sends bits, and {field} is not of characteristic 2");
            return Err(Error::inapplicable("awgn", reason));
        }

        // Stored simulations depend on this order of the draws.
        let mut rng = Rng::new(seed).fork(i64::from(snr.0) as u64).fork(index);
        let message = Symbols::random(field, code.dimension(), &mut rng);
        let mut noise = std::iter::repeat_with(|| normal_pair(&mut rng)).flatten();
        let deviation = snr.deviation(code);

        let mut word = Symbols::with_capacity(field, code.length());
        let mut sizes = Vec::new();
        for sent in self.encoder().encode(&message)?.iter() {
            let mut decided = 0;
            for (bit, noise) in (0..field.absolute_degree()).zip(&mut noise) {
                let signal = if sent >> bit & 1 == 0 { 1.0 } else { -1.0 };
                let received = signal + deviation * noise;
                decided |= u64::from(received < 0.0) << bit;
                sizes.push(received.abs());
            }
            word.push(decided)?;
        }

        Ok(GaussianTrial {
            message,
            word,
            reliabilities: Reliabilities::new(code, sizes)?,
        })
    }

    /// Runs the trials with these indices, on all threads. Only `osd` gets the reliabilities.
    ///
    /// ```
    /// use fftower::codes::{DecoderKind, DecoderOptions, Snr};
    /// use fftower::lang::Interpreter;
    ///
    /// let text = "field K = GF(16)\ncurve F = K(x)\ncode C = evaluation(9*infinity(F))";
    /// let code = Interpreter::from_text(text)?.code(None)?;
    /// let successes = |kind| {
    ///     let decoder = code.decoder(&DecoderOptions::new(kind))?;
    ///     decoder.simulate_gaussian(1, Snr::from_decibels(3.0)?, 0..50).map(|tally| tally.successes)
    /// };
    /// assert!(successes(DecoderKind::OrderedStatistics)? > successes(DecoderKind::Unique)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn simulate_gaussian(&self, seed: u64, snr: Snr, indices: Range<u64>) -> Result<Tally> {
        let tallies = indices.into_par_iter().map(|index| {
            self.code().budget().proceed()?;
            let trial = self.gaussian_trial(seed, snr, index)?;

            let candidates = if self.plan().kind == DecoderKind::OrderedStatistics {
                vec![self.decode_soft(&trial.word, &trial.reliabilities)?]
            } else {
                self.decode(&trial.word, &[])?
            };
            Ok(Tally::of_one(&candidates, &trial.message))
        });
        tallies.try_reduce(Tally::default, |a, b| Ok(a + b))
    }
}
