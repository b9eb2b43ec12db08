//! The prompt. Each entry runs on a copy of the state, which is kept only if the entry succeeds.

mod command;
mod help;

use super::arguments::{FileOptions, Format, Global, is_standard_stream};
use super::failure::{Failure, Result, bad};
use super::{clock, load, output, progress, signals, values};
use crate::lang::{self, ErrorKind, LazyInterpreter, Program, Warning};
use crate::towers::Budget;
use command::Command;
use help::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// What errors call the text that was typed.
const SOURCE_NAME: &str = "input";

/// How often the prompt looks for a Ctrl-C while an entry runs.
const POLL: Duration = Duration::from_millis(20);

/// How long an interrupted entry has to end by itself.
const GRACE: Duration = Duration::from_millis(500);

/// The budget that Ctrl-C interrupts, once the prompt is open.
static BUDGET: OnceLock<Budget> = OnceLock::new();

/// Makes Ctrl-C stop the computation, not the prompt. While the file loads, it ends the process.
pub(super) fn catch_ctrl_c() -> Result<()> {
    signals::on_ctrl_c(|| match BUDGET.get() {
        Some(budget) => budget.interrupt(true),
        None => signals::end_by_ctrl_c(),
    })
}

pub(super) fn run(path: Option<&Path>, options: &FileOptions, global: &Global) -> Result<()> {
    let tower = match path {
        Some(path) => options.load(&load::parse(path, global)?, global.budget())?,
        None if options.settings.is_empty() => options.interpreter(global.budget())?,
        None => return bad("--set needs a file; at the prompt, type the `param` line itself"),
    };
    let interpreter = LazyInterpreter::clone(&tower);
    BUDGET.get_or_init(|| interpreter.budget().clone());

    let mut session = Session {
        interpreter,
        format: global.format(),
        allowed: clock::allowed(global),
        warned: Vec::new(),
    };
    let mut editor = Editor::open()?;
    while let Some(entry) = editor.read_entry(&session.declared())? {
        let text = without_padding(&entry);
        if matches!(text, "quit" | "exit" | "quit()" | ":q") {
            break;
        }

        match help::answer(text) {
            Some(answer) => writeln!(io::stdout(), "{answer}")?,
            None => session.execute(&entry, global)?,
        }
        editor.remember(entry)?;
    }
    Ok(())
}

fn without_padding(entry: &str) -> &str {
    entry.trim().trim_end_matches(';')
}

/// The line editor, with its history.
struct Editor {
    lines: rustyline::Editor<Completer, DefaultHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    fn open() -> Result<Self> {
        let config = rustyline::Config::builder()
            .completion_type(rustyline::CompletionType::List)
            .build();
        let mut lines = rustyline::Editor::with_config(config)?;

        let mut history = None;
        if io::stdin().is_terminal() {
            output::note("fftower: type `help` for help");
            history = std::env::home_dir().map(|home| home.join(".fftower_history"));
        }
        if let Some(path) = &history {
            // The prompt works as well without a history file.
            let _ = lines.load_history(path);
        }
        Ok(Self { lines, history })
    }

    /// Reads lines until they make an entry, or the input ends.
    fn read_entry(&mut self, declared: &[String]) -> Result<Option<String>> {
        self.lines.set_helper(Some(Completer {
            declared: declared.to_vec(),
        }));

        let mut entry = String::new();
        loop {
            let prompt = if entry.is_empty() { "> " } else { ". " };
            match self.lines.readline(prompt) {
                Ok(line) => {
                    entry += &line;
                    // A blank line gives up on an unfinished entry, and shows what was missing.
                    if line.trim().is_empty() || !goes_on(text_in(&entry, declared)) {
                        return Ok(Some(entry));
                    }
                    entry.push('\n');
                }
                Err(ReadlineError::Interrupted) => entry.clear(),
                Err(ReadlineError::Eof) => {
                    // Input that ends in the middle of an entry is an error.
                    Program::parse_entry(SOURCE_NAME, text_in(&entry, declared))?;
                    return Ok(None);
                }
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn remember(&mut self, entry: String) -> Result<()> {
        self.lines.add_history_entry(entry)?;
        if let Some(path) = &self.history {
            let _ = self.lines.append_history(path);
        }
        Ok(())
    }
}

/// The part of an entry that is in the language.
fn text_in<'a>(entry: &'a str, declared: &[String]) -> &'a str {
    match Command::read(entry, declared) {
        Command::Run(text) | Command::Time(text) => text,
        Command::Load(_) => "",
    }
}

/// Whether an entry is unfinished and plainly meant to go on: it is inside a block, or ends with a
/// comma or `where`. A forgotten bracket is an error at once, so that it does not swallow the next
/// line.
fn goes_on(entry: &str) -> bool {
    let is_in_block = entry.matches('{').count() > entry.matches('}').count();
    let announces_more = entry.trim_end().ends_with(',') || entry.trim_end().ends_with("where");
    if !is_in_block && !announces_more {
        return false;
    }

    let parsed = Program::parse_entry(SOURCE_NAME, entry);
    parsed.is_err_and(|error| *error.kind() == ErrorKind::Incomplete)
}

/// The state that the entries build up.
struct Session {
    interpreter: LazyInterpreter,
    format: Format,
    /// The time that one entry may take.
    allowed: Option<Duration>,
    warned: Vec<Warning>,
}

/// What an entry has the interpreter do.
enum Task {
    Run(Program),
    /// Read the declarations of a file, which are built when they are used.
    Load(Program),
}

impl Task {
    fn of(entry: &str, declared: &[String], global: &Global) -> Result<Self> {
        match Command::read(entry, declared) {
            Command::Run(text) => Ok(Self::Run(Program::parse_entry(SOURCE_NAME, text)?)),
            Command::Time(_) => bad("`time` goes before an entry only once"),
            Command::Load(path) if path.as_os_str().is_empty() || is_standard_stream(path) => {
                bad("write `load FILE`, with the path of a tower file")
            }
            Command::Load(path) => Ok(Self::Load(load::parse(path, global)?)),
        }
    }
}

/// What the thread that runs an entry tells the prompt.
enum Event {
    Printed(String),
    Warned(Vec<Warning>),
    Succeeded(Box<LazyInterpreter>),
    Failed(lang::Error),
}

impl Session {
    fn declared(&self) -> Vec<String> {
        self.interpreter.names().map(str::to_owned).collect()
    }

