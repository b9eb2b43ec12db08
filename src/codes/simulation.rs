//! Decoding experiments.

use super::decoder::{Candidate, Decoder};
use super::error::{Error, Result};
use super::symbols::Symbols;
use fftower_algebra::Rng;
use rayon::prelude::*;
use std::ops::{Add, Range};

/// The standard normal distribution has 95 % of its mass within this distance of 0.
const Z: f64 = 1.959_963_984_540_054;

/// The outcome of some trials.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, DecoderOptions, Tally};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let decoder = code.decoder(&DecoderOptions::default())?;
///
/// // Four errors are always corrected. Trials can be run in parts, and added up.
/// let tally = decoder.simulate(1, 4, 0..30)? + decoder.simulate(1, 4, 30..100)?;
/// assert_eq!(tally, Tally { trials: 100, successes: 100 });
///
/// let [low, high] = tally.interval();
/// assert!(0.96 < low && high == 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// How many words were sent.
    pub trials: u64,
    /// How often the sent message was among the candidates.
    pub successes: u64,
}

impl Tally {
    /// One trial, in which a decoder has found these candidates for a message.
    pub(super) fn of_one(candidates: &[Candidate], message: &Symbols) -> Self {
        let is_found = candidates.iter().any(|found| found.message == *message);
        Self {
            trials: 1,
            successes: is_found.into(),
        }
    }

    /// Wilson's 95 % confidence interval for the probability of success.
    pub fn interval(&self) -> [f64; 2] {
        let n = self.trials as f64;
        let s = self.successes as f64;
        let variance = if self.trials == 0 {
            0.0
        } else {
            s * (n - s) / n
        };

        let centre = s + Z * Z / 2.0;
        let half_width = Z * (variance + Z * Z / 4.0).sqrt();
        let mut low = (centre - half_width) / (n + Z * Z);
        let mut high = (centre + half_width) / (n + Z * Z);

        // Rounding must not move an end off the rate that was seen.
        if self.successes == 0 {
            low = 0.0;
        }
        if self.successes >= self.trials {
            high = 1.0;
        }
        [low, high]
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            trials: self.trials + other.trials,
            successes: self.successes + other.successes,
        }
    }
}

impl Decoder {
    /// The message and the received word of one trial. They depend on the code, the seed, the
    /// number of errors and the index alone, so trials can be shared out in any way.
    pub fn trial(&self, seed: u64, errors: usize, index: u64) -> Result<(Symbols, Symbols)> {
        let code = self.code();
        let length = code.length();
        if errors > length {
            let message = format!("a word of length {length} cannot have {errors} errors");
            return Err(Error::Parameter(message));
        }

        // Stored simulations depend on this order of the draws.
        let mut rng = Rng::new(seed).fork(errors as u64).fork(index);
        let message = Symbols::random(code.field(), code.dimension(), &mut rng);
        let received = self
            .encoder()
            .encode(&message)?
            .with_errors(errors, &mut rng);
        Ok((message, received))
    }

    /// Runs the trials with these indices, on all threads.
    pub fn simulate(&self, seed: u64, errors: usize, indices: Range<u64>) -> Result<Tally> {
        let tallies = indices
            .into_par_iter()
            .map(|index| self.run_trial(seed, errors, index));
        tallies.try_reduce(Tally::default, |a, b| Ok(a + b))
    }

    fn run_trial(&self, seed: u64, errors: usize, index: u64) -> Result<Tally> {
        self.code().budget().proceed()?;

        let (message, received) = self.trial(seed, errors, index)?;
        Ok(Tally::of_one(&self.decode(&received, &[])?, &message))
    }
}
