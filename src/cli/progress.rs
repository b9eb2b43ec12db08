//! The progress bar. It appears on a terminal only, and only once some work has taken a while.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(300);

struct State {
    work: String,
    start: Instant,
    bar: Option<ProgressBar>,
}

static STATE: Mutex<Option<State>> = Mutex::new(None);

fn state() -> MutexGuard<'static, Option<State>> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn is_wanted() -> bool {
    static IS_TERMINAL: OnceLock<bool> = OnceLock::new();
    *IS_TERMINAL.get_or_init(|| std::io::stderr().is_terminal())
}

/// Shows how far some work has come. While one piece of work is under way, its parts are not shown.
pub(super) fn report(work: &str, done: u64, whole: u64) {
    if !is_wanted() {
        return;
    }
    let mut slot = state();
    let current = slot.get_or_insert_with(|| State {
        work: work.to_owned(),
        start: Instant::now(),
        bar: None,
    });
    if current.work != work {
        return;
    }
    if done >= whole {
        drop(slot);
        return clear();
    }
    if current.bar.is_none() && current.start.elapsed() >= DELAY {
        let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}%, {eta} left")
            .map(|style| style.progress_chars("=> "));
        current.bar = style.ok().map(|style| {
            ProgressBar::new(whole)
                .with_style(style)
                .with_message(work.to_owned())
                .with_position(done)
        });
        current.bar.iter().for_each(ProgressBar::reset_eta);
    }
    current.bar.iter().for_each(|bar| bar.set_position(done));
}

pub(super) fn clear() {
    if is_wanted() {
        state()
            .take()
            .and_then(|state| state.bar)
            .iter()
            .for_each(ProgressBar::finish_and_clear);
    }
}
