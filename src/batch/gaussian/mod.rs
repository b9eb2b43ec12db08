//! How often some decoders find the message on the Gaussian channel.
//!
//! The report has a row for each decoder and each ratio Eb/N0, and the trials of each row are cut
//! into equally many units.

mod report;

pub use report::{GaussianCurve, GaussianReport};

use super::input::{Input, Warnings};
use super::job::{GaussianJob, Job, piece};
use super::journal::{Header, Part, to_raw_json};
use super::simulation::{check_trials, flags_for, units_per_row};
use super::task::{Task, Work};
use super::{Error, Result};
use crate::codes::{Decoder, DecoderOptions, Snr};
use itertools::Itertools;
use serde_json::value::RawValue;

/// What to simulate on the Gaussian channel. [`GaussianSimulation`] has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GaussianOptions {
    /// The decoders. They all get the same words.
    pub decoders: Vec<DecoderOptions>,
    /// The ratios Eb/N0.
    pub snrs: Vec<Snr>,
    /// The number of words for each ratio, from 1 to 2^40.
    pub trials: u64,
    /// The seed of the messages and the noise.
    pub seed: u64,
}

impl GaussianOptions {
    /// The options for 1000 words at each ratio, with the seed 0.
    pub fn new(decoders: Vec<DecoderOptions>, snrs: Vec<Snr>) -> Self {
        Self {
            decoders,
            snrs,
            trials: 1000,
            seed: 0,
        }
    }

    /// These options with another number of trials.
    #[must_use]
    pub fn with_trials(self, trials: u64) -> Self {
        Self { trials, ..self }
    }

    /// These options with another seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

/// An experiment that sends random messages through Gaussian noise and some decoders.
///
/// ```
/// use fftower::batch::{GaussianOptions, GaussianSimulation, Input};
/// use fftower::codes::{DecoderOptions, Snr};
///
/// let input = Input::from_text("field K = GF(8)\ncurve F = K(x)\ncode C = evaluation(infinity(F))")?;
/// let options = GaussianOptions::new(vec![DecoderOptions::default()], vec![Snr::from_decibels(20.0)?]);
/// let report = GaussianSimulation::new(&input, &options.with_trials(20))?.run(|_, _| {})?;
///
/// assert_eq!(report.curves[0].tallies[0].successes, 20);
/// # Ok::<(), fftower::batch::Error>(())
/// ```
pub struct GaussianSimulation {
    input: Input,
    decoders: Vec<Decoder>,
    snrs: Vec<Snr>,
    job: GaussianJob,
}

impl GaussianSimulation {
    /// Builds the code and its decoders.
    pub fn new(input: &Input, options: &GaussianOptions) -> Result<Self> {
        check_trials(options.trials)?;
        let snrs = options.snrs.iter().copied().unique().collect_vec();
        if snrs.is_empty() || options.decoders.is_empty() {
            return Err(Error::NoCurveToSimulate);
        }

        let code = input.load_code()?;
        let mut decoders: Vec<Decoder> = Vec::new();
        for decoder in &options.decoders {
            let decoder = code.decoder(decoder)?;
            if decoders.iter().all(|other| other.plan() != decoder.plan()) {
                decoders.push(decoder);
            }
        }

        // A code that the channel cannot carry is refused here, and not in a unit.
        decoders[0].gaussian_trial(options.seed, snrs[0], 0)?;

        let rows = (decoders.len() * snrs.len()) as u64;
        let job = GaussianJob {
            input: input.fingerprint(),
            code: code.to_string(),
            decoders: decoders.iter().map(|d| flags_for(d.plan())).collect(),
            snrs: snrs.iter().map(|snr| snr.thousandths()).collect(),
            trials: options.trials,
            seed: options.seed,
            units_per_row: units_per_row(rows, options.trials),
        };
        Ok(Self {
            input: input.clone(),
            decoders,
            snrs,
            job,
        })
    }

    /// Runs the whole simulation. `progress` is as for [`Task::run`].
    pub fn run(&self, progress: impl FnMut(u64, u64) + Send) -> Result<GaussianReport> {
        let shard = self.task(Part::WHOLE).run(progress)?;
        GaussianReport::new(&self.job, &shard.records)
    }

    /// One part of the simulation.
    pub fn task(&self, part: Part) -> Task<'_> {
        let units = (self.decoders.len() * self.snrs.len()) as u64 * self.job.units_per_row;
        let header = Header::new(Job::Awgn(self.job.clone()), units, part);
        Task::new(self, &self.input, header)
    }
}

impl Work for GaussianSimulation {
    /// The result is the number of successes.
    fn run_unit(&self, unit: u64, _: &mut Warnings) -> Result<Box<RawValue>> {
        let job = &self.job;
        let row = (unit / job.units_per_row) as usize;
        let decoder = &self.decoders[row / self.snrs.len()];
        let snr = self.snrs[row % self.snrs.len()];
        let trials = piece(job.trials, job.units_per_row, unit % job.units_per_row);

        let tally = decoder.simulate_gaussian(job.seed, snr, trials)?;
        Ok(to_raw_json(&tally.successes))
    }

    /// A limit stops a simulation, and so changes no result.
    fn can_reuse(&self, _: &RawValue) -> bool {
        true
    }
}

impl std::fmt::Debug for GaussianSimulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("GaussianSimulation")
            .field(&self.job)
            .finish()
    }
}
