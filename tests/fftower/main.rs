//! The library and the command, as users meet them.

mod batch_library;
mod batches;
mod certificates;
mod command_warnings;
mod commands;
mod decoders;
mod derived;
mod distances;
mod dossiers;
mod encoders;
mod exports;
mod forgeries;
mod hostile;
mod input;
mod language;
mod lazy;
mod limits;
mod manual;
mod models;
mod order;
#[cfg(unix)]
mod output_files;
mod pictures;
mod programming;
mod reference;
mod shifted;
mod soft;
mod statements;
mod subjects;
mod unused_declarations;
mod warnings;
mod words;

use fftower::codes::Code;
use fftower::lang::Interpreter;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// What a run of the command gave.
#[derive(Debug, PartialEq)]
struct Outcome {
    /// The exit status, or -1 after a signal.
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    /// The output of a run that must succeed.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    /// Asserts this status, and that standard error holds `message`.
    #[track_caller]
    fn fails(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.err.contains(message),
            "expected status {status} and {message:?}: {self:?}"
        );
    }
}

/// The command, to run in the project's folder with pipes for its three streams.
fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fftower"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs a command to its end, with `input` on its standard input.
fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.spawn().unwrap();

    // A thread writes, since the command may answer before it has read all, or never read it.
    let input = input.as_ref().to_vec();
    let mut stdin = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));

    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    Outcome {
        status: output.status.code().unwrap_or(-1),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn fftower(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    finish(command().args(arguments), input)
}

/// A folder that is removed at the end of the test.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// Writes a file, and returns its path.
    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        std::fs::write(&path, content).unwrap();
        path
    }
}

/// A file, by an absolute path or one from the project's folder.
fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

#[track_caller]
fn tower(text: &str) -> Interpreter {
    match Interpreter::from_text(text) {
        Ok(tower) => tower,
        Err(error) => panic!("{error}"),
    }
}

/// A code on the plane curve or tower over GF(order) with these equations in y, z, w and v.
fn code(order: u64, equations: &[&str], declaration: &str) -> Code {
    let mut text = format!("field K = GF({order})\ncurve F = K(x)\n");
    for (equation, variable) in equations.iter().zip(["y", "z", "w", "v"]) {
        text += &format!("curve F = F({variable}) where {equation}\n");
    }
    text += &format!("code C = {declaration}");

    tower(&text).code(None).unwrap()
}

/// The curves of `tests/data/curves.jsonl`, each of which names the source of its answers.
fn reference_curves() -> Vec<serde_json::Value> {
    let text = read("tests/data/curves.jsonl");
    let curves = text.lines().map(|line| serde_json::from_str(line).unwrap());
    curves.collect()
}
