//! The cells that are left, shared by all who compute them.

use super::Folder;
use crate::error::{Error, Result};
use crate::output;
use indicatif::ProgressBar;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Queue {
    state: Mutex<State>,
    progress: ProgressBar,
}

struct State {
    folder: Folder,
    missing: std::vec::IntoIter<usize>,
    /// After the first error no more cells are handed out.
    error: Option<Error>,
}

impl Queue {
    pub fn new(folder: Folder) -> Self {
        let missing = folder.missing();
        let progress = output::progress(missing.len()).with_message("cells");
        Self { state: Mutex::new(State { folder, missing: missing.into_iter(), error: None }), progress }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self) -> Option<usize> {
        let mut state = self.state();
        if state.error.is_none() { state.missing.next() } else { None }
    }

    pub fn hand_in(&self, index: usize, row: Result<String>) {
        let mut state = self.state();
        if let Err(error) = row.and_then(|row| state.folder.record(index, row)) {
            state.error.get_or_insert(error.within("the sweep stopped, and the same command will resume it"));
        }
        self.progress.inc(1);
    }

    pub fn finish(self) -> Result<Folder> {
        let state = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        state.error.map_or(Ok(state.folder), Err)
    }
}
