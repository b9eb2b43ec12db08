//! What the units of a search for a distance, or of a count of weights, add up to.

use crate::batch::job::{DistanceJob, DistanceMethod, Question};
use crate::batch::journal::Records;
use crate::batch::{Error, Result};
use crate::codes::distance::Distribution;
use fftower_algebra::Natural;
use fftower_towers::Limit;
use itertools::Itertools;
use std::io::{self, Write};

/// The minimum distance of a code. [`DistanceSearch`](super::DistanceSearch) has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DistanceReport {
    /// The code, as it prints.
    pub code: String,
    /// The minimum distance, unless 0 is the only codeword.
    pub distance: Option<usize>,
    /// The symbols of a word of that weight, unless the distance comes from a count of weights.
    pub word: Option<Vec<u64>>,
    /// A_0, …, A_n, if they were asked for.
    pub weights: Option<Vec<Natural>>,
}

fn weight(word: &[u64]) -> usize {
    word.iter().filter(|&&symbol| symbol != 0).count()
}

impl DistanceReport {
    pub(in crate::batch) fn new(job: &DistanceJob, records: &Records) -> Result<Self> {
        let mut report = Self {
            code: job.code.clone(),
            distance: None,
            word: None,
            weights: None,
        };

        match &job.method {
            DistanceMethod::Search { word, .. } => {
                let word = lightest(word.clone(), records)?;
                report.distance = Some(weight(&word));
                report.word = Some(word);
            }
            DistanceMethod::Count(distribution) => {
                let weights = distribution.weights(&add_up(distribution, records)?)?;
                report.distance = (1..weights.len()).find(|&w| weights[w] != 0u32);
                report.weights = (job.question == Question::Weights).then_some(weights);
            }
        }
        Ok(report)
    }

    /// Writes the distance, and the word or a table of the weights that occur.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.distance {
            Some(distance) => writeln!(out, "{}: minimum distance {distance}", self.code)?,
            None => writeln!(out, "{}: no word but 0", self.code)?,
        }
        if let Some(word) = &self.word {
            writeln!(out, "{}", word.iter().format(" "))?;
        }

        if let Some(weights) = &self.weights {
            writeln!(out, "weight words")?;
            for (weight, count) in weights.iter().enumerate().filter(|(_, n)| **n != 0u32) {
                writeln!(out, "{weight:>6} {count}")?;
            }
        }
        Ok(())
    }

    /// Writes one line of JSON.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.distance {
            Some(distance) => write!(out, r#"{{"distance":{distance}"#)?,
            None => write!(out, r#"{{"distance":null"#)?,
        }
        if let Some(word) = &self.word {
            write!(out, r#","word":[{}]"#, word.iter().format(","))?;
        }
        if let Some(weights) = &self.weights {
            write!(out, r#","weights":[{}]"#, weights.iter().format(","))?;
        }
        writeln!(out, "}}")
    }
}

/// The first of the lightest words, among one that was known and those of the units.
fn lightest(mut lightest: Vec<u64>, records: &Records) -> Result<Vec<u64>> {
    for (&unit, result) in records {
        match serde_json::from_str::<Option<Vec<u64>>>(result.get()) {
            Ok(None) => {}
            Ok(Some(word)) if word.len() == lightest.len() => {
                if weight(&word) < weight(&lightest) {
                    lightest = word;
                }
            }
            Ok(Some(_)) | Err(_) => return Err(Error::UnreadableUnit(unit)),
        }
    }
    Ok(lightest)
}

/// The number of the counted words of each weight.
fn add_up(distribution: &Distribution, records: &Records) -> Result<Vec<u64>> {
    let Distribution {
        order,
        length,
        dimension,
        ..
    } = *distribution;
    let is_a_code =
        order >= 2 && dimension <= length && length as u64 <= Limit::Length.default_value();
    if !is_a_code || distribution.counted_dimension() > u64::BITS as usize {
        return Err(Error::UnreadableUnit(0));
    }

    let mut counts = vec![0u64; length + 1];
    for (&unit, result) in records {
        let unreadable = || Error::UnreadableUnit(unit);
        let pairs: Vec<(usize, u64)> =
            serde_json::from_str(result.get()).map_err(|_| unreadable())?;

        for (weight, count) in pairs {
            let sum = counts.get_mut(weight).ok_or_else(unreadable)?;
            *sum = sum.checked_add(count).ok_or_else(unreadable)?;
        }
    }
    Ok(counts)
}
