//! The library and the command, as users meet them.

mod batches;
mod certificates;
mod commands;
mod decoders;
mod encoders;
mod input;
mod limits;
mod manual;
mod order;
#[cfg(unix)]
mod output_files;
mod reference;
mod shifted;

use fftower::codes::Code;
use fftower::lang::Interpreter;
use std::io::Write;
use std::process::{Command, Stdio};

/// What a run of the command gave.
#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fftower"));
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let (mut child, input) = (command.spawn().unwrap(), input.as_ref().to_vec());
    let mut stdin = child.stdin.take().unwrap();
    // The command may end without reading it all.
    let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome {
        status: output.status.code().unwrap_or(-1),
        out,
        err,
    }
}

fn fftower(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    finish(command().args(arguments), input)
}

impl Outcome {
    /// The output of a run that must succeed.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn fails(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.err.contains(message),
            "expected status {status} and {message:?}: {self:?}"
        );
    }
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

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

fn read(path: &str) -> String {
    std::fs::read_to_string(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn tower(text: &str) -> Interpreter {
    Interpreter::from_text(text).unwrap_or_else(|error| panic!("{error}"))
}

/// A code on the plane curve or tower over GF(order) with these equations in y, z and w.
fn code(order: u64, equations: &[&str], declaration: &str) -> Code {
    let steps = equations
        .iter()
        .zip(["y", "z", "w", "v"])
        .map(|(equation, name)| format!("curve F = F({name}) where {equation}\n"));
    tower(&format!(
        "field K = GF({order})\ncurve F = K(x)\n{}code C = {declaration}",
        steps.collect::<String>()
    ))
    .code(None)
    .unwrap()
}

/// The curves of `tests/data/curves.jsonl`, each of which names the source of its answers.
fn reference_curves() -> Vec<serde_json::Value> {
    read("tests/data/curves.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}
