//! The prompt. Each entry runs on a copy of the state, which is kept only if the entry succeeds.

use super::arguments::{FileOptions, Global};
use super::failure::{Result, bad};
use super::{load, output, values};
use fftower::lang::{Builtin, ErrorKind, Interpreter, Program};
use itertools::Itertools;
use rustyline::error::ReadlineError;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const STATEMENTS: [&str; 9] = [
    "param", "field", "curve", "let", "code", "print", "assert", "for", "help",
];

const HELP: &str = "Type a line of a tower file, or an expression to see its value:
  field K = GF(16)
  curve F = K(x, y) where y^4 + y = x^5
  genus(F)
Tab completes a name. Ctrl-C stops a computation, and Ctrl-D or `quit` leaves.
`help NAME` describes one of these functions:";

/// Completes the names that are known.
struct Names(Vec<String>);

impl rustyline::completion::Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..at]
            .trim_end_matches(|c: char| c.is_alphanumeric() || c == '_')
            .len();
        let known = self
            .0
            .iter()
            .map(String::as_str)
            .chain(Builtin::all().map(|builtin| builtin.name()))
            .chain(STATEMENTS);
        Ok((
            start,
            known
                .filter(|name| name.starts_with(&line[start..at]))
                .sorted()
                .dedup()
                .map(str::to_owned)
                .collect(),
        ))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}

pub(super) fn run(path: Option<&Path>, options: &FileOptions, global: &Global) -> Result<()> {
    let mut interpreter = match path {
        Some(path) => options.load(&load::parse(path, global)?, global.budget())?,
        None if options.settings.is_empty() => Interpreter::new(global.budget()),
        None => return bad("--set needs a file; at the prompt, type the `param` line itself"),
    };
    let budget = interpreter.budget().clone();
    ctrlc::set_handler(move || budget.interrupt(true)).or_else(|error| bad(error.to_string()))?;
    let config = rustyline::Config::builder()
        .completion_type(rustyline::CompletionType::List)
        .build();
    let mut editor =
        rustyline::Editor::<Names, rustyline::history::DefaultHistory>::with_config(config)?;
    let history = std::env::home_dir()
        .map(|home| home.join(".fftower_history"))
        .filter(|_| std::io::stdin().is_terminal());
    // The prompt works as well without a history file.
    let _ = history
        .as_ref()
        .map(|path: &PathBuf| editor.load_history(path));
    if std::io::stdin().is_terminal() {
        output::note("fftower: type `help` for help");
    }
    let mut entry = String::new();
    loop {
        editor.set_helper(Some(Names(
            interpreter.names().map(str::to_owned).collect(),
        )));
        match editor.readline(if entry.is_empty() { "> " } else { ". " }) {
            Ok(line) => {
                // A blank line gives up on an unfinished entry, and shows what was missing.
                let is_final = line.trim().is_empty();
                entry += &line;
                match (
                    entry.trim().trim_end_matches(';'),
                    Program::parse_entry("input", &entry),
                ) {
                    ("quit" | "exit" | "quit()" | ":q", _) => return Ok(()),
                    (text, _) if help(text).is_some() => {
                        writeln!(std::io::stdout(), "{}", help(text).unwrap_or_default())?
                    }
                    (_, Err(error))
                        if *error.kind() == ErrorKind::Incomplete
                            && !is_final
                            && continues(&entry) =>
                    {
                        entry.push('\n');
                        continue;
                    }
                    (_, Err(error)) => output::note(&format!("error: {error}")),
                    (_, Ok(program)) => {
                        interpreter =
                            evaluate(&interpreter, program, global.json).unwrap_or(interpreter)
                    }
                }
                editor.add_history_entry(std::mem::take(&mut entry))?;
                let _ = history.as_ref().map(|path| editor.append_history(path));
            }
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Eof) => return Ok(Program::parse_entry("input", &entry).map(drop)?),
            Err(error) => return Err(error.into()),
        }
    }
}

/// Whether an unfinished entry is plainly meant to go on: it is inside a block, or ends with a
/// comma or `where`. A forgotten bracket is an error at once, so that it does not swallow the next line.
fn continues(entry: &str) -> bool {
    entry.matches('{').count() > entry.matches('}').count()
        || entry.trim_end().ends_with(',')
        || entry.trim_end().ends_with("where")
}

fn help(text: &str) -> Option<String> {
    let topic = text
        .strip_prefix("help")
        .filter(|rest| !rest.starts_with(char::is_alphanumeric))
        .or(text.strip_prefix(":help"))
        .or(text.strip_prefix('?'))
        .or(text.strip_suffix('?'))?;
    Some(
        match (
            topic.trim_matches([' ', '(', ')']),
            Builtin::find(topic.trim_matches([' ', '(', ')'])),
        ) {
            (_, Some(builtin)) => format!("{}: {}", builtin.signature(), builtin.help()),
            ("", _) => format!(
                "{HELP}\n{}",
                Builtin::all()
                    .map(Builtin::name)
                    .chunks(7)
                    .into_iter()
                    .map(|mut names| format!("  {}", names.join(" ")))
                    .join("\n")
            ),
            (name, _) => format!("there is no function `{name}`; `help` lists them"),
        },
    )
}

/// Runs an entry on its own thread. Work that does not heed an interrupt in time is left behind.
fn evaluate(interpreter: &Interpreter, program: Program, json: bool) -> Option<Interpreter> {
    let (mut copy, budget, (sender, receiver)) =
        (interpreter.clone(), interpreter.budget(), mpsc::channel());
    budget.interrupt(false);
    let (lines, printed) = mpsc::channel();
    std::thread::spawn(move || {
        let result = copy.run(&program, |values| {
            values::line(values, json).map(|line| drop(lines.send(line)))
        });
        drop(sender.send(result.map(|()| copy)));
    });
    loop {
        let is_interrupted = budget.proceed().is_err();
        let outcome =
            receiver.recv_timeout(Duration::from_millis(if is_interrupted { 500 } else { 20 }));
        for line in printed.try_iter() {
            super::progress::clear();
            writeln!(std::io::stdout(), "{line}").ok()?;
        }
        match outcome {
            Ok(Ok(state)) => return Some(state),
            Err(RecvTimeoutError::Timeout) if !is_interrupted => continue,
            Ok(Err(error)) if budget.proceed().is_ok() => output::note(&format!("error: {error}")),
            _ => output::note("interrupted"),
        }
        return None;
    }
}
