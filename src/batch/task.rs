//! Running the units of one part on all threads, and keeping a checkpoint of them.

use super::input::{Input, Warnings};
use super::journal::{self, Header, Journal, Records};
use super::shard::Shard;
use super::{Error, Result};
use rayon::prelude::*;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

/// Work in numbered units.
pub(super) trait Work: Sync {
    /// The result of one unit, as the JSON that a shard stores.
    fn run_unit(&self, unit: u64, warnings: &mut Warnings) -> Result<Box<RawValue>>;

    /// Whether a stored result is sure to be what this run would find, whatever its limits.
    fn can_reuse(&self, result: &RawValue) -> bool;

    /// Hears of a result from a checkpoint, which may save work in later units.
    fn take_over(&self, _unit: u64, _result: &RawValue) {}

    /// Removes from the finished results whatever depends on the order in which units have ended.
    fn settle(&self, _records: &mut Records) {}
}

/// One part of a search or a simulation, ready to run.
///
/// ```
/// use fftower::batch::{Input, Part, Search, SearchOptions};
///
/// let input = Input::from_text("param n = 0")?;
/// let search = Search::new(&input, &SearchOptions::default().varying("n", "1..9"))?;
///
/// let first = search.task(Part::WHOLE);
/// let mut checkpoint = Vec::new();
/// first.write_checkpoint(&mut checkpoint)?;
/// let shard = first.run_with_checkpoint(&mut checkpoint, |_, _| {})?;
///
/// // Had that run been stopped in its last line, another would do only the missing unit.
/// let mut second = search.task(Part::WHOLE);
/// second.resume("checkpoint", &checkpoint[..checkpoint.len() - 5])?;
/// assert_eq!((second.units_done(), second.units()), (8, 9));
/// assert_eq!(second.run(|_, _| {})?.to_string(), shard.to_string());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Task<'a> {
    work: &'a dyn Work,
    input: &'a Input,
    header: Header,
    done: Records,
}

impl<'a> Task<'a> {
    pub(super) fn new(work: &'a dyn Work, input: &'a Input, header: Header) -> Self {
        Self {
            work,
            input,
            header,
            done: Records::new(),
        }
    }

    /// This task with a note in its shard that `fftower merge` shall print JSON.
    #[must_use]
    pub fn asking_for_json(mut self) -> Self {
        self.header.json = true;
        self
    }

    /// The number of units in this part.
    pub fn units(&self) -> u64 {
        self.header.own_units().count() as u64
    }

    /// How many of them have been taken from a checkpoint.
    pub fn units_done(&self) -> u64 {
        self.done.len() as u64
    }

    /// Takes over the finished units of a checkpoint of the same task. A unit is done again if its
    /// line is cut off, or if it skipped a curve that was past a limit. Errors call the text
    /// `name`.
    pub fn resume(&mut self, name: &str, checkpoint: impl AsRef<[u8]>) -> Result<()> {
        let mut journal = Journal::parse(name, checkpoint.as_ref())?;
        let is_same_part = journal.header.part() == self.header.part();
        if !is_same_part || !journal.header.is_of_same_run(&self.header) {
            return Err(Error::OtherCheckpoint(name.to_owned()));
        }

        for unit in self.header.own_units() {
            if let Some(result) = journal.records.remove(&unit)
                && self.work.can_reuse(&result)
            {
                self.work.take_over(unit, &result);
                self.done.insert(unit, result);
            }
        }
        Ok(())
    }

    /// Writes a checkpoint of what is done so far, for [`Self::run_with_checkpoint`] to add to.
    pub fn write_checkpoint(&self, out: &mut dyn Write) -> io::Result<()> {
        for line in journal::checkpoint_lines(&self.header, &self.done) {
            writeln!(out, "{line}")?;
        }
        Ok(())
    }

    /// Runs the units that are not done, on all threads. `progress` is told how many of those have
    /// ended, and how many there are. If some fail, the error is that of the first, on any machine.
    pub fn run(self, progress: impl FnMut(u64, u64) + Send) -> Result<Shard> {
        self.run_with_checkpoint(&mut io::sink(), progress)
    }

