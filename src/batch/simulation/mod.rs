//! How often a decoder finds the message.
//!
//! The report has a row for each number of errors, and the trials of each row are cut into equally
//! many units. A trial depends on the seed, the number of errors and its index alone.

mod report;

pub(super) use report::add_up_rows;
pub use report::{Radius, SimulationReport, Trials};

use super::input::{Input, Warnings};
use super::job::{Job, MOST_UNITS, SimulationJob, piece};
use super::journal::{Header, Part, to_raw_json};
use super::task::{Task, Work};
use super::{Error, Result};
use crate::codes::{Decoder, DecoderKind, DecoderOptions, DecoderPlan};
use itertools::Itertools;
use serde_json::value::RawValue;
use std::ops::RangeInclusive;

const MOST_TRIALS: u64 = 1 << 40;

/// By default the errors run from this far below the decoder's radius to this far above it.
const AROUND_RADIUS: usize = 2;

/// What to simulate.
///
/// ```
/// use fftower::batch::SimulationOptions;
///
/// let options = SimulationOptions::default().with_errors(20..=20).with_errors(25..=27);
/// assert_eq!(options.errors, [20..=20, 25..=27]);
/// assert_eq!(options.trials, 1000);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SimulationOptions {
    /// The decoder.
    pub decoder: DecoderOptions,
    /// The numbers of errors. With none, those within 2 of the decoder's radius are taken.
    pub errors: Vec<RangeInclusive<usize>>,
    /// The number of words for each number of errors, from 1 to 2^40.
    pub trials: u64,
    /// The seed of the messages and the errors.
    pub seed: u64,
}

impl Default for SimulationOptions {
    fn default() -> Self {
        Self {
            decoder: DecoderOptions::default(),
            errors: Vec::new(),
            trials: 1000,
            seed: 0,
        }
    }
}

impl SimulationOptions {
    /// These options with another decoder.
    #[must_use]
    pub fn with_decoder(self, decoder: DecoderOptions) -> Self {
        Self { decoder, ..self }
    }

    /// These options with more numbers of errors.
    #[must_use]
    pub fn with_errors(mut self, errors: RangeInclusive<usize>) -> Self {
        self.errors.push(errors);
        self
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

/// An experiment that sends random messages with random errors through a decoder.
///
/// ```
/// use fftower::batch::{Input, Simulation, SimulationOptions};
///
/// let input = Input::from_text(
///     "field K = GF(7)
///      curve F = K(x)
///      code C = evaluation(2*infinity(F))",
/// )?;
/// let options = SimulationOptions::default().with_errors(2..=3).with_trials(20);
/// let report = Simulation::new(&input, &options)?.run(|_, _| {})?;
///
/// // This [7, 3, 5] code corrects two errors, and never three.
/// assert_eq!(report.rows[0].tally.successes, 20);
/// assert_eq!(report.rows[1].tally.successes, 0);
/// # Ok::<(), fftower::batch::Error>(())
/// ```
pub struct Simulation {
    input: Input,
    decoder: Decoder,
    job: SimulationJob,
}

impl Simulation {
    /// Builds the code and its decoder.
    pub fn new(input: &Input, options: &SimulationOptions) -> Result<Self> {
        check_trials(options.trials)?;

        let code = input.load_code()?;
        let decoder = code.decoder(&options.decoder)?;
        let errors = numbers_of_errors(&options.errors, &decoder)?;

        let job = SimulationJob {
            input: input.fingerprint(),
            code: code.to_string(),
            decoder: flags_for(decoder.plan()),
            radii: radii(&decoder),
            units_per_row: units_per_row(errors.len() as u64, options.trials),
            errors,
            trials: options.trials,
            seed: options.seed,
        };
        Ok(Self {
            input: input.clone(),
            decoder,
            job,
        })
    }

    /// The decoder on trial.
    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// Runs the whole simulation. `progress` is as for [`Task::run`].
    pub fn run(&self, progress: impl FnMut(u64, u64) + Send) -> Result<SimulationReport> {
        let shard = self.task(Part::WHOLE).run(progress)?;
        SimulationReport::new(&self.job, &shard.records)
    }

    /// One part of the simulation.
    pub fn task(&self, part: Part) -> Task<'_> {
        let units = self.job.errors.len() as u64 * self.job.units_per_row;
        let header = Header::new(Job::Simulate(self.job.clone()), units, part);
        Task::new(self, &self.input, header)
    }
}

impl Work for Simulation {
    /// The result is the number of successes.
    fn run_unit(&self, unit: u64, _: &mut Warnings) -> Result<Box<RawValue>> {
        let job = &self.job;
        let errors = job.errors[(unit / job.units_per_row) as usize];
        let trials = piece(job.trials, job.units_per_row, unit % job.units_per_row);

        let tally = self.decoder.simulate(job.seed, errors, trials)?;
        Ok(to_raw_json(&tally.successes))
    }

