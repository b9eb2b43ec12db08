//! The progress bar. It appears on a terminal only, and only once some work has taken a while.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Work that ends sooner shows no bar, which would only flicker.
const DELAY: Duration = Duration::from_millis(300);

/// The work that is under way.
struct Work {
    name: String,
    start: Instant,
    bar: Option<ProgressBar>,
}

static CURRENT: Mutex<Option<Work>> = Mutex::new(None);

fn current() -> MutexGuard<'static, Option<Work>> {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn is_wanted() -> bool {
    static IS_TERMINAL: OnceLock<bool> = OnceLock::new();
    *IS_TERMINAL.get_or_init(|| std::io::stderr().is_terminal())
}

/// Shows how far some work has come. While one piece of work is under way, its parts are not shown.
pub(super) fn report(name: &str, done: u64, whole: u64) {
    if !is_wanted() {
        return;
    }

    let mut current = current();
    let work = current.get_or_insert_with(|| Work::start(name));
    if work.name != name {
        return;
    }

    if done < whole {
        work.show(done, whole);
    } else {
        *current = None;
    }
}

/// Takes the bar off the screen, so that a line can be printed.
pub(super) fn clear() {
    if is_wanted() {
        *current() = None;
    }
}

impl Work {
    fn start(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            start: Instant::now(),
            bar: None,
        }
    }

    fn show(&mut self, done: u64, whole: u64) {
        if self.start.elapsed() >= DELAY {
            let bar = self
                .bar
                .get_or_insert_with(|| new_bar(&self.name, done, whole));
            bar.set_position(done);
        }
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

fn new_bar(name: &str, done: u64, whole: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}%, {eta} left");
    let style = style.expect("the template is valid").progress_chars("=> ");

    let bar = ProgressBar::new(whole)
        .with_style(style)
        .with_message(name.to_owned())
        .with_position(done);
    // The work before the bar appeared must not count as done in no time.
    bar.reset_eta();
    bar
}
