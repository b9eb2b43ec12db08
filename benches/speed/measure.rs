//! The clock, and what the groups make of its readings.

use fftower::algebra::Isa;
use std::hint::black_box;
use std::time::{Duration, Instant};

const FEWEST_RUNS: usize = 3;
const TIME_FOR_ALL_RUNS: Duration = Duration::from_millis(333);

/// The median time in seconds, of as many runs as fit into a third of a second, and at least 3.
pub(crate) fn seconds<T>(work: impl FnMut() -> T) -> f64 {
    let times = sorted_times(work);
    times[times.len() / 2].as_secs_f64()
}

/// The least of those times, for a comparison that is finer than the machine's drift.
pub(crate) fn least_seconds<T>(work: impl FnMut() -> T) -> f64 {
    sorted_times(work)[0].as_secs_f64()
}

fn sorted_times<T>(mut work: impl FnMut() -> T) -> Vec<Duration> {
    let first_start = Instant::now();

    let mut times = Vec::new();
    while times.len() < FEWEST_RUNS || first_start.elapsed() < TIME_FOR_ALL_RUNS {
        let start = Instant::now();
        black_box(work());
        times.push(start.elapsed());
    }

    times.sort();
    times
}

/// A time with its unit, such as `1.5ms`.
pub(crate) fn show(seconds: f64) -> String {
    format!("{:.1?}", Duration::from_secs_f64(seconds))
}

pub(crate) fn print_row(name: &str, cells: &[String]) {
    println!("{name} | {}", cells.join(" | "));
}

/// The time of a workload of some size.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) size: f64,
    pub(crate) seconds: f64,
}

impl Sample {
    /// The e with time ∝ size^e.
    pub(crate) fn exponent_since(self, smaller: Self) -> f64 {
        (self.seconds / smaller.seconds).ln() / (self.size / smaller.size).ln()
    }
}

/// The best instruction set, and AVX2 if that is another one.
pub(crate) fn instruction_sets() -> Vec<Isa> {
    let best = Isa::selected().unwrap();

    let mut sets = vec![best];
    if best != Isa::Avx2 && Isa::available().contains(&Isa::Avx2) {
        sets.push(Isa::Avx2);
    }
    sets
}

/// Our time beside that of another program.
pub(crate) struct Comparison<'a> {
    pub(crate) work: &'a str,
    /// `None` where the other program is not installed.
    pub(crate) peer_seconds: Option<f64>,
    /// How many times as fast we aim to be.
    pub(crate) target: f64,
}

impl Comparison<'_> {
    /// Prints how many times as fast as the peer each instruction set is.
    pub(crate) fn print(&self, mut our_seconds: impl FnMut(Isa) -> f64) {
        let mut cells = vec![match self.peer_seconds {
            Some(theirs) => format!("peer {}", show(theirs)),
            None => "peer not installed".to_owned(),
        }];

        for isa in instruction_sets() {
            let ours = our_seconds(isa);
            cells.push(match self.peer_seconds {
                Some(theirs) => format!("{isa} {}, {:.2}x", show(ours), theirs / ours),
                None => format!("{isa} {}", show(ours)),
            });
        }

        cells.push(format!("target {:.2}x", self.target));
        print_row(self.work, &cells);
    }
}
