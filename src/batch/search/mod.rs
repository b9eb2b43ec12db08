//! Varying the parameters of a tower file, to filter and rank its curves.
//!
//! A *choice* gives a value to each varied parameter. `space` numbers the choices, and a unit is a
//! range of those numbers. Each choice runs the file afresh: its curves are all built, so that an
//! equation which defines no curve is counted, but its codes and `let` lines only if they are used.

mod hit;
mod options;
mod report;
mod skip;
mod space;

pub use hit::{Hit, Parameter};
pub use options::{Ranking, SearchOptions};
pub use report::SearchReport;
pub use skip::{SkipReason, Skipped};

use super::input::{Input, Warnings};
use super::job::{Job, MOST_UNITS, SearchJob, piece};
use super::journal::{Header, Part};
use super::task::{Task, Work};
use super::{Error, Result};
use crate::lang::{Expression, Interpreter, LazyInterpreter, Value};
use fftower_towers::Limit;
use malachite::{Natural, Rational};
use options::Sample;
use serde_json::value::RawValue;
use space::Space;

/// How many hits a ranking keeps, unless it is told.
const DEFAULT_TOP: usize = 10;

/// A search through the values of some parameters of a tower file.
///
/// ```
/// use fftower::batch::{Input, Ranking, Search, SearchOptions};
///
/// let input = Input::from_file("examples/search-elliptic.tower")?;
/// let options = SearchOptions::default()
///     .varying("b", "K")
///     .varying("c", "K")
///     .with_condition("genus(F) == 1")
///     .with_ranking(Ranking::Maximize("count_places(F)".into()));
///
/// let report = Search::new(&input, &options)?.run(|_, _| {})?;
/// assert_eq!(report.hits[0].to_string(), "13: b = 0, c = 3");
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Debug)]
pub struct Search {
    input: Input,
    /// It has the settings of the input, and has run nothing yet.
    base: Interpreter,
    conditions: Vec<Expression>,
    objective: Option<Expression>,
    space: Space,
    sample: Option<Sample>,
    job: SearchJob,
}

/// What one choice gives.
enum Verdict {
    /// It meets the conditions, and has this value if there is a ranking.
    Hit(Option<Rational>),
    Miss,
    Skipped(SkipReason),
}

impl Search {
    /// Checks the options, and numbers the choices. No curve is built yet.
    pub fn new(input: &Input, options: &SearchOptions) -> Result<Self> {
        let base = input.interpreter()?;
        let mut varied = options.varied.iter();
        if let Some(varied) = varied.find(|varied| input.sets(&varied.name)) {
            return Err(Error::SetAndVaried(varied.name.clone()));
        }

        let mut conditions = Vec::new();
        for text in &options.conditions {
            conditions.push(Expression::parse("--where", text)?);
        }
        let objective = match &options.ranking {
            Some(ranking) => Some(Expression::parse("the ranking", ranking.expression())?),
            None => None,
        };

        let space = Space::new(input, &base, &options.varied)?;
        let sample = options.sample.filter(|sample| *space.size() > sample.size);
        let tried = choices_to_try(input, &space, sample)?;

        Ok(Self {
            input: input.clone(),
            base,
            conditions,
            objective,
            space,
            sample,
            job: describe(input, options, tried, sample),
        })
    }

    /// Runs the whole search. `progress` is as for [`Task::run`].
    pub fn run(&self, progress: impl FnMut(u64, u64) + Send) -> Result<SearchReport> {
        let shard = self.task(Part::WHOLE).run(progress)?;
        SearchReport::new(&self.job, &shard.records)
    }

