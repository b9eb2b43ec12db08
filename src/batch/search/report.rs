//! What some choices of a search have given: those of one unit, as a shard stores them, or all.

use super::hit::{Hit, Parameter, unquoted};
use super::skip::{SkipReason, Skipped};
use crate::batch::job::SearchJob;
use crate::batch::journal::{Records, to_raw_json};
use crate::batch::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// What a search has found.
///
/// ```
/// use fftower::batch::{Input, Search, SearchOptions};
///
/// let input = Input::from_text("param q = 2\nfield K = GF(q)")?;
/// let options = SearchOptions::default().varying("q", "5..8").with_top(2);
/// let report = Search::new(&input, &options)?.run(|_, _| {})?;
///
/// let mut text = Vec::new();
/// report.write_text(&mut text)?;
/// assert_eq!(text, b"q = 5\nq = 7\n");
/// assert_eq!(report.summary(), "tried 4, matched 3; skipped 1: no such field");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchReport {
    /// The hits that are kept, best first.
    pub hits: Vec<Hit>,
    /// The number of choices that were tried.
    pub tried: u64,
    /// The number that met the conditions, kept or not.
    pub matched: u64,
    /// The choices that had no verdict, in the alphabetical order of their reasons.
    pub skipped: Vec<Skipped>,
}

impl SearchReport {
    /// Whether every curve could be judged. One that was past a limit might have been the best.
    pub fn is_complete(&self) -> bool {
        let mut reasons = self.skipped.iter().map(|skipped| skipped.reason);
        !reasons.any(|reason| matches!(reason, SkipReason::PastLimit(_)))
    }

    /// The counts, on one line.
    pub fn summary(&self) -> String {
        let mut line = format!("tried {}, matched {}", self.tried, self.matched);
        for Skipped { reason, count } in &self.skipped {
            line += &format!("; skipped {count}: {reason}");
        }
        line
    }

    /// Writes a line for each hit.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for hit in &self.hits {
            writeln!(out, "{hit}")?;
        }
        Ok(())
    }

    /// Writes a line of JSON for each hit.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        for hit in &self.hits {
            writeln!(out, "{}", hit.to_json())?;
        }
        Ok(())
    }

    /// Joins the units. Each holds its own best hits, so the best of all are among them.
    pub(in crate::batch) fn new(job: &SearchJob, records: &Records) -> Result<Self> {
        let mut report = Self {
            tried: job.tried,
            ..Self::default()
        };

        for (&unit, stored) in records {
            let findings = Self::from_stored(job, stored).ok_or(Error::UnreadableUnit(unit))?;
            report.hits.extend(findings.hits);
            report.matched = report.matched.saturating_add(findings.matched);
            for Skipped { reason, count } in findings.skipped {
                report.skip(reason, count);
            }
        }

        report.keep_best(job);
        Ok(report)
    }

    pub(super) fn skip(&mut self, reason: SkipReason, count: u64) {
        let mut known = self.skipped.iter_mut();
        if let Some(skipped) = known.find(|skipped| skipped.reason == reason) {
            skipped.count = skipped.count.saturating_add(count);
        } else {
            self.skipped.push(Skipped { reason, count });
            self.skipped
                .sort_by_key(|skipped| skipped.reason.to_string());
        }
    }

    /// The sort is stable, so ties stay in the order of the choices.
    pub(super) fn keep_best(&mut self, job: &SearchJob) {
        if job.maximize.is_some() {
            self.hits.sort_by(|a, b| b.value.cmp(&a.value));
        } else {
            self.hits.sort_by(|a, b| a.value.cmp(&b.value));
        }

        if let Some(top) = job.top {
            self.hits.truncate(top);
        }
    }

    /// The result of a unit, for a shard.
    pub(super) fn to_stored(&self) -> Box<RawValue> {
        let mut skipped = BTreeMap::new();
        for Skipped { reason, count } in &self.skipped {
            skipped.insert(reason.to_string(), *count);
        }

        to_raw_json(&StoredUnit {
            hits: self.hits.iter().map(StoredHit::new).collect(),
            matches: self.matched,
            skipped,
        })
    }

    /// Reads the result of a unit. It does not say how many choices were tried.
    pub(super) fn from_stored(job: &SearchJob, stored: &RawValue) -> Option<Self> {
        let unit: StoredUnit = serde_json::from_str(stored.get()).ok()?;
        let mut findings = Self {
            matched: unit.matches,
            ..Self::default()
        };

        for hit in &unit.hits {
            findings.hits.push(hit.read(job)?);
        }
        for (words, &count) in &unit.skipped {
            findings.skip(SkipReason::from_stored(words)?, count);
        }
        Some(findings)
    }
}

/// The result of a unit in shard format 1.
#[derive(Serialize, Deserialize)]
struct StoredUnit {
    hits: Vec<StoredHit>,
    matches: u64,
    skipped: BTreeMap<String, u64>,
}

#[derive(Serialize, Deserialize)]
struct StoredHit {
    params: Vec<Box<RawValue>>,
    value: Box<RawValue>,
}

impl StoredHit {
    fn new(hit: &Hit) -> Self {
        let raw = |json: String| RawValue::from_string(json).expect("a value prints as JSON");
        let params = hit.parameters.iter();
        Self {
            params: params
                .map(|parameter| raw(parameter.json.clone()))
                .collect(),
            value: raw(hit.value_as_json()),
        }
    }

    /// The names of the parameters are stored once, in the job.
    fn read(&self, job: &SearchJob) -> Option<Hit> {
        let mut parameters = Vec::new();
        for ((name, _), json) in job.vary.iter().zip(&self.params) {
            parameters.push(Parameter {
                name: name.clone(),
                json: json.get().to_owned(),
            });
        }

        let value = match self.value.get() {
            "true" => None,
            number => Some(unquoted(number).parse().ok()?),
        };
        Some(Hit { parameters, value })
    }
}
