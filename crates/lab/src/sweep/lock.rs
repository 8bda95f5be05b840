//! Keeps a second sweep out of a folder.
//!
//! An objective may fork a pool of workers, which can outlive the sweep. They would inherit a lock
//! of flock(2), so Unix gets one of fcntl(2), which belongs to the process alone. That kind does not
//! keep out the process's own threads, and so the process also lists the folders that it holds. It
//! also ends if the objective itself opens and closes the journal, as in making a copy of the folder.

use crate::error::{Error, Result};
use crate::files::cannot_write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A folder and the process that holds it. A forked process inherits the list, but no claim.
#[derive(Clone, PartialEq)]
struct Claim {
    folder: PathBuf,
    process: u32,
}

fn claims() -> MutexGuard<'static, Vec<Claim>> {
    static CLAIMS: Mutex<Vec<Claim>> = Mutex::new(Vec::new());
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A claim that is on the list until this is dropped.
struct Listed(Claim);

impl Listed {
    fn new(folder: &Path) -> Result<Self> {
        let claim = Claim {
            folder: fs::canonicalize(folder).map_err(|cause| cannot_write(folder, cause))?,
            process: std::process::id(),
        };
        let mut claims = claims();
        if claims.contains(&claim) {
            return Err(busy(folder));
        }
        claims.push(claim.clone());
        Ok(Self(claim))
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        claims().retain(|claim| *claim != self.0);
    }
}

/// A file to read and append to, which no other sweep has.
pub(super) struct Locked {
    pub file: File,
    _listed: Listed,
}

impl Locked {
    pub fn open(folder: &Path, name: &str) -> Result<Self> {
        // This comes first, because closing any handle of a file ends the process's lock on it.
        let listed = Listed::new(folder)?;
        let path = folder.join(name);
        let opened = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(&path);
        let file = opened.map_err(|cause| cannot_write(&path, cause))?;
        if is_refused_a_lock(&file) {
            return Err(busy(folder));
        }
        Ok(Self {
            file,
            _listed: listed,
        })
    }
}

/// Whether another process holds the lock. Some cluster file systems have no locks, which is no
/// reason to stop.
#[cfg(unix)]
fn is_refused_a_lock(file: &File) -> bool {
    use rustix::fs::{FlockOperation, fcntl_lock};
    use rustix::io::Errno;
    let answer = fcntl_lock(file, FlockOperation::NonBlockingLockExclusive);
    matches!(answer, Err(Errno::AGAIN | Errno::ACCESS))
}

#[cfg(not(unix))]
fn is_refused_a_lock(file: &File) -> bool {
    matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))
}

fn busy(folder: &Path) -> Error {
    Error::Failed(format!(
        "another sweep is running in {}; wait for it to end; under mpirun, build with the feature \
         mpi",
        folder.display()
    ))
}
