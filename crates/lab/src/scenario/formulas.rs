//! What the formulas of the keys `objective` and `rule` share: their programs and their errors.

use crate::error::Error;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The formula that was compiled last, with what it was made from. A program can take hundreds of
/// megabytes, so none may exist twice. It is no part of a scenario's value.
pub(super) struct Latest<Source, Compiled> {
    /// The last of any copy of the scenario.
    shared: Arc<Kept<Source, Compiled>>,
    /// The last of this copy, which stays while another cell of a sweep compiles its own.
    own: Kept<Source, Compiled>,
}

type Kept<Source, Compiled> = Mutex<Option<(Source, Compiled)>>;

fn lock<T>(kept: &Mutex<T>) -> MutexGuard<'_, T> {
    kept.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What is `kept` for this `source`. Anything else is dropped before `make` replaces it.
fn recall<Source: PartialEq + Clone, Compiled: Clone>(
    kept: &Kept<Source, Compiled>,
    source: &Source,
    make: impl FnOnce() -> Result<Compiled, sim::Error>,
) -> Result<Compiled, sim::Error> {
    let mut kept = lock(kept);
    if let Some((known, compiled)) = &*kept
        && known == source
    {
        return Ok(compiled.clone());
    }
    *kept = None;
    let compiled = make()?;
    *kept = Some((source.clone(), compiled.clone()));
    Ok(compiled)
}

impl<Source: PartialEq + Clone, Compiled: Clone> Latest<Source, Compiled> {
    pub fn get(
        &self,
        source: Source,
        compile: impl FnOnce(&Source) -> Result<Compiled, sim::Error>,
    ) -> Result<Compiled, sim::Error> {
        let from_shared = || recall(&self.shared, &source, || compile(&source));
        recall(&self.own, &source, from_shared)
    }
}

impl<Source: Clone, Compiled: Clone> Clone for Latest<Source, Compiled> {
    fn clone(&self) -> Self {
        Self {
            shared: self.shared.clone(),
            own: Mutex::new(lock(&self.own).clone()),
        }
    }
}

impl<Source, Compiled> Default for Latest<Source, Compiled> {
    fn default() -> Self {
        Self {
            shared: Arc::default(),
            own: Mutex::default(),
        }
    }
}

impl<Source, Compiled> PartialEq for Latest<Source, Compiled> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<Source, Compiled> fmt::Debug for Latest<Source, Compiled> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("..")
    }
}

/// Adds the `formula` of this `key` around the error's column, with a caret under it.
pub(super) fn point_at(key: &str, formula: &str, error: sim::Error) -> Error {
    let sim::Error::Formula { column, .. } = error else {
        return error.into();
    };
    let skipped = column.saturating_sub(60);
    let shown: String = formula
        .chars()
        .skip(skipped)
        .take(100)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    Error::Input(format!(
        "{key}: {error}\n  {shown}\n  {:>1$}",
        "^",
        column - skipped
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_share_a_program_and_do_not_displace_each_others() {
        let base = Latest::<usize, usize>::default();
        let mut compiled = Vec::new();
        let mut ask = |latest: &Latest<usize, usize>, dim: usize| {
            let compile = |&dim: &usize| {
                compiled.push(dim);
                Ok(10 * dim)
            };
            assert_eq!(latest.get(dim, compile).unwrap(), 10 * dim);
        };
        let [first, second] = [base.clone(), base.clone()];
        ask(&first, 1);
        ask(&second, 2);
        ask(&first, 1);
        ask(&first.clone(), 1);
        ask(&base.clone(), 2);
        ask(&first, 3);
        assert_eq!(compiled, [1, 2, 3]);
    }
}
