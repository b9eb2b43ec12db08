//! `--limit seconds=N`.
//!
//! The library heeds its budget between steps, but a single step can be long. So the command keeps
//! the time itself, on a thread that ends the process as Ctrl-C would, but with status 2.

use super::arguments::Global;
use super::failure::Result;
use super::{output, progress};
use crate::towers::Limit;
use std::time::Duration;

/// The time that the work may take, if it is limited.
pub(super) fn allowed(global: &Global) -> Option<Duration> {
    let change = global
        .limits
        .iter()
        .rfind(|change| change.limit == Limit::Seconds)?;
    Some(Duration::from_secs(change.value))
}

/// Ends the process after this time, unless it has ended by then.
pub(super) fn end_process_after(allowed: Duration) -> Result<()> {
    std::thread::Builder::new().spawn(move || {
        std::thread::sleep(allowed);
        output::discard_all_and(|| {
            progress::clear();
            output::note(&message(allowed));
            std::process::exit(2);
        });
    })?;
    Ok(())
}

pub(super) fn message(allowed: Duration) -> String {
    let seconds = allowed.as_secs();
    format!("error: the time has reached its limit of {seconds} s; `--limit seconds=N` raises it")
}
