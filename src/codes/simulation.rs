//! Decoding experiments.

use super::{Decoder, Error, Result, Symbols};
use fftower_algebra::Rng;
use rayon::prelude::*;

/// The outcome of some trials.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// How many words were sent.
    pub trials: u64,
    /// How often the sent message was among the candidates.
    pub successes: u64,
}

impl Tally {
    /// Wilson's 95 % confidence interval for the probability of success.
    pub fn interval(&self) -> [f64; 2] {
        const Z: f64 = 1.959_963_984_540_054;
        let (n, s) = (self.trials as f64, self.successes as f64);
        let spread = if self.trials == 0 {
            0.0
        } else {
            s * (n - s) / n
        };
        let (centre, radius) = (s + Z * Z / 2.0, Z * (spread + Z * Z / 4.0).sqrt());
        let [low, high] = [centre - radius, centre + radius].map(|end| end / (n + Z * Z));
        // Rounding must not move an end off the rate that was seen.
        [
            if self.successes == 0 { 0.0 } else { low },
            if self.successes >= self.trials {
                1.0
            } else {
                high
            },
        ]
    }
}

impl std::ops::Add for Tally {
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
        if errors > code.length() {
            return Err(Error::Parameter(format!(
                "a word of length {} cannot have {errors} errors",
                code.length()
            )));
        }
        let mut rng = Rng::new(seed).fork(errors as u64).fork(index);
        let message = Symbols::random(code.field(), code.dimension(), &mut rng);
        let word = self
            .encoder()
            .encode(&message)?
            .with_errors(errors, &mut rng);
        Ok((message, word))
    }

    /// Runs the trials with these indices, on all threads.
    pub fn simulate(
        &self,
        seed: u64,
        errors: usize,
        indices: std::ops::Range<u64>,
    ) -> Result<Tally> {
        let run = |index: u64| {
            self.code().curve().budget().proceed()?;
            let (message, word) = self.trial(seed, errors, index)?;
            Ok(Tally {
                trials: 1,
                successes: self
                    .decode(&word, &[])?
                    .iter()
                    .any(|found| found.message == message)
                    .into(),
            })
        };
        indices
            .into_par_iter()
            .map(run)
            .try_reduce(Tally::default, |a, b| Ok(a + b))
    }
}
