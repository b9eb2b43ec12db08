//! The command `simulate`.

use super::journal::{Job, Records, fingerprint};
use super::{MOST_UNITS, plot};
use crate::cli::arguments::{Global, Simulate};
use crate::cli::failure::{Result, bad};
use crate::cli::{load, output};
use fftower::codes::{DecoderKind, Tally};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::path::Path;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SimulationJob {
    input: String,
    pub(super) code: String,
    pub(super) decoder: String,
    /// The radii to mark in a plot, with their names.
    pub(super) radii: Vec<(String, i64)>,
    errors: Vec<usize>,
    trials: u64,
    seed: u64,
    /// The number of units for each number of errors.
    parts: u64,
}

pub(in crate::cli) fn simulate(options: &Simulate, global: &Global) -> Result<()> {
    let (file, program) = (&options.file, load::parse(&options.file.path, global)?);
    let code = file
        .options
        .load(&program, global.budget())?
        .code(file.options.code.as_deref())?;
    let decoder = code.decoder(&options.decoder.options())?;
    let (plan, radius) = (decoder.plan(), decoder.plan().radius.max(0) as usize);
    let ranges = if options.errors.is_empty() {
        vec![(radius.saturating_sub(2), code.length().min(radius + 2))]
    } else {
        options.errors.clone()
    };
    if let Some((_, last)) = ranges.iter().find(|(_, last)| *last > code.length()) {
        return bad(format!(
            "a word of length {} cannot have {last} errors",
            code.length()
        ));
    }
    let errors = ranges
        .into_iter()
        .flat_map(|(first, last)| first..=last)
        .unique()
        .collect_vec();
    let parts = (MOST_UNITS / errors.len() as u64)
        .clamp(1, options.trials.isqrt() * 4)
        .min(options.trials);
    let own = format!(
        "{} radius",
        if plan.kind == DecoderKind::Power {
            "expected"
        } else {
            "guaranteed"
        }
    );
    let job = SimulationJob {
        input: fingerprint(&program, &file.options),
        code: code.to_string(),
        decoder: if plan.kind == DecoderKind::Unique {
            plan.kind.to_string()
        } else {
            format!(
                "{} -s {} -l {}",
                plan.kind, plan.multiplicity, plan.list_size
            )
        },
        radii: vec![
            (
                "half the designed distance".to_owned(),
                (code.designed_distance() - 1).div_euclid(2),
            ),
            (own, plan.radius),
        ],
        errors,
        trials: options.trials,
        seed: options.seed,
        parts,
    };
    let work = |unit: u64| {
        let (errors, part) = (job.errors[(unit / parts) as usize], unit % parts);
        Ok(json!(
            decoder
                .simulate(
                    job.seed,
                    errors,
                    job.trials * part / parts..job.trials * (part + 1) / parts
                )?
                .successes
        ))
    };
    super::run(
        Job::Simulate(job.clone()),
        job.errors.len() as u64 * parts,
        &options.sharing,
        options.plot.as_deref(),
        global,
        work,
    )
}

impl SimulationJob {
    pub(super) fn report(
        &self,
        records: &Records,
        json: bool,
        plot: Option<&Path>,
        global: &Global,
    ) -> Result<()> {
        let tally = |(index, &errors): (usize, &usize)| {
            let own = records
                .iter()
                .filter(|(unit, _)| unit.checked_div(self.parts) == Some(index as u64));
            (
                errors,
                Tally {
                    trials: self.trials,
                    successes: own
                        .filter_map(|(_, successes)| successes.as_u64())
                        .fold(0, u64::saturating_add),
                },
            )
        };
        let tallies = self.errors.iter().enumerate().map(tally).collect_vec();
        let mut documents = Vec::new();
        if let Some(path) = plot {
            let mut content = Vec::new();
            plot::failure_rates(&mut content, self, &tallies)?;
            documents.push(output::Document { path, content });
        }
        let mut content = Vec::new();
        let out: &mut dyn std::io::Write = &mut content;
        if !json {
            writeln!(
                out,
                "{}, decoder {}, seed {}\nerrors    trials successes  rate and its 95% interval",
                self.code, self.decoder, self.seed
            )?;
        }
        for (errors, tally @ Tally { trials, successes }) in &tallies {
            let ([low, high], rate) = (tally.interval(), *successes as f64 / *trials as f64);
            match json {
                true => writeln!(
                    out,
                    "{}",
                    json!({"errors": errors, "trials": trials, "successes": successes, "rate": rate, "interval": [low, high]})
                )?,
                false => writeln!(
                    out,
                    "{errors:>6} {trials:>9} {successes:>9}  {:>6.2}% [{:.2}%, {:.2}%]",
                    100.0 * rate,
                    100.0 * low,
                    100.0 * high
                )?,
            }
        }
        let path = global.output_path();
        documents.push(output::Document { path, content });
        output::write_together(&documents)
    }
}
