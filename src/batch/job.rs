//! How a shard's header describes its run: all that the results depend on, and all that the report
//! needs. The names and the order of the fields are part of shard format 1.

use crate::codes::distance::Distribution;
use serde::{Deserialize, Serialize};

/// Work is cut into about this many units at most, which bounds the size of a shard.
pub(super) const MOST_UNITS: u64 = 1 << 14;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Job {
    Simulate(SimulationJob),
    Search(SearchJob),
    Distance(DistanceJob),
    Awgn(GaussianJob),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct GaussianJob {
    /// The fingerprint of the tower file and its settings.
    pub(super) input: String,
    pub(super) code: String,
    pub(super) decoders: Vec<String>,
    /// In thousandths of a decibel.
    pub(super) snrs: Vec<i32>,
    pub(super) trials: u64,
    pub(super) seed: u64,
    #[serde(rename = "parts")]
    pub(super) units_per_row: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct DistanceJob {
    /// The fingerprint of the tower file and its settings.
    pub(super) input: String,
    pub(super) code: String,
    pub(super) question: Question,
    pub(super) method: DistanceMethod,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum DistanceMethod {
    /// The units look for a word that is lighter than `word`, and no lighter than `lower`.
    Search { lower: usize, word: Vec<u64> },
    /// The units count weights.
    Count(Distribution),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SimulationJob {
    /// The fingerprint of the tower file and its settings.
    pub(super) input: String,
    pub(super) code: String,
    pub(super) decoder: String,
    /// The radii to mark in a plot: a name and a number of errors.
    pub(super) radii: Vec<(String, i64)>,
    pub(super) errors: Vec<usize>,
    pub(super) trials: u64,
    pub(super) seed: u64,
    #[serde(rename = "parts")]
    pub(super) units_per_row: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SearchJob {
    /// The fingerprint of the tower file and its settings.
    pub(super) input: String,
    /// The name of each parameter, and the expression for its values.
    pub(super) vary: Vec<(String, String)>,
    pub(super) conditions: Vec<String>,
    pub(super) maximize: Option<String>,
    pub(super) minimize: Option<String>,
    pub(super) top: Option<usize>,
    /// The number of choices that are tried.
    pub(super) tried: u64,
    /// The seed, if those choices are a sample.
    pub(super) seed: Option<u64>,
}

/// What to find out about a code. [`DistanceSearch`](super::DistanceSearch) has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Question {
    /// Its minimum distance.
    Distance,
    /// Its weight distribution.
    Weights,
}

/// Piece `index` of the numbers below `total`, when they are cut into `pieces` nearly equal ranges.
pub(super) fn piece(total: u64, pieces: u64, index: u64) -> std::ops::Range<u64> {
    let start_of = |index: u64| (u128::from(total) * u128::from(index) / u128::from(pieces)) as u64;
    start_of(index)..start_of(index + 1)
}

#[cfg(test)]
mod tests {
    use super::piece;

    #[test]
    fn pieces_cover_the_range_without_overflow() {
        assert_eq!([0, 1, 2].map(|i| piece(10, 3, i)), [0..3, 3..6, 6..10]);
        assert_eq!(piece(u64::MAX, 3, 2).end, u64::MAX);
    }
}
