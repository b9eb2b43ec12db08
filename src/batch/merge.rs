//! Joining shards.

use super::distance::DistanceReport;
use super::gaussian::GaussianReport;
use super::job::Job;
use super::journal::Records;
use super::search::SearchReport;
use super::shard::Shard;
use super::simulation::SimulationReport;
use super::{Error, Result};
use std::collections::BTreeMap;

/// What a whole run has found.
///
/// ```
/// use fftower::batch::{Report, Shard, merge};
///
/// let shards = [
///     Shard::from_file("tests/data/format-1/simulate-1.jsonl")?,
///     Shard::from_file("tests/data/format-1/simulate-2.jsonl")?,
/// ];
/// let Report::Simulation(report) = merge(shards)? else {
///     panic!("these are shards of a simulation");
/// };
/// assert_eq!(report.rows[0].tally.successes, 100);
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Report {
    /// The shards were those of a search.
    Search(SearchReport),
    /// The shards were those of a simulation.
    Simulation(SimulationReport),
    /// The shards were those of a simulation on the Gaussian channel.
    Gaussian(GaussianReport),
    /// The shards were those of a minimum distance or a weight distribution.
    Distance(DistanceReport),
}

/// Joins shards, in any order, into the report of a single run. It refuses a part that is missing
/// or doubled, and a shard of another run.
pub fn merge(shards: impl IntoIterator<Item = Shard>) -> Result<Report> {
    let shards: Vec<Shard> = shards.into_iter().collect();
    check_is_one_whole_run(&shards)?;

    let job = shards[0].header.job.clone();
    let records: Records = shards.into_iter().flat_map(|shard| shard.records).collect();
    Ok(match &job {
        Job::Search(job) => Report::Search(SearchReport::new(job, &records)?),
        Job::Distance(job) => Report::Distance(DistanceReport::new(job, &records)?),
        Job::Awgn(job) => Report::Gaussian(GaussianReport::new(job, &records)?),
        Job::Simulate(job) => Report::Simulation(SimulationReport::new(job, &records)?),
    })
}

fn check_is_one_whole_run(shards: &[Shard]) -> Result<()> {
    let first = shards.first().ok_or(Error::NothingToMerge)?;
    let count = first.part().count();

    let mut by_index = BTreeMap::new();
    for shard in shards {
        if !shard.header.is_of_same_run(&first.header) {
            return Err(Error::OtherRun {
                name: shard.name.clone(),
                first: first.name.clone(),
            });
        }

        let index = shard.part().index();
        if let Some(earlier) = by_index.insert(index, shard) {
            return Err(Error::PartTwice {
                index,
                count,
                first: earlier.name.clone(),
                second: shard.name.clone(),
            });
        }
    }

    match (1..=count).find(|index| !by_index.contains_key(index)) {
        Some(index) => Err(Error::PartMissing { index, count }),
        None => Ok(()),
    }
}
