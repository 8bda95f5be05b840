//! What the formulas of the keys `objective` and `rule` share: their programs and their errors.

use crate::error::Error;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// The formula that was compiled last, with what it was made from. A program can take hundreds of
/// megabytes, so all copies of a scenario share it. It is no part of a scenario's value.
#[derive(Clone)]
pub(super) struct Latest<Source, Compiled>(Arc<Mutex<Option<(Source, Compiled)>>>);

impl<Source: PartialEq, Compiled: Clone> Latest<Source, Compiled> {
    pub fn get(
        &self,
        source: Source,
        compile: impl FnOnce(&Source) -> Result<Compiled, sim::Error>,
    ) -> Result<Compiled, sim::Error> {
        let mut latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((known, compiled)) = &*latest
            && *known == source
        {
            return Ok(compiled.clone());
        }
        *latest = None;
        let compiled = compile(&source)?;
        *latest = Some((source, compiled.clone()));
        Ok(compiled)
    }
}

impl<Source, Compiled> Default for Latest<Source, Compiled> {
    fn default() -> Self {
        Self(Arc::default())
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
