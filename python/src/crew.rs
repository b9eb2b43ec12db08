//! Running work while Python goes on.
//!
//! Only Python's main thread sees Ctrl-C, and one step of the library can be long. So the work goes
//! to a *crew*, a pool of threads that does one job at a time, and the calling thread only waits.
//! To stop the work, it dismisses the crew and returns at once. The crew ends by itself when it
//! next looks at its budget. A job owns all that it changes, so nothing is left half done.
//!
//! Crews belong to their process. That keeps the package working after `fork`, which copies no
//! threads.

use crate::budget;
use crate::failure::{Failure, Result};
use fftower::towers::{Error, Limit};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How often the waiting thread looks for Ctrl-C, and shows the progress.
pub(crate) const TICK: Duration = Duration::from_millis(100);

/// Most calls end within this time. Until then the caller does not sleep, since waking takes
/// longer.
const BRIEF: Duration = Duration::from_micros(50);

/// As much as the command's main thread has, and as much again for an unoptimised build.
const STACK_BYTES: usize = 16 << 20;

/// The crews that have no job.
static IDLE: Mutex<Vec<Crew>> = Mutex::new(Vec::new());

/// The process that has imported the module.
static FIRST_PROCESS: AtomicU32 = AtomicU32::new(0);

thread_local! {
    /// That of the crew to which this thread belongs.
    static BOARD: OnceCell<Arc<Board>> = const { OnceCell::new() };
}

struct Crew {
    pool: ThreadPool,
    board: Arc<Board>,
    process: u32,
}

/// What a crew and its caller tell each other.
#[derive(Default)]
struct Board {
    is_dismissed: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

/// The name of some work, the part that is done, and the whole.
pub(crate) type Progress = (String, u64, u64);

/// Does a job on a crew. It ends early on Ctrl-C, or when the limit `seconds` is reached.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let crew = Crew::hire()?;
    let (sender, mut receiver) = sync_channel(1);
    crew.pool.spawn(move || {
        // Nobody listens to a dismissed crew.
        let _ = sender.send(without_panics(job));
    });

    let mut watch = Watch::start(py);
    loop {
        let receiver = &mut receiver;
        if let Some(outcome) = py.detach(move || wait_a_tick(receiver)) {
            crew.rest();
            return outcome;
        }

        let progress = lock(&crew.board.progress).clone();
        if let Err(failure) = watch.tick(progress) {
            crew.board.is_dismissed.store(true, Ordering::Relaxed);
            return Err(failure);
        }
    }
}

/// Does a short job without Python's lock, but on this thread. So it can borrow, and its data stay
/// in this core's cache.
pub(crate) fn run_here<T: Send>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    if std::process::id() == FIRST_PROCESS.load(Ordering::Relaxed) {
        return py.detach(|| without_panics(job));
    }

    // The job might use rayon's own pool, whose threads have stayed in the first process.
    let crew = Crew::hire()?;
    let outcome = py.detach(|| crew.pool.install(|| without_panics(job)));
    crew.rest();
    outcome
}

pub(crate) fn note_first_process() {
    FIRST_PROCESS.store(std::process::id(), Ordering::Relaxed);
}

/// Whether this thread belongs to a crew whose work is no longer wanted.
pub(crate) fn is_dismissed() -> bool {
    let is_set = |board: &Arc<Board>| board.is_dismissed.load(Ordering::Relaxed);
    BOARD.with(|board| board.get().is_some_and(is_set))
}

/// Notes how far some work has come. While one piece of work is under way, its parts are not shown.
pub(crate) fn report(name: &str, done: u64, whole: u64) {
    BOARD.with(|board| {
        let Some(board) = board.get() else { return };

        let mut progress = lock(&board.progress);
        if progress.as_ref().is_none_or(|(outer, ..)| outer == name) {
            *progress = (done < whole).then(|| (name.to_owned(), done, whole));
        }
    });
}

impl Crew {
    fn hire() -> Result<Self> {
        let process = std::process::id();
        while let Some(crew) = lock(&IDLE).pop() {
            if crew.process == process {
                return Ok(crew);
            }
            // Dropping it would wake threads that this process does not have.
            std::mem::forget(crew);
        }

        let board = Arc::<Board>::default();
        let shared = board.clone();
        let pool = ThreadPoolBuilder::new()
            .stack_size(STACK_BYTES)
            .start_handler(move |_| BOARD.with(|own| drop(own.set(shared.clone()))))
            .build()
            .map_err(Failure::plain)?;

        Ok(Self {
            pool,
            board,
            process,
        })
    }

    fn rest(self) {
        *lock(&self.board.progress) = None;
        lock(&IDLE).push(self);
    }
}

/// The duties of a thread that waits for long work. When it is dropped, the progress bar goes.
pub(crate) struct Watch<'py> {
    py: Python<'py>,
    start: Instant,
    display: Option<Bound<'py, PyAny>>,
}

impl<'py> Watch<'py> {
    pub(crate) fn start(py: Python<'py>) -> Self {
        Self {
            py,
            start: Instant::now(),
            display: None,
        }
    }

    /// Fails if the work must stop, and else shows its progress.
    pub(crate) fn tick(&mut self, progress: Option<Progress>) -> Result<()> {
        self.py.check_signals()?;

        let allowed = budget::value_of(Limit::Seconds);
        if self.start.elapsed().as_secs() >= allowed {
            return Err(Failure::from(Error::Limit {
                limit: Limit::Seconds,
                needed: format!("more than {allowed}"),
                allowed,
            }));
        }

        let display = match &self.display {
            Some(display) => display,
            None => {
                let module = self.py.import("fftower._progress")?;
                self.display.insert(module.call_method0("Display")?)
            }
        };
        display.call_method1("show", progress.unwrap_or_default())?;
        Ok(())
    }
}

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        if let Some(display) = &self.display
            && let Err(error) = display.call_method0("close")
        {
            error.write_unraisable(self.py, Some(display));
        }
    }
}

fn wait_a_tick<T>(receiver: &Receiver<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < BRIEF {
        if let Ok(outcome) = receiver.try_recv() {
            return Some(outcome);
        }
        std::thread::yield_now();
    }
    receiver.recv_timeout(TICK).ok()
}

pub(crate) fn without_panics<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|payload| Err(Failure::of_panic(&*payload)))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
