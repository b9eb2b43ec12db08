//! Values that are computed once.
//!
//! A computation may fail, ask for other cached values, or use threads, so it runs with no lock
//! held. If two threads race, both compute the value and both return the one that was stored first.

use crate::Result;
use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// Locks a cache. Its entries are whole at all times, so another thread's panic cannot spoil it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One value. A failure is not stored, so an interrupted computation can be tried again.
pub(crate) struct Lazy<T>(OnceLock<T>);

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Lazy<T> {
    pub(crate) fn get(&self, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(value) = self.0.get() {
            return Ok(value);
        }
        let value = compute()?;
        Ok(self.0.get_or_init(|| value))
    }
}

type Entry = Arc<dyn Any + Send + Sync>;

/// One value of each type, so that the owner of the cache need not know the types.
#[derive(Default)]
pub(crate) struct ByType(Mutex<Vec<Entry>>);

impl ByType {
    pub(crate) fn get<T: Any + Send + Sync>(
        &self,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        if let Some(value) = find(&lock(&self.0)) {
            return Ok(value);
        }
        let value = Arc::new(compute()?);

        let mut entries = lock(&self.0);
        if let Some(earlier) = find(&entries) {
            return Ok(earlier);
        }
        entries.push(value.clone());
        Ok(value)
    }
}

fn find<T: Any + Send + Sync>(entries: &[Entry]) -> Option<Arc<T>> {
    let entry = entries.iter().find(|entry| entry.is::<T>())?;
    entry.clone().downcast().ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn each_type_keeps_its_first_success() {
        let cache = ByType::default();
        let failure = cache.get::<u8>(|| Err(Error::Interrupted));
        assert_eq!(failure, Err(Error::Interrupted));

        // One computation may ask for another.
        let outer = cache.get(|| Ok(u16::from(*cache.get(|| Ok(1u8))?) + 1));
        assert_eq!(outer, Ok(Arc::new(2)));
        assert_eq!(cache.get(|| Ok(9u8)), Ok(Arc::new(1)));
        assert_eq!(cache.get(|| Ok(9u16)), Ok(Arc::new(2)));
    }
}
