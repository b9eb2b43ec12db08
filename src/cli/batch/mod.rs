//! The commands `search`, `simulate`, `distance` and `merge`.

mod checkpoint;

use super::arguments::{self, Channel, File, Format, Global, Sharing};
use super::failure::{Result, bad};
use super::output::{self, Document};
use super::{load, progress};
use crate::batch::{
    self, DistanceSearch, GaussianOptions, GaussianSimulation, Input, Part, Question, Ranking,
    Report, Search, SearchOptions, SearchReport, Shard, Simulation, SimulationOptions, Task,
};
use crate::codes::DistanceBounds;
use crate::towers::Budget;
use checkpoint::Checkpoint;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(super) fn search(options: &arguments::Search, global: &Global) -> Result<()> {
    // The curves are many and small, so the bar shows the search alone.
    let input = input(&options.file, global.quiet_budget(), global)?;
    let search = Search::new(&input, &search_options(options));
    output::warn(&input.take_warnings());

    let search = search?;
    let task = search.task(options.sharing.shard.unwrap_or(Part::WHOLE));
    run(task, &input, &options.sharing, None, global, || ())
}

pub(super) fn simulate(options: &arguments::Simulate, global: &Global) -> Result<()> {
    match (options.channel, options.snr.is_empty()) {
        (None | Some(Channel::Errors), true) => simulate_errors(options, global),
        (None | Some(Channel::Awgn), false) => simulate_gaussian(options, global),
        (Some(Channel::Errors), false) => bad("--snr goes with --channel awgn"),
        (Some(Channel::Awgn), true) => bad("--channel awgn needs Eb/N0 in dB, such as --snr 2..5"),
    }
}

fn simulate_gaussian(flags: &arguments::Simulate, global: &Global) -> Result<()> {
    let snrs = flags.snr.iter().flat_map(|ratios| ratios.0.clone());
    let options = GaussianOptions::new(flags.decoder.all_options(), snrs.collect())
        .with_trials(flags.trials)
        .with_seed(flags.seed);

    let input = input(&flags.file, global.budget(), global)?;
    let simulation = GaussianSimulation::new(&input, &options);
    output::warn(&input.take_warnings());

    let simulation = simulation?;
    let task = simulation.task(flags.sharing.shard.unwrap_or(Part::WHOLE));
    run(
        task,
        &input,
        &flags.sharing,
        flags.plot.as_deref(),
        global,
        || (),
    )
}

fn simulate_errors(options: &arguments::Simulate, global: &Global) -> Result<()> {
    let input = input(&options.file, global.budget(), global)?;
    let simulation = Simulation::new(&input, &simulation_options(options)?);
    output::warn(&input.take_warnings());

    let simulation = simulation?;
    let task = simulation.task(options.sharing.shard.unwrap_or(Part::WHOLE));
    run(
        task,
        &input,
        &options.sharing,
        options.plot.as_deref(),
        global,
        || (),
    )
}

pub(super) fn distance(options: &arguments::Distance, global: &Global) -> Result<()> {
    let input = input(&options.file, global.budget(), global)?;
    let part = options.sharing.shard.unwrap_or(Part::WHOLE);
    let question = if options.weights {
        Question::Weights
    } else {
        Question::Distance
    };
    let search = DistanceSearch::new(&input, question, part.count());
    output::warn(&input.take_warnings());

    let search = search?;
    let mut shown = None;
    let show_bounds = || {
        let bounds = search.bounds();
        if let Some(DistanceBounds { lower, upper }) = bounds
            && lower < upper
            && std::mem::replace(&mut shown, bounds) != bounds
        {
            progress::clear();
            output::note(&format!("the distance is between {lower} and {upper}"));
        }
    };
    run(
        search.task(part),
        &input,
        &options.sharing,
        None,
        global,
        show_bounds,
    )
}

pub(super) fn merge(parts: &[PathBuf], plot: Option<&Path>, global: &Global) -> Result<()> {
    let mut shards = Vec::new();
    for path in parts {
        let content = load::read(path, Shard::MAX_BYTES)?;
        shards.push(Shard::parse(&path.display().to_string(), content)?);
    }
    write_report(shards, plot, global)
}

fn input(file: &File, budget: Budget, global: &Global) -> Result<Input> {
    let mut input = Input::new(load::parse(&file.path, global)?).with_budget(budget);
    for setting in &file.options.settings {
        input = input.with_setting(&setting.name, &setting.expression);
    }
    if let Some(name) = &file.options.code {
        input = input.with_code(name);
    }
    if let Some(name) = &file.options.curve {
        input = input.with_curve(name);
    }
    Ok(input)
}

