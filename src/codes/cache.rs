//! Values that are computed when first asked for.

use super::error::Result;
use std::sync::OnceLock;

/// The value in a cell, computed now if it is empty. No lock is held, so the work may use threads.
/// A failure is not kept: the work may succeed later, once an interruption is over.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }

    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}
