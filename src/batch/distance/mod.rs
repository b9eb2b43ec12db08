//! The minimum distance or the weight distribution of a code, as work that can be shared out.
//!
//! Every part first narrows the bounds on the distance for some seconds at most, in the same way.
//! What is left is cut into units. The result of one is its lightest word, or its count of weights.

mod report;

pub use report::DistanceReport;

use super::Result;
use super::input::{Input, Warnings};
use super::job::{DistanceJob, DistanceMethod, Job, Question};
use super::journal::{Header, Part, Records, to_raw_json};
use super::task::{Task, Work};
use crate::codes::distance::{Enumeration, Found, Plan, Search};
use crate::codes::{Code, DistanceBounds, Symbols};
use serde_json::value::RawValue;

/// A search for the minimum distance of a code, or a count of its weights.
///
/// ```
/// use fftower::batch::{DistanceSearch, Input, Question};
///
/// let input = Input::from_text(
///     "field K = GF(4)
///      curve F = K(x, y) where y^2 + y = x^3
///      code C = evaluation(3*infinity(F))",
/// )?;
/// let report = DistanceSearch::new(&input, Question::Weights, 1)?.run(|_, _| {})?;
/// assert_eq!(report.distance, Some(5));
/// # Ok::<(), fftower::batch::Error>(())
/// ```
pub struct DistanceSearch {
    input: Input,
    code: Code,
    job: DistanceJob,
    /// What was known before the units.
    bounds: Option<DistanceBounds>,
    units: Units,
}

enum Units {
    Search(Plan),
    Count(Enumeration),
}

impl DistanceSearch {
    /// Builds the code, and plans the work. The limit on comparisons holds for each of `parts`
    /// parts.
    pub fn new(input: &Input, question: Question, parts: u64) -> Result<Self> {
        let code = input.load_code()?;
        let parts = parts.max(1);
        let count = |enumeration: Enumeration| {
            let method = DistanceMethod::Count(enumeration.distribution());
            (method, Units::Count(enumeration))
        };

        let mut bounds = None;
        let (method, units) = match question {
            Question::Weights => count(Enumeration::new(&code, parts)?),
            Question::Distance => {
                let mut search = Search::new(&code, None)?;
                search.prepare()?;
                bounds = Some(search.bounds());

                if search.is_enumeration_cheaper() {
                    count(search.with_bounds(Enumeration::new(&code, parts))?)
                } else {
                    let method = DistanceMethod::Search {
                        lower: search.bounds().lower,
                        word: search.word().word.iter().collect(),
                    };
                    (method, Units::Search(search.plan(parts)?))
                }
            }
        };

        let job = DistanceJob {
            input: input.fingerprint(),
            code: code.to_string(),
            question,
            method,
        };
        Ok(Self {
            input: input.clone(),
            code,
            job,
            bounds,
            units,
        })
    }

    /// What is proved about the distance so far, if that is the question. It may be asked while a
    /// task runs.
    pub fn bounds(&self) -> Option<DistanceBounds> {
        match &self.units {
            Units::Search(plan) => Some(plan.bounds()),
            Units::Count(_) => self.bounds,
        }
    }

    /// Runs all the work. `progress` is as for [`Task::run`].
    pub fn run(&self, progress: impl FnMut(u64, u64) + Send) -> Result<DistanceReport> {
        let shard = self.task(Part::WHOLE).run(progress)?;
        DistanceReport::new(&self.job, &shard.records)
    }

    /// One part of the work.
    pub fn task(&self, part: Part) -> Task<'_> {
        let units = match &self.units {
            Units::Search(plan) => plan.units(),
            Units::Count(enumeration) => enumeration.units(),
        };
        let header = Header::new(Job::Distance(self.job.clone()), units, part);
        Task::new(self, &self.input, header)
    }

    /// The word in the result of a unit of a search.
    fn word_in(&self, result: &RawValue) -> Option<Found> {
        let symbols: Vec<u64> = serde_json::from_str(result.get()).ok()?;
        Symbols::new(self.code.field(), symbols)
            .ok()
            .map(Found::new)
    }
}

impl Work for DistanceSearch {
    /// The result is a word or `null`; or a list of weights, each with its number of words.
    fn run_unit(&self, unit: u64, _: &mut Warnings) -> Result<Box<RawValue>> {
        self.input.budget().proceed()?;
        Ok(match &self.units {
            Units::Search(plan) => {
                let found = plan.run_unit(unit)?;
                to_raw_json(&found.map(|found| found.word.iter().collect::<Vec<u64>>()))
            }
            Units::Count(enumeration) => {
                let counts = enumeration.count_unit(unit)?.into_iter().enumerate();
                to_raw_json(&counts.filter(|&(_, count)| count > 0).collect::<Vec<_>>())
            }
        })
    }

    /// A limit stops the work, and so changes no result.
    fn can_reuse(&self, _: &RawValue) -> bool {
        true
    }

    fn take_over(&self, unit: u64, result: &RawValue) {
        if let Units::Search(plan) = &self.units {
            plan.record(unit, self.word_in(result));
        }
    }

    /// A unit that ran beside an earlier one may have kept a word that is no lighter.
    fn settle(&self, records: &mut Records) {
        let mut least = usize::MAX;
        if let Units::Search(_) = self.units {
            for result in records.values_mut() {
                match self.word_in(result) {
                    Some(found) if found.weight < least => least = found.weight,
                    Some(_) | None => *result = to_raw_json(&()),
                }
            }
        }
    }
}

impl std::fmt::Debug for DistanceSearch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("DistanceSearch").field(&self.job).finish()
    }
}