fn search_options(flags: &arguments::Search) -> SearchOptions {
    let mut options = SearchOptions::default();
    for varied in &flags.vary {
        options = options.varying(&varied.name, &varied.expression);
    }
    for condition in &flags.conditions {
        options = options.with_condition(condition);
    }

    let maximize = flags.maximize.clone().map(Ranking::Maximize);
    let minimize = flags.minimize.clone().map(Ranking::Minimize);
    if let Some(ranking) = maximize.or(minimize) {
        options = options.with_ranking(ranking);
    }

    if let Some(top) = flags.top {
        options = options.with_top(top);
    }
    if let Some(size) = flags.sample {
        options = options.with_sample(size, flags.seed);
    }
    options
}

fn simulation_options(flags: &arguments::Simulate) -> Result<SimulationOptions> {
    let mut options = SimulationOptions::default()
        .with_decoder(flags.decoder.options()?)
        .with_trials(flags.trials)
        .with_seed(flags.seed);
    options.errors = flags.errors.clone();
    Ok(options)
}

/// Runs a task, and writes its shard or its report. The checkpoint goes only when all is written.
fn run(
    mut task: Task,
    input: &Input,
    sharing: &Sharing,
    plot: Option<&Path>,
    global: &Global,
    mut after_each_unit: impl FnMut() + Send,
) -> Result<()> {
    if global.json {
        task = task.asking_for_json();
    }
    let checkpoint = Checkpoint::of(sharing, global)?;

    progress::clear();
    let show_progress = |done, whole| {
        output::warn(&input.take_warnings());
        after_each_unit();
        progress::report("working", done, whole);
    };
    let shard = match &checkpoint {
        Some(checkpoint) => checkpoint.run(task, show_progress)?,
        None => task.run(show_progress)?,
    };

    match sharing.shard {
        Some(_) => output::write(global, |out| Ok(write!(out, "{shard}")?))?,
        None => write_report(vec![shard], plot, global)?,
    }
    match checkpoint {
        Some(checkpoint) => checkpoint.remove(),
        None => Ok(()),
    }
}

/// Merges shards, and prints what a single run with their flags prints.
fn write_report(shards: Vec<Shard>, plot: Option<&Path>, global: &Global) -> Result<()> {
    let format = match shards.first() {
        Some(shard) if shard.asks_for_json() => Format::Json,
        _ => global.format(),
    };

    match batch::merge(shards)? {
        Report::Simulation(report) => {
            let draw = |out: &mut dyn Write| report.plot().write_svg(out);
            write_simulation(plot, &draw, global, &|out| match format {
                Format::Text => report.write_text(out),
                Format::Json => report.write_json(out),
            })
        }
        Report::Gaussian(report) => {
            let draw = |out: &mut dyn Write| report.plot().write_svg(out);
            write_simulation(plot, &draw, global, &|out| match format {
                Format::Text => report.write_text(out),
                Format::Json => report.write_json(out),
            })
        }
        Report::Search(_) if plot.is_some() => {
            bad("--plot draws a simulation, and these are shards of a search")
        }
        Report::Distance(_) if plot.is_some() => {
            bad("--plot draws a simulation, and these are shards of a distance")
        }
        Report::Distance(report) => output::write(global, |out| {
            Ok(match format {
                Format::Text => report.write_text(out),
                Format::Json => report.write_json(out),
            }?)
        }),
        Report::Search(report) => write_search(&report, format, global),
    }
}

type Writer<'a> = dyn Fn(&mut dyn Write) -> io::Result<()> + 'a;

/// Writes a report, and its plot if one is asked for: both or neither.
fn write_simulation(
    plot: Option<&Path>,
    draw: &Writer,
    global: &Global,
    print: &Writer,
) -> Result<()> {
    let mut documents = Vec::new();
    if let Some(path) = plot {
        let mut content = Vec::new();
        draw(&mut content)?;
        documents.push(Document { path, content });
    }

    let mut content = Vec::new();
    print(&mut content)?;
    let path = global.output_path();
    documents.push(Document { path, content });

    output::write_together(&documents)
}

fn write_search(report: &SearchReport, format: Format, global: &Global) -> Result<()> {
    output::write(global, |out| {
        Ok(match format {
            Format::Text => report.write_text(out),
            Format::Json => report.write_json(out),
        }?)
    })?;
    output::note(&report.summary());

    if !report.is_complete() {
        return bad("some curves were past a limit, so the list may lack them; --limit raises it");
    }
    Ok(())
}
