//! Searches and simulations. A part of one gives a shard, which is text that any executor can send.

use crate::decoder::Choice;
use crate::failure::{Remark, Result};
use crate::interpreter::parse;
use crate::value::Handle;
use crate::{budget, crew};
use fftower::batch::{
    self, GaussianOptions, GaussianSimulation, Input, Part, Ranking, Report, Search, SearchOptions,
    Shard, Simulation, SimulationOptions, Task,
};
use fftower::codes::Snr;
use pyo3::prelude::*;
use std::io::{self, Write};
use std::sync::Arc;

crate::exports!(merge; Job, Outcome);

/// The attributes of the package's `SearchPlan`.
#[derive(FromPyObject)]
struct SearchPlan {
    name: String,
    text: String,
    settings: Vec<(String, String)>,
    vary: Vec<(String, String)>,
    conditions: Vec<String>,
    maximize: Option<String>,
    minimize: Option<String>,
    top: Option<usize>,
    sample: Option<u64>,
    seed: u64,
}

impl SearchPlan {
    fn input(&self) -> Result<Input> {
        let program = parse(&self.name, &self.text)?;
        let mut input = Input::new(program).with_budget(budget::quiet_budget());
        for (name, expression) in &self.settings {
            input = input.with_setting(name, expression);
        }
        Ok(input)
    }

    fn options(self) -> SearchOptions {
        let mut options = SearchOptions::default();
        for (name, values) in &self.vary {
            options = options.varying(name, values);
        }
        for condition in &self.conditions {
            options = options.with_condition(condition);
        }

        let minimize = self.minimize.map(Ranking::Minimize);
        if let Some(ranking) = self.maximize.map(Ranking::Maximize).or(minimize) {
            options = options.with_ranking(ranking);
        }

        if let Some(top) = self.top {
            options = options.with_top(top);
        }
        if let Some(size) = self.sample {
            options = options.with_sample(size, self.seed);
        }
        options
    }
}

/// A search or a simulation that is ready to run.
#[pyclass(frozen, module = "fftower._native")]
struct Job {
    input: Input,
    work: Arc<Work>,
}

enum Work {
    Search(Box<Search>),
    Errors(Box<Simulation>),
    Gaussian(Box<GaussianSimulation>),
}

impl Work {
    fn task(&self, part: Part) -> Task<'_> {
        match self {
            Self::Search(search) => search.task(part),
            Self::Errors(simulation) => simulation.task(part),
            Self::Gaussian(simulation) => simulation.task(part),
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Search(_) => "searching",
            Self::Errors(_) | Self::Gaussian(_) => "simulating",
        }
    }
}

#[pymethods]
impl Job {
    #[staticmethod]
    fn search(py: Python<'_>, plan: SearchPlan) -> Result<Self> {
        crew::run(py, move || {
            let input = plan.input()?;
            let work = Work::Search(Search::new(&input, &plan.options())?.into()).into();
            Ok(Self { input, work })
        })
    }

    /// With no numbers of errors, those around the decoder's radius are taken.
    #[staticmethod]
    fn with_errors(
        py: Python<'_>,
        code: &Handle,
        decoder: Choice,
        errors: Vec<usize>,
        trials: u64,
        seed: u64,
    ) -> Result<Self> {
        let code = code.to_code()?;
        let mut options = SimulationOptions::default().with_decoder(decoder.options()?);
        options.errors = errors.into_iter().map(|count| count..=count).collect();
        options.trials = trials;
        options.seed = seed;

        crew::run(py, move || {
            let input = Input::of_code(&code)?;
            let work = Work::Errors(Simulation::new(&input, &options)?.into()).into();
            Ok(Self { input, work })
        })
    }

    #[staticmethod]
    fn gaussian(
        py: Python<'_>,
        code: &Handle,
        decoders: Vec<Choice>,
        decibels: Vec<f64>,
        trials: u64,
        seed: u64,
    ) -> Result<Self> {
        let code = code.to_code()?;
        let decoders = decoders
            .iter()
            .map(Choice::options)
            .collect::<Result<_>>()?;
        let snrs: fftower::codes::Result<_> =
            decibels.into_iter().map(Snr::from_decibels).collect();
        let options = GaussianOptions::new(decoders, snrs?)
            .with_trials(trials)
            .with_seed(seed);

        crew::run(py, move || {
            let input = Input::of_code(&code)?;
            let work = Work::Gaussian(GaussianSimulation::new(&input, &options)?.into()).into();
            Ok(Self { input, work })
        })
    }

    /// The number of units, which is the most parts that have something to do.
    fn units(&self) -> u64 {
        self.work.task(Part::WHOLE).units()
    }

    /// The shard of a part, which counts from 1.
    fn run(&self, py: Python<'_>, index: u64, count: u64) -> Result<String> {
        let part = Part::new(index, count)?;
        let work = self.work.clone();
        crew::run(py, move || {
            let report = |done, whole| crew::report(work.name(), done, whole);
            Ok(work.task(part).run(report)?.to_string())
        })
    }

    /// The warnings since the last call. They are not raised, since this may be a worker.
    fn take_warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let warnings = self.input.take_warnings();
        let remarks = warnings.iter().map(Remark::of_warning);
        remarks.map(|remark| remark.into_warning(py)).collect()
    }
}

/// What the command would write for a whole run.
#[pyclass(frozen, get_all, module = "fftower._native")]
#[derive(Default)]
struct Outcome {
    text: String,
    json_lines: String,
    /// For a simulation, an SVG image.
    plot: String,
    /// For a search, the choices that were tried and those that matched.
    tried: u64,
    matched: u64,
    /// For a search, how many choices had no verdict, by reason.
    skipped: Vec<(String, u64)>,
    /// Whether a curve of a search was past a limit.
    is_incomplete: bool,
}

#[pyfunction]
fn merge(py: Python<'_>, shards: Vec<String>) -> Result<Outcome> {
    crew::run(py, move || {
        let parsed = shards.iter().map(|text| Shard::parse("a shard", text));
        outcome_of(&batch::merge(parsed.collect::<batch::Result<Vec<_>>>()?)?)
    })
}

fn outcome_of(report: &Report) -> Result<Outcome> {
    Ok(match report {
        Report::Search(report) => Outcome {
            text: report.summary(),
            json_lines: written(|out| report.write_json(out))?,
            tried: report.tried,
            matched: report.matched,
            skipped: report
                .skipped
                .iter()
                .map(|s| (s.reason.to_string(), s.count))
                .collect(),
            is_incomplete: !report.is_complete(),
            ..Outcome::default()
        },
        Report::Simulation(report) => Outcome {
            text: written(|out| report.write_text(out))?,
            json_lines: written(|out| report.write_json(out))?,
            plot: written(|out| report.plot().write_svg(out))?,
            ..Outcome::default()
        },
        Report::Gaussian(report) => Outcome {
            text: written(|out| report.write_text(out))?,
            json_lines: written(|out| report.write_json(out))?,
            plot: written(|out| report.plot().write_svg(out))?,
            ..Outcome::default()
        },
        Report::Distance(_) => {
            return Err(crate::value::expected("shards of a search or a simulation"));
        }
    })
}

pub(crate) fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
