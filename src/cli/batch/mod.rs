//! Simulations and searches: work in numbered units, which shards share out, a checkpoint keeps,
//! and `merge` joins. A unit's result depends on its number alone.

mod journal;
mod plot;
mod search;
mod simulate;
mod space;

pub(super) use search::search;
pub(super) use simulate::simulate;

use super::arguments::{Global, Sharing};
use super::failure::{Result, bad, in_file};
use super::{output, progress};
use journal::{Checkpoint, Header, Job, Records};
use rayon::prelude::*;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// Work is cut into at most this many units.
const MOST_UNITS: u64 = 1 << 14;

/// Runs this shard's units, and writes the shard or the report.
fn run(
    job: Job,
    units: u64,
    sharing: &Sharing,
    plot: Option<&Path>,
    global: &Global,
    work: impl Fn(u64) -> Result<Value> + Sync,
) -> Result<()> {
    let (index, count) = sharing.shard.unwrap_or((1, 1));
    let header = Header::new(job, units, index, count, global.json);
    let path = sharing.checkpoint_path(global)?;
    if sharing.resume && !path.as_ref().is_some_and(|path| path.exists()) {
        return bad(
            "there is no checkpoint to resume from; a run keeps one if it has --output or --checkpoint",
        );
    }
    let (checkpoint, mut records) = match &path {
        Some(path) => Checkpoint::open(path, &header)
            .map(|(checkpoint, records)| (Some(checkpoint), records))?,
        None => (None, Records::new()),
    };
    let pending: Vec<_> = header
        .own_units()
        .filter(|unit| !records.contains_key(unit))
        .collect();
    if !records.is_empty() {
        output::note(&format!(
            "resuming: {} of {} units are done",
            records.len(),
            records.len() + pending.len()
        ));
    }
    let (done, first_failure) = (AtomicU64::new(0), AtomicU64::new(u64::MAX));
    progress::clear();
    progress::report("working", 0, pending.len() as u64);
    // Units are handed out in order, so the failure that is reported is the first one on any machine.
    let attempt = |&unit: &u64| {
        let result = (unit < first_failure.load(Ordering::Relaxed)).then(|| work(unit))?;
        let result = result.and_then(|value| {
            checkpoint
                .iter()
                .try_for_each(|checkpoint| checkpoint.record(unit, &value))
                .map(|()| value)
        });
        first_failure.fetch_min(
            if result.is_ok() { u64::MAX } else { unit },
            Ordering::Relaxed,
        );
        progress::report(
            "working",
            done.fetch_add(1, Ordering::Relaxed) + 1,
            pending.len() as u64,
        );
        Some((unit, result))
    };
    let results: std::collections::BTreeMap<_, _> =
        pending.iter().par_bridge().filter_map(attempt).collect();
    for (unit, result) in results {
        records.insert(unit, result?);
    }
    match sharing.shard {
        Some(_) => output::write(global, |out| journal::write_shard(out, &header, &records))?,
        None => report(&header.job, &records, global.json, plot, global)?,
    }
    path.map_or(Ok(()), |path| {
        std::fs::remove_file(&path).map_err(in_file(&path))
    })
}

pub(super) fn merge(parts: &[PathBuf], plot: Option<&Path>, global: &Global) -> Result<()> {
    let (mut first, mut seen, mut all): (Option<Header>, _, _) =
        (None, std::collections::BTreeMap::new(), Records::new());
    for path in parts {
        let (header, records) = journal::read_shard(path)?;
        let first = first.get_or_insert_with(|| header.clone());
        if (&first.job, first.units, first.count) != (&header.job, header.units, header.count) {
            return bad(format!(
                "{} belongs to another run than {}: the file, the options or the number of shards differ",
                path.display(),
                parts[0].display()
            ));
        }
        if let Some(other) = seen.insert(header.index, path) {
            return bad(format!(
                "shard {}/{} is given twice: {} and {}",
                header.index,
                header.count,
                other.display(),
                path.display()
            ));
        }
        all.extend(records);
    }
    let Some(header) = first else {
        return bad("there is nothing to merge");
    };
    if let Some(missing) = (1..=header.count).find(|index| !seen.contains_key(index)) {
        return bad(format!("shard {missing}/{} is missing", header.count));
    }
    report(&header.job, &all, global.json || header.json, plot, global)
}

fn report(
    job: &Job,
    records: &Records,
    json: bool,
    plot: Option<&Path>,
    global: &Global,
) -> Result<()> {
    match job {
        Job::Simulate(job) => job.report(records, json, plot, global),
        Job::Search(_) if plot.is_some() => {
            bad("--plot draws a simulation, and these are shards of a search")
        }
        Job::Search(job) => job.report(records, json, global),
    }
}
