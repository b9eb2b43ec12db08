//! The one budget that all the work and all the memory of a check are paid from.
//!
//! Nothing here looks at a clock or at the allocator. Each operation is priced from the sizes of
//! its operands before it starts, so the outcome is the same on every machine.

use crate::Error;
use crate::error::Result;
use std::cell::Cell;
use std::fmt;

/// What a check can run out of.
///
/// ```
/// assert_eq!(fftower_checker::Resource::Memory.to_string(), "memory");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// Operations, each of about a nanosecond.
    Work,
    /// Bytes.
    Memory,
}

impl fmt::Display for Resource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Work => "work",
            Self::Memory => "memory",
        })
    }
}

/// What the check of a small certificate may spend: by default a few seconds and half a GiB.
///
/// A certificate of more than 16 KiB may take more work in proportion to its size, and one of more
/// than 4 MiB more memory.
///
/// ```
/// use fftower_checker::{Certificate, Error, Limits, Resource};
///
/// let text = r#"{"format": 1,
///   "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "F",
///             "variables": ["x", "y"], "equations": ["y - (x + 1)^4"]},
///   "claim": {"query": "genus(F)", "value": 0},
///   "witness": {"fibres": []}}"#;
/// let verdict = Certificate::from_json(text)?.verify_within(Limits::default().with_work(100));
/// assert!(matches!(verdict, Err(Error::Limit { resource: Resource::Work, .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    work: u64,
    memory: u64,
}

impl Limits {
    /// The default limit on work, in operations.
    pub const WORK: u64 = 1 << 32;
    /// The default limit on memory, in bytes.
    pub const MEMORY: u64 = 1 << 29;

    /// No limits, for a certificate of one's own.
    pub const NONE: Self = Self {
        work: u64::MAX,
        memory: u64::MAX,
    };

    /// The sizes up to which a certificate gets just the limit.
    const SMALL_FOR_WORK: usize = 1 << 14;
    const SMALL_FOR_MEMORY: usize = 1 << 22;

    /// These limits with another number of operations.
    #[must_use]
    pub fn with_work(self, work: u64) -> Self {
        Self { work, ..self }
    }

    /// These limits with another number of bytes.
    #[must_use]
    pub fn with_memory(self, memory: u64) -> Self {
        Self { memory, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            work: Self::WORK,
            memory: Self::MEMORY,
        }
    }
}

/// A number of operations or of bytes. A product of a few sizes cannot overflow it.
pub(crate) type Amount = u128;

/// What one check has left.
pub(crate) struct Budget {
    limits: Limits,
    work: Cell<Amount>,
    memory: Cell<Amount>,
}

impl Budget {
    /// The budget for a certificate of `size` bytes.
    pub(crate) fn new(limits: Limits, size: usize) -> Self {
        Self {
            limits,
            work: Cell::new(in_proportion(limits.work, size, Limits::SMALL_FOR_WORK)),
            memory: Cell::new(in_proportion(limits.memory, size, Limits::SMALL_FOR_MEMORY)),
        }
    }

    /// Pays for some work.
    pub(crate) fn spend(&self, operations: Amount) -> Result<()> {
        let Some(left) = self.work.get().checked_sub(operations) else {
            return Err(self.exhausted(Resource::Work).into());
        };
        self.work.set(left);
        Ok(())
    }

    /// Makes sure that this much work is left, before it is paid for piece by piece.
    pub(crate) fn expect(&self, operations: Amount) -> Result<()> {
        if operations > self.work.get() {
            return Err(self.exhausted(Resource::Work).into());
        }
        Ok(())
    }

    /// Makes sure that there is room for memory that one operation needs and then frees.
    pub(crate) fn borrow(&self, bytes: Amount) -> Result<()> {
        if bytes > self.memory.get() {
            return Err(self.exhausted(Resource::Memory).into());
        }
        Ok(())
    }

    /// Pays for memory that stays in use, until the end of the check or of [`Self::scope`].
    pub(crate) fn keep(&self, bytes: Amount) -> Result<()> {
        self.borrow(bytes)?;
        self.memory.set(self.memory.get() - bytes);
        Ok(())
    }

    /// Does some work, and takes back the memory that it kept. The caller pays for the result.
    pub(crate) fn scope<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = self.memory.get();
        let result = work();
        self.memory.set(before);
        result
    }

    fn exhausted(&self, resource: Resource) -> Error {
        let allowed = match resource {
            Resource::Work => self.limits.work,
            Resource::Memory => self.limits.memory,
        };
        Error::Limit { resource, allowed }
    }
}

fn in_proportion(limit: u64, size: usize, small: usize) -> Amount {
    Amount::from(limit) * size.max(small) as Amount / small as Amount
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_gone_for_good_and_memory_comes_back() {
        let budget = Budget::new(Limits::default().with_work(10).with_memory(10), 0);

        let within = budget.scope(|| budget.spend(8).and(budget.keep(8)).and(budget.borrow(3)));
        assert!(within.is_err());
        assert!(budget.keep(10).is_ok());
        assert!(budget.spend(3).is_err());
    }
}