    /// [`Self::run`], which also appends a line to `checkpoint` as soon as a unit is done.
    pub fn run_with_checkpoint(
        self,
        checkpoint: &mut (dyn Write + Send),
        mut progress: impl FnMut(u64, u64) + Send,
    ) -> Result<Shard> {
        self.run_pending(checkpoint, &mut progress)
    }

    fn run_pending(
        mut self,
        checkpoint: &mut (dyn Write + Send),
        progress: &mut (dyn FnMut(u64, u64) + Send),
    ) -> Result<Shard> {
        let units = self.header.own_units();
        let pending: Vec<u64> = units.filter(|unit| !self.done.contains_key(unit)).collect();
        progress(0, pending.len() as u64);

        let collector = Mutex::new(Collector {
            input: self.input,
            checkpoint,
            progress,
            pending: &pending,
            waiting: BTreeMap::new(),
            accepted: Records::new(),
            ended: 0,
            first_failed_unit: u64::MAX,
            error: None,
        });
        let lock = || collector.lock().unwrap_or_else(PoisonError::into_inner);

        // `par_bridge` hands the units out in order, so a failure soon stops the run.
        pending.iter().par_bridge().for_each(|&unit| {
            let is_needed = unit < lock().first_failed_unit;
            if is_needed {
                let mut warnings = Warnings::default();
                let result = self.work.run_unit(unit, &mut warnings);
                lock().receive(unit, Outcome { result, warnings });
            }
        });

        let mut collector = lock();
        if let Some(error) = collector.error.take() {
            return Err(error);
        }
        self.done.append(&mut collector.accepted);
        self.work.settle(&mut self.done);

        Ok(Shard {
            name: format!("shard {}", self.header.part()),
            header: self.header,
            records: self.done,
        })
    }
}

impl std::fmt::Debug for Task<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Task")
            .field("header", &self.header)
            .field("units_done", &self.units_done())
            .finish_non_exhaustive()
    }
}

/// What one unit gave.
struct Outcome {
    result: Result<Box<RawValue>>,
    warnings: Warnings,
}

/// Receives units in the order in which threads end them, and accepts them in the order of their
/// numbers. That makes the warnings and the error those of a single thread.
struct Collector<'a> {
    input: &'a Input,
    checkpoint: &'a mut (dyn Write + Send),
    progress: &'a mut (dyn FnMut(u64, u64) + Send),
    /// The units to run, in order.
    pending: &'a [u64],
    /// The units that have ended before an earlier one.
    waiting: BTreeMap<u64, Outcome>,
    accepted: Records,
    ended: u64,
    first_failed_unit: u64,
    /// The error that ended the acceptance.
    error: Option<Error>,
}

impl Collector<'_> {
    fn receive(&mut self, unit: u64, mut outcome: Outcome) {
        if let Ok(result) = &outcome.result
            && let Err(error) = self.append_to_checkpoint(unit, result)
        {
            outcome.result = Err(Error::Checkpoint(error));
        }
        if outcome.result.is_err() {
            self.first_failed_unit = self.first_failed_unit.min(unit);
        }

        self.waiting.insert(unit, outcome);
        self.accept_in_order();

        self.ended += 1;
        (self.progress)(self.ended, self.pending.len() as u64);
    }

    /// The line goes out in one write, so that an interrupt seldom cuts it.
    fn append_to_checkpoint(&mut self, unit: u64, result: &RawValue) -> io::Result<()> {
        let line = journal::record_line(unit, result) + "\n";
        self.checkpoint.write_all(line.as_bytes())?;
        self.checkpoint.flush()
    }

    fn accept_in_order(&mut self) {
        while self.error.is_none()
            && let Some(&next) = self.pending.get(self.accepted.len())
            && let Some(mut outcome) = self.waiting.remove(&next)
        {
            self.input.warnings().add(outcome.warnings.take());
            match outcome.result {
                Ok(result) => drop(self.accepted.insert(next, result)),
                Err(error) => self.error = Some(error),
            }
        }
    }
}