    /// One part of the search.
    pub fn task(&self, part: Part) -> Task<'_> {
        let header = Header::new(Job::Search(self.job.clone()), self.units(), part);
        Task::new(self, &self.input, header)
    }

    /// About 8·√choices. Shards of format 1 merge only if all cut the work in this way.
    fn units(&self) -> u64 {
        let tried = self.job.tried;
        tried.min(8 * tried.isqrt()).min(MOST_UNITS)
    }

    /// The values of the parameters in the choice that is tried at this index.
    fn choice(&self, index: u64) -> Result<Vec<Value>> {
        let number = match self.sample {
            Some(sample) => self.space.draw(sample, index),
            None => Natural::from(index),
        };
        self.space.choice(&number)
    }

    /// Runs the file with these values. An error that another choice might not have is a verdict
    /// too.
    fn judge(&self, values: &[Value], warnings: &mut Warnings) -> Result<Verdict> {
        let mut interpreter = self.base.clone();
        for ((name, _), value) in self.job.vary.iter().zip(values) {
            interpreter.set_value(name, value.clone())?;
        }

        let mut tower = LazyInterpreter::from(interpreter);
        let verdict = self.question(&mut tower);
        warnings.add(tower.take_warnings());

        if let Err(Error::Language(error)) = &verdict
            && let Some(reason) = SkipReason::of(error)
        {
            return Ok(Verdict::Skipped(reason));
        }
        verdict
    }

    /// Builds the curves, and then asks the conditions and the ranking.
    fn question(&self, tower: &mut LazyInterpreter) -> Result<Verdict> {
        tower.load(self.input.program())?;
        tower.build_curves()?;
        self.input.select(tower)?;

        for condition in &self.conditions {
            let Value::Boolean(holds) = tower.evaluate(condition)? else {
                return Err(Error::ConditionIsNoBoolean);
            };
            if !holds {
                return Ok(Verdict::Miss);
            }
        }

        let Some(objective) = &self.objective else {
            return Ok(Verdict::Hit(None));
        };
        let Value::Number(value) = tower.evaluate(objective)? else {
            return Err(Error::RankingIsNoNumber);
        };
        Ok(Verdict::Hit(Some(value)))
    }

    fn hit(&self, values: &[Value], value: Option<Rational>) -> Result<Hit> {
        let mut parameters = Vec::new();
        for ((name, _), chosen) in self.job.vary.iter().zip(values) {
            parameters.push(Parameter {
                name: name.clone(),
                json: chosen.to_json_text()?,
            });
        }
        Ok(Hit { parameters, value })
    }
}

impl Work for Search {
    fn run_unit(&self, unit: u64, warnings: &mut Warnings) -> Result<Box<RawValue>> {
        let mut findings = SearchReport::default();
        for index in piece(self.job.tried, self.units(), unit) {
            self.input.budget().proceed()?;

            let values = self.choice(index)?;
            match self.judge(&values, warnings)? {
                Verdict::Hit(value) => {
                    findings.matched += 1;
                    findings.hits.push(self.hit(&values, value)?);
                }
                Verdict::Miss => {}
                Verdict::Skipped(reason) => findings.skip(reason, 1),
            }
        }

        findings.keep_best(&self.job);
        Ok(findings.to_stored())
    }

    /// A curve that was past a limit may be within those of this run.
    fn can_reuse(&self, result: &RawValue) -> bool {
        SearchReport::from_stored(&self.job, result).is_some_and(|findings| findings.is_complete())
    }
}

fn choices_to_try(input: &Input, space: &Space, sample: Option<Sample>) -> Result<u64> {
    let count = match sample {
        Some(sample) => Natural::from(sample.size),
        None => space.size().clone(),
    };

    let budget = input.budget();
    budget.proceed()?;
    let allowed = budget.check(Limit::Choices, count.clone());
    allowed.map_err(Error::TooManyChoices)?;
    Ok(u64::try_from(&count).expect("it is within a limit, which is a u64"))
}

/// The search as a shard's header states it.
fn describe(
    input: &Input,
    options: &SearchOptions,
    tried: u64,
    sample: Option<Sample>,
) -> SearchJob {
    let mut job = SearchJob {
        input: input.fingerprint(),
        vary: Vec::new(),
        conditions: options.conditions.clone(),
        maximize: None,
        minimize: None,
        top: options.top,
        tried,
        seed: sample.map(|sample| sample.seed),
    };

    for varied in &options.varied {
        job.vary.push((varied.name.clone(), varied.values.clone()));
    }
    if let Some(ranking) = options.ranking.clone() {
        job.top.get_or_insert(DEFAULT_TOP);
        match ranking {
            Ranking::Maximize(expression) => job.maximize = Some(expression),
            Ranking::Minimize(expression) => job.minimize = Some(expression),
        }
    }
    job
}
