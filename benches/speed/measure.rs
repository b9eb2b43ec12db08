//! Clocks, and runs of the command.

use fftower::algebra::Isa;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The median time in seconds, of as many runs as fit into a third of a second, and at least 3.
pub(crate) fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let (begin, mut times) = (Instant::now(), Vec::new());
    while times.len() < 3 || begin.elapsed() < Duration::from_millis(333) {
        let start = Instant::now();
        black_box(work());
        times.push(start.elapsed());
    }
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

pub(crate) fn show(seconds: f64) -> String {
    format!("{:.1?}", Duration::from_secs_f64(seconds))
}

/// The e with time ∝ size^e, between two pairs of a size and a time.
pub(crate) fn exponent(small: (f64, f64), large: (f64, f64)) -> f64 {
    (large.1 / small.1).ln() / (large.0 / small.0).ln()
}

/// The best instruction set, and AVX2 if that is another one.
pub(crate) fn paths() -> Vec<Isa> {
    let best = Isa::selected().unwrap();
    [best]
        .into_iter()
        .chain(
            Isa::available()
                .iter()
                .copied()
                .filter(|&isa| isa == Isa::Avx2 && isa != best),
        )
        .collect()
}

/// A call of the command, in the folder of the examples.
#[derive(Clone)]
pub(crate) struct Call {
    arguments: Vec<String>,
    isa: Isa,
    threads: usize,
}

impl Call {
    /// The arguments are split at spaces; `~` stands for a space inside one.
    pub(crate) fn new(line: &str) -> Self {
        let arguments = line
            .split_whitespace()
            .map(|argument| argument.replace('~', " "))
            .collect();
        Self {
            arguments,
            isa: Isa::selected().unwrap(),
            threads: 1,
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

    fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fftower"));
        command
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"))
            .env(Isa::VARIABLE, self.isa.to_string());
        command
            .args(["--threads", &self.threads.to_string()])
            .args(&self.arguments);
        command
    }

    pub(crate) fn output(&self) -> String {
        let output = self.command().output().unwrap();
        assert!(
            output.status.success(),
            "{:?}: {}",
            self.arguments,
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// The time of the whole process.
    pub(crate) fn seconds(&self) -> f64 {
        seconds(|| self.output())
    }

    /// The report of `fftower bench`, with the peak memory of the process.
    pub(crate) fn bench(&self) -> Report {
        let mut child = self
            .command()
            .arg("--json")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut peak = f64::NAN;
        // Only Linux tells the peak, and only while the process lives.
        while child.try_wait().unwrap().is_none() {
            let status =
                std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let line = status
                .lines()
                .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
            peak = line.map_or(peak, |kib| kib.trim().parse::<f64>().unwrap() / 1024.0);
            std::thread::sleep(Duration::from_millis(5));
        }
        let report: serde_json::Value =
            serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
        let number = |key: &str| report[key].as_f64().unwrap();
        Report {
            seconds: number("seconds"),
            setup: number("setup_seconds"),
            success: number("successes") / number("words"),
            mebibytes: peak,
        }
    }
}

pub(crate) struct Report {
    pub(crate) seconds: f64,
    pub(crate) setup: f64,
    /// The share of words that came out right.
    pub(crate) success: f64,
    pub(crate) mebibytes: f64,
}
