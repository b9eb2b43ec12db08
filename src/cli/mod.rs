//! The command line: flags in, text out. The work itself is done by the library.

mod arguments;
mod batch;
mod bench;
mod clock;
mod coding;
mod draw;
mod examples;
mod export;
mod failure;
mod files;
mod flag_values;
mod info;
mod load;
mod output;
mod progress;
mod proof;
mod repl;
mod signals;
mod values;

use crate::algebra::Isa;
use arguments::{Arguments, Command, Global};
use clap::{CommandFactory, Parser};
use failure::{Failure, Result};
use std::ffi::OsString;

/// Runs a command line, whose first word is the program's name, and returns the exit status.
///
/// It takes the process over: it handles signals, sets the number of threads, and may exit. So call
/// it once, before any other thread has started.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let Arguments { command, global } = Arguments::parse_from(arguments);

    let outcome = prepare(&command, &global).and_then(|()| dispatch(&command, &global));
    progress::clear();

    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => 0,
        Err(Failure::No(message)) => {
            output::note(&message);
            1
        }
        Err(Failure::Bad(message)) => {
            output::note(&format!("error: {message}"));
            2
        }
    }
}

/// All that comes before the work. The signals are first, since later threads inherit their set-up.
fn prepare(command: &Command, global: &Global) -> Result<()> {
    let files = command.files(global)?;
    let is_prompt = matches!(command, Command::Repl { .. });
    if is_prompt {
        repl::catch_ctrl_c()?;
    } else if files.has_named_output() {
        signals::clean_up_before_ending()?;
    }
    output::check(&files)?;

    // At the prompt, each entry has the time to itself.
    if !is_prompt && let Some(allowed) = clock::allowed(global) {
        clock::end_process_after(allowed)?;
    }

    let isa = Isa::selected()?;
    if let Some(threads) = global.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()?;
    }
    if global.verbose {
        let threads = rayon::current_num_threads();
        output::note(&format!("kernel: {isa}; threads: {threads}"));
    }
    Ok(())
}

fn dispatch(command: &Command, global: &Global) -> Result<()> {
    match command {
        Command::Run { file } => values::run(file, global),
        Command::Info { file } => info::run(file, global),
        Command::Eval { file, expressions } => values::eval(file, expressions, global),
        Command::Points { file } => coding::points(file, global),
        Command::Matrix { file, parity } => coding::matrix(file, *parity, global),
        Command::Encode(options) => coding::encode(options, global),
        Command::Unencode(options) => coding::unencode(options, global),
        Command::Decode {
            coding,
            decoder,
            reliabilities,
        } => coding::decode(coding, decoder, reliabilities.as_deref(), global),
        Command::Simulate(options) => batch::simulate(options, global),
        Command::Distance(options) => batch::distance(options, global),
        Command::Bench(options) => bench::run(options, global),
        Command::Prove { file, expressions } => proof::prove(file, expressions, global),
        Command::Verify(options) => proof::verify(options, global),
        Command::Search(options) => batch::search(options, global),
        Command::Merge { parts, plot } => batch::merge(parts, plot.as_deref(), global),
        Command::Draw {
            file,
            splitting,
            format,
        } => draw::run(file, splitting.as_deref(), *format, global),
        Command::Export { file, to } => export::run(file, *to, global),
        Command::Repl { file, options } => repl::run(file.as_deref(), options, global),
        Command::Examples { name } => examples::run(name.as_deref(), global),
        Command::Completions { shell } => completions(*shell, global),
    }
}

fn completions(shell: clap_complete::Shell, global: &Global) -> Result<()> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "fftower", &mut script);
    output::write(global, |out| Ok(out.write_all(&script)?))
}
