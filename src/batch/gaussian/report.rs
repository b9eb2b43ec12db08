//! What a simulation on the Gaussian channel has counted.

use crate::batch::Result;
use crate::batch::job::GaussianJob;
use crate::batch::journal::{Records, to_json};
use crate::batch::simulation::add_up_rows;
use crate::codes::{Snr, Tally};
use crate::draw::SnrPlot;
use serde::Serialize;
use serde_json::value::RawValue;
use std::io::{self, Write};

/// How often each decoder found the message, at each ratio Eb/N0.
/// [`GaussianSimulation`](super::GaussianSimulation) has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GaussianReport {
    /// The code, as it prints.
    pub code: String,
    /// The seed of the messages and the noise.
    pub seed: u64,
    /// The ratios, in the order in which they were asked for.
    pub snrs: Vec<Snr>,
    /// One for each decoder.
    pub curves: Vec<GaussianCurve>,
}

/// The trials of one decoder in a [`GaussianReport`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GaussianCurve {
    /// The decoder, with its flags on the command line.
    pub decoder: String,
    /// One for each ratio.
    pub tallies: Vec<Tally>,
}

/// A row as a line of JSON.
#[derive(Serialize)]
struct JsonRow<'a> {
    /// As it prints, so that a whole number has no point.
    snr: Box<RawValue>,
    trials: u64,
    successes: u64,
    rate: f64,
    interval: [f64; 2],
    decoder: &'a str,
}

impl GaussianReport {
    pub(in crate::batch) fn new(job: &GaussianJob, records: &Records) -> Result<Self> {
        let mut snrs = Vec::new();
        for &thousandths in &job.snrs {
            snrs.push(Snr::from_decibels(f64::from(thousandths) / 1000.0)?);
        }

        let rows = job.decoders.len() * snrs.len();
        let mut tallies = add_up_rows(records, rows, job.units_per_row, job.trials)?.into_iter();
        let curves = job.decoders.iter().map(|decoder| GaussianCurve {
            decoder: decoder.clone(),
            tallies: tallies.by_ref().take(snrs.len()).collect(),
        });

        Ok(Self {
            code: job.code.clone(),
            seed: job.seed,
            curves: curves.collect(),
            snrs,
        })
    }

    /// The frame error rates against Eb/N0, with a curve for each decoder.
    pub fn plot(&self) -> SnrPlot {
        let mut plot = SnrPlot::new(&self.code);
        for curve in &self.curves {
            let snrs = self.snrs.iter().copied();
            let tallies = snrs.zip(curve.tallies.iter().copied());
            plot = plot.with_decoder(&format!("decoder {}", curve.decoder), tallies);
        }
        plot
    }

    /// Writes a table for each decoder, with Wilson's interval for each frame error rate.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for GaussianCurve { decoder, tallies } in &self.curves {
            writeln!(out, "{}, decoder {decoder}, seed {}", self.code, self.seed)?;
            writeln!(
                out,
                " Eb/N0    trials successes  frame error rate and its 95% interval"
            )?;

            for (snr, &Tally { trials, successes }) in self.snrs.iter().zip(tallies) {
                let failures = Tally {
                    trials,
                    successes: trials - successes,
                };
                let rate = failures.successes as f64 / trials as f64;
                let [low, high] = failures.interval();

                write!(out, "{snr:>6} {trials:>9} {successes:>9}")?;
                writeln!(out, "  {rate:.2e} [{low:.2e}, {high:.2e}]")?;
            }
        }
        Ok(())
    }

    /// Writes a line of JSON for each decoder and each ratio. The rate is that of the successes.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        for GaussianCurve { decoder, tallies } in &self.curves {
            for (snr, tally) in self.snrs.iter().zip(tallies) {
                let line = JsonRow {
                    snr: RawValue::from_string(snr.to_string())?,
                    trials: tally.trials,
                    successes: tally.successes,
                    rate: tally.successes as f64 / tally.trials as f64,
                    interval: tally.interval(),
                    decoder,
                };
                writeln!(out, "{}", to_json(&line))?;
            }
        }
        Ok(())
    }
}
