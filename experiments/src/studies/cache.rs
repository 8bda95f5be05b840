//! Results that several figures or claims need, so that a process computes them once.

use lab::Result;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Holds a few results for the life of the process.
pub struct Cache<K, V>(Mutex<Vec<(K, V)>>);

impl<K: PartialEq, V: Clone> Cache<K, V> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The result for `key`, which `make` computes if it is new.
    pub fn get(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        if let Some((_, value)) = self.entries().iter().find(|(known, _)| *known == key) {
            return Ok(value.clone());
        }
        let value = make()?;
        self.entries().push((key, value.clone()));
        Ok(value)
    }

    fn entries(&self) -> MutexGuard<'_, Vec<(K, V)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_key_is_computed_once() {
        let cache = super::Cache::new();
        for (key, fresh, want) in [('a', 1, 1), ('b', 2, 2), ('a', 3, 1)] {
            assert_eq!(cache.get(key, || Ok(fresh)).unwrap(), want);
        }
    }
}
