//! The command line: arguments, word formats, reports and pictures.

mod arguments;
mod batch;
mod bench;
mod coding;
mod draw;
mod examples;
mod export;
mod failure;
mod info;
mod latex;
mod load;
mod output;
mod progress;
mod proof;
mod repl;
mod values;
mod words;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use failure::{Failure, Result};
use fftower::algebra::Isa;
use std::process::ExitCode;

pub(crate) fn main() -> ExitCode {
    // Having freed one large block, glibc keeps such blocks for reuse, which saves their page faults.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    let arguments = Arguments::parse();
    let result = run(&arguments);
    progress::clear();
    let (status, message) = match result {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::No(message)) => (1, message),
        Err(Failure::Bad(message)) => (2, format!("error: {message}")),
    };
    output::note(&message);
    ExitCode::from(status)
}

fn run(Arguments { command, global }: &Arguments) -> Result<()> {
    let isa = Isa::selected()?;
    if let Some(threads) = global.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()?;
    }
    if global.verbose {
        output::note(&format!(
            "kernel: {isa}; threads: {}",
            rayon::current_num_threads()
        ));
    }
    match command {
        Command::Run { file } => values::run(file, global),
        Command::Info { file } => info::run(file, global),
        Command::Eval { file, expressions } => values::eval(file, expressions, global),
        Command::Points { file } => coding::points(file, global),
        Command::Matrix { file, parity } => coding::matrix(file, *parity, global),
        Command::Encode(options) => coding::encode(options, global),
        Command::Unencode(options) => coding::unencode(options, global),
        Command::Decode {
            file,
            input,
            decoder,
        } => coding::decode(file, input.as_deref(), decoder, global),
        Command::Simulate(options) => batch::simulate(options, global),
        Command::Bench(options) => bench::run(options, global),
        Command::Prove { file, expression } => proof::prove(file, expression, global),
        Command::Verify { certificate, latex } => proof::verify(certificate, *latex, global),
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
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "fftower", &mut script);
            output::write(global, |out| Ok(out.write_all(&script)?))
        }
    }
}