    /// A limit stops a simulation, and so changes no result.
    fn can_reuse(&self, _: &RawValue) -> bool {
        true
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Simulation").field(&self.job).finish()
    }
}

pub(super) fn check_trials(trials: u64) -> Result<()> {
    if !(1..=MOST_TRIALS).contains(&trials) {
        return Err(Error::Trials(trials));
    }
    Ok(())
}

/// The numbers in the ranges, in the order given, and each once.
fn numbers_of_errors(ranges: &[RangeInclusive<usize>], decoder: &Decoder) -> Result<Vec<usize>> {
    let length = decoder.code().length();
    if ranges.is_empty() {
        let radius = decoder.plan().radius.max(0) as usize;
        let fewest = radius.saturating_sub(AROUND_RADIUS);
        let most = length.min(radius + AROUND_RADIUS);
        return Ok((fewest..=most).collect());
    }

    if let Some(range) = ranges.iter().find(|range| *range.end() > length) {
        let errors = *range.end();
        return Err(Error::TooManyErrors { length, errors });
    }

    let numbers = ranges.iter().cloned().flatten().unique().collect_vec();
    if numbers.is_empty() {
        return Err(Error::NothingToSimulate);
    }
    Ok(numbers)
}

/// About 4·√trials. Shards of format 1 merge only if all cut the work in this way.
pub(super) fn units_per_row(rows: u64, trials: u64) -> u64 {
    let wanted = trials.min(4 * trials.isqrt());
    (MOST_UNITS / rows).clamp(1, wanted)
}

/// The decoder as it is asked for on the command line.
pub(super) fn flags_for(plan: &DecoderPlan) -> String {
    if plan.kind == DecoderKind::Unique {
        plan.kind.to_string()
    } else if plan.kind == DecoderKind::OrderedStatistics {
        format!("{} --order {}", plan.kind, plan.order)
    } else {
        format!(
            "{} -s {} -l {}",
            plan.kind, plan.multiplicity, plan.list_size
        )
    }
}

fn radii(decoder: &Decoder) -> Vec<(String, i64)> {
    let half_distance = (decoder.code().designed_distance() - 1).div_euclid(2);

    let plan = decoder.plan();
    let promise = if plan.kind == DecoderKind::Power {
        "expected radius"
    } else {
        "guaranteed radius"
    };

    vec![
        ("half the designed distance".to_owned(), half_distance),
        (promise.to_owned(), plan.radius),
    ]
}

#[cfg(test)]
mod tests {
    use super::units_per_row;

    #[test]
    fn trials_are_cut_as_in_format_1() {
        assert_eq!(units_per_row(2, 100), 40);
        assert_eq!(units_per_row(2, 3), 3);
        assert_eq!(units_per_row(4, 1 << 40), 1 << 12);
        assert_eq!(units_per_row(1 << 20, 100), 1);
    }
}
