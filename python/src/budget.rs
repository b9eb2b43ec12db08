//! The budget that all curves share. Its limits are those of the process, and it stops and reports
//! through the crew that does the work.

use crate::crew;
use crate::failure::{Failure, Result};
use fftower::towers::{Budget, Limit, Supervisor};
use pyo3::prelude::*;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

crate::exports!(limits, set_limit);

/// In the order of [`Limit::ALL`].
static LIMITS: LazyLock<Vec<AtomicU64>> = LazyLock::new(|| {
    let defaults = Limit::ALL.iter().map(|limit| limit.default_value());
    defaults.map(AtomicU64::new).collect()
});

struct Process;

impl Supervisor for Process {
    fn must_stop(&self) -> bool {
        crew::is_dismissed()
    }

    fn limit(&self, limit: Limit) -> Option<u64> {
        Some(value_of(limit))
    }
}

pub(crate) fn budget() -> Budget {
    quiet_budget().with_progress(crew::report)
}

/// For a search, whose many small curves are not worth a report.
pub(crate) fn quiet_budget() -> Budget {
    Budget::default().with_supervisor(Process)
}

pub(crate) fn value_of(limit: Limit) -> u64 {
    LIMITS[limit as usize].load(Ordering::Relaxed)
}

/// The name and the value of each limit.
#[pyfunction]
fn limits() -> Vec<(&'static str, u64)> {
    let entry = |&limit: &Limit| (limit.name(), value_of(limit));
    Limit::ALL.iter().map(entry).collect()
}

#[pyfunction]
fn set_limit(name: &str, value: u64) -> Result<()> {
    let Some(&limit) = Limit::ALL.iter().find(|limit| limit.name() == name) else {
        return Err(Failure::argument(format!("there is no limit `{name}`")));
    };
    LIMITS[limit as usize].store(value, Ordering::Relaxed);
    Ok(())
}
