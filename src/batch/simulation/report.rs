//! What a simulation has counted.

use crate::batch::job::SimulationJob;
use crate::batch::journal::{Records, to_json};
use crate::batch::{Error, Result};
use crate::codes::Tally;
use crate::draw::FailurePlot;
use serde::Serialize;
use std::io::{self, Write};

/// How often a decoder found the message, for each number of errors.
///
/// ```
/// # use fftower::batch::{Input, Simulation, SimulationOptions};
/// # let input = Input::from_text(
/// #     "field K = GF(7)
/// #      curve F = K(x)
/// #      code C = evaluation(2*infinity(F))",
/// # )?;
/// let options = SimulationOptions::default().with_errors(2..=2).with_trials(20);
/// let report = Simulation::new(&input, &options)?.run(|_, _| {})?;
///
/// let mut json = Vec::new();
/// report.write_json(&mut json)?;
/// assert!(json.starts_with(br#"{"errors":2,"trials":20,"successes":20,"rate":1.0,"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SimulationReport {
    /// The code, as it prints.
    pub code: String,
    /// The decoder, with its flags on the command line.
    pub decoder: String,
    /// The seed of the messages and the errors.
    pub seed: u64,
    /// What theory says about the decoder, to compare the rows with.
    pub radii: Vec<Radius>,
    /// One for each number of errors, in the order in which they were asked for.
    pub rows: Vec<Trials>,
}

/// A number of errors that theory singles out.
///
/// ```
/// # use fftower::batch::{Input, Simulation, SimulationOptions};
/// # let input = Input::from_text(
/// #     "field K = GF(7)
/// #      curve F = K(x)
/// #      code C = evaluation(2*infinity(F))",
/// # )?;
/// # let options = SimulationOptions::default().with_trials(1);
/// let radius = &Simulation::new(&input, &options)?.run(|_, _| {})?.radii[0];
/// assert_eq!((radius.name.as_str(), radius.errors), ("half the designed distance", 2));
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Radius {
    /// What it is, such as "guaranteed radius".
    pub name: String,
    /// Its value, which is negative where not even a clean word is covered.
    pub errors: i64,
}

/// The trials with one number of errors.
///
/// ```
/// # use fftower::batch::{Input, Simulation, SimulationOptions};
/// # let input = Input::from_text(
/// #     "field K = GF(7)
/// #      curve F = K(x)
/// #      code C = evaluation(2*infinity(F))",
/// # )?;
/// let options = SimulationOptions::default().with_errors(1..=1).with_trials(5);
/// let row = Simulation::new(&input, &options)?.run(|_, _| {})?.rows[0];
/// assert_eq!((row.errors, row.rate()), (1, 1.0));
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trials {
    /// The number of errors in each word.
    pub errors: usize,
    /// How many words were sent, and how many were decoded.
    pub tally: Tally,
}

impl Trials {
    /// The share of the words whose message was found.
    pub fn rate(&self) -> f64 {
        self.tally.successes as f64 / self.tally.trials as f64
    }
}

/// A row as a line of JSON.
#[derive(Serialize)]
struct JsonRow {
    errors: usize,
    trials: u64,
    successes: u64,
    rate: f64,
    interval: [f64; 2],
}

/// The tally of each row, from the successes in its units.
pub(in crate::batch) fn add_up_rows(
    records: &Records,
    rows: usize,
    units_per_row: u64,
    trials: u64,
) -> Result<Vec<Tally>> {
    let successes = 0;
    let mut tallies = vec![Tally { trials, successes }; rows];

    for (&unit, result) in records {
        let index = unit.checked_div(units_per_row);
        let tally = index.and_then(|index| tallies.get_mut(index as usize));
        match (tally, serde_json::from_str::<u64>(result.get())) {
            (Some(tally), Ok(successes)) if successes <= trials - tally.successes => {
                tally.successes += successes;
            }
            _ => return Err(Error::UnreadableUnit(unit)),
        }
    }
    Ok(tallies)
}

impl SimulationReport {
    pub(in crate::batch) fn new(job: &SimulationJob, records: &Records) -> Result<Self> {
        let tallies = add_up_rows(records, job.errors.len(), job.units_per_row, job.trials)?;
        let rows = job.errors.iter().zip(tallies);
        let rows = rows
            .map(|(&errors, tally)| Trials { errors, tally })
            .collect();

        let radii = job.radii.iter().cloned();
        Ok(Self {
            code: job.code.clone(),
            decoder: job.decoder.clone(),
            seed: job.seed,
            radii: radii
                .map(|(name, errors)| Radius { name, errors })
                .collect(),
            rows,
        })
    }

    /// The failure rates against the number of errors, with the radii marked.
    pub fn plot(&self) -> FailurePlot {
        let decoder = format!("decoder {}", self.decoder);
        let tallies = self.rows.iter().map(|row| (row.errors, row.tally));

        let mut plot = FailurePlot::new(&self.code).with_decoder(&decoder, tallies);
        for radius in &self.radii {
            plot = plot.with_radius(&radius.name, radius.errors);
        }
        plot
    }

    /// Writes a table, with Wilson's interval for each rate.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "{}, decoder {}, seed {}",
            self.code, self.decoder, self.seed
        )?;
        writeln!(out, "errors    trials successes  rate and its 95% interval")?;

        for row in &self.rows {
            let Tally { trials, successes } = row.tally;
            write!(out, "{:>6} {trials:>9} {successes:>9}", row.errors)?;

            let percent = 100.0 * row.rate();
            let [low, high] = row.tally.interval().map(|rate| 100.0 * rate);
            writeln!(out, "  {percent:>6.2}% [{low:.2}%, {high:.2}%]")?;
        }
        Ok(())
    }

    /// Writes a line of JSON for each row.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        for row in &self.rows {
            let line = JsonRow {
                errors: row.errors,
                trials: row.tally.trials,
                successes: row.tally.successes,
                rate: row.rate(),
                interval: row.tally.interval(),
            };
            writeln!(out, "{}", to_json(&line))?;
        }
        Ok(())
    }
}