    fn execute(&mut self, entry: &str, global: &Global) -> Result<()> {
        let Command::Time(timed) = Command::read(entry, &self.declared()) else {
            return self.perform(entry, global);
        };

        let start = Instant::now();
        self.perform(timed, global)?;
        output::note(&format!("time: {:.3} s", start.elapsed().as_secs_f64()));
        Ok(())
    }

    fn perform(&mut self, entry: &str, global: &Global) -> Result<()> {
        match Task::of(entry, &self.declared(), global) {
            Ok(task) => {
                self.interpreter.budget().interrupt(false);
                let events = self.start(task);
                self.follow(&events)
            }
            Err(Failure::Bad(message) | Failure::No(message)) => {
                output::note(&format!("error: {message}"));
                Ok(())
            }
            Err(Failure::ClosedPipe) => Err(Failure::ClosedPipe),
        }
    }

    /// Does a task on its own thread, so that work which does not heed Ctrl-C can be left
    /// behind.
    fn start(&self, task: Task) -> Receiver<Event> {
        let (sender, events) = mpsc::channel();
        let mut copy = self.interpreter.clone();
        let format = self.format;

        // Sending fails only if the prompt has left this thread behind.
        std::thread::spawn(move || {
            let outcome = match task {
                Task::Run(program) => copy.run(&program, |printed| {
                    let _ = sender.send(Event::Printed(values::line(printed, format)?));
                    Ok(())
                }),
                Task::Load(program) => copy.load(&program),
            };
            let _ = sender.send(Event::Warned(copy.take_warnings()));
            let _ = sender.send(match outcome {
                Ok(()) => Event::Succeeded(Box::new(copy)),
                Err(error) => Event::Failed(error),
            });
        });
        events
    }

    /// Shows what a running entry prints, until it ends or outstays an interrupt.
    fn follow(&mut self, events: &Receiver<Event>) -> Result<()> {
        let budget = self.interpreter.budget().clone();
        let start = Instant::now();
        let mut interrupted_at = None;
        let mut reason = "interrupted".to_owned();

        while interrupted_at.is_none_or(|moment: Instant| moment.elapsed() < GRACE) {
            match events.recv_timeout(POLL) {
                Ok(Event::Printed(line)) => {
                    progress::clear();
                    writeln!(io::stdout(), "{line}")?;
                }
                Ok(Event::Warned(warnings)) => self.warn(warnings),
                Ok(Event::Succeeded(state)) => {
                    self.interpreter = *state;
                    return Ok(());
                }
                Ok(Event::Failed(error)) if budget.proceed().is_ok() => {
                    output::note(&format!("error: {error}"));
                    return Ok(());
                }
                Ok(Event::Failed(_)) | Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => {}
            }

            if let Some(allowed) = self.allowed.filter(|&allowed| start.elapsed() >= allowed) {
                budget.interrupt(true);
                reason = clock::message(allowed);
            }
            if budget.proceed().is_err() {
                interrupted_at.get_or_insert_with(Instant::now);
            }
        }

        output::note(&reason);
        Ok(())
    }

    /// A failed entry loses what it built, so a line of the file can raise its warning again.
    fn warn(&mut self, mut warnings: Vec<Warning>) {
        warnings.retain(|warning| !self.warned.contains(warning));
        output::warn(&warnings);
        self.warned.append(&mut warnings);
    }
}
