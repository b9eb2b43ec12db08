//! Runs of the command, for the figures that time a whole process or need its peak memory.

use crate::measure::{seconds, show};
use fftower::algebra::Isa;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

/// The Garcia–Stichtenoth tower with no code on it, as seen from the folder of the examples.
pub(crate) const TOWER: &str = "../benches/tower.tower";

/// The variable that may name another build of the command, to be timed beside this one.
pub(crate) const OTHER_BUILD: &str = "FFTOWER_BENCH_OTHER";

const MEMORY_POLL_INTERVAL: Duration = Duration::from_millis(5);

/// A call of the command, in the folder of the examples.
#[derive(Clone)]
pub(crate) struct Call {
    program: String,
    arguments: Vec<String>,
    isa: Isa,
    threads: usize,
}

/// What `fftower bench` reports, and the peak memory of its process.
pub(crate) struct Report {
    /// For one word.
    pub(crate) seconds: f64,
    pub(crate) setup_seconds: f64,
    pub(crate) method: String,
    /// The share of words that came out right.
    pub(crate) success: f64,
    pub(crate) mebibytes: f64,
}

impl Call {
    /// The arguments are split at spaces; `~` stands for a space inside one.
    pub(crate) fn new(line: &str) -> Self {
        let words = line.split_whitespace();
        Self {
            program: env!("CARGO_BIN_EXE_fftower").to_owned(),
            arguments: words.map(|word| word.replace('~', " ")).collect(),
            isa: Isa::selected().unwrap(),
            threads: 1,
        }
    }

    /// The same call with more arguments at its end.
    pub(crate) fn and(&self, line: &str) -> Self {
        let mut call = self.clone();
        call.arguments.extend(Self::new(line).arguments);
        call
    }

    /// The same call with one more argument, which may hold spaces.
    pub(crate) fn and_path(&self, path: &str) -> Self {
        let mut call = self.clone();
        call.arguments.push(path.to_owned());
        call
    }

    /// Our time as a cell; and that of the other build, if one is named.
    pub(crate) fn beside_other_build(&self, seconds: impl Fn(&Self) -> f64) -> Vec<String> {
        let ours = seconds(self);

        let mut cells = vec![show(ours)];
        if let Ok(other) = std::env::var(OTHER_BUILD) {
            let theirs = seconds(&self.of_build(&other));
            cells.push(format!(
                "other build {}, {:.1}x",
                show(theirs),
                theirs / ours
            ));
        }
        cells
    }

    /// The same call of another build of the command.
    pub(crate) fn of_build(&self, program: &str) -> Self {
        Self {
            program: program.to_owned(),
            ..self.clone()
        }
    }

    pub(crate) fn on(&self, isa: Isa) -> Self {
        Self {
            isa,
            ..self.clone()
        }
    }

    pub(crate) fn with_threads(&self, threads: usize) -> Self {
        Self {
            threads,
            ..self.clone()
        }
    }

    /// The time of the whole process.
    pub(crate) fn seconds(&self) -> f64 {
        seconds(|| self.output())
    }

    /// The same for a long output, which is thrown away.
    pub(crate) fn seconds_unread(&self) -> f64 {
        seconds(|| {
            assert!(
                self.command()
                    .stdout(Stdio::null())
                    .status()
                    .unwrap()
                    .success()
            )
        })
    }

    /// Runs a call of `fftower bench`, which does its own timing.
    pub(crate) fn bench(&self) -> Report {
        let mut command = self.command();
        command.arg("--json").stdout(Stdio::piped());

        let mut child = command.spawn().unwrap();
        let mebibytes = watch_peak_memory(&mut child);
        let output = child.wait_with_output().unwrap();

        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let number = |key: &str| report[key].as_f64().unwrap();
        Report {
            seconds: number("seconds"),
            setup_seconds: number("setup_seconds"),
            method: report["method"].as_str().unwrap().to_owned(),
            success: number("successes") / number("words"),
            mebibytes,
        }
    }

    fn output(&self) -> String {
        let output = self.command().output().unwrap();

        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{:?}: {errors}", self.arguments);
        String::from_utf8(output.stdout).unwrap()
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(EXAMPLES);
        command.env(Isa::VARIABLE, self.isa.to_string());
        command.args(["--threads", &self.threads.to_string()]);
        command.args(&self.arguments);
        command
    }
}

/// Waits for the process to end, and returns the last peak that was read in MiB, or NaN.
fn watch_peak_memory(child: &mut Child) -> f64 {
    let mut peak = f64::NAN;
    while child.try_wait().unwrap().is_none() {
        peak = peak_mebibytes(child.id()).unwrap_or(peak);
        std::thread::sleep(MEMORY_POLL_INTERVAL);
    }
    peak
}

/// Only Linux tells the peak, and only while the process lives.
fn peak_mebibytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let field = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;

    let kibibytes: f64 = field.strip_suffix("kB")?.trim().parse().ok()?;
    Some(kibibytes / 1024.0)
}
