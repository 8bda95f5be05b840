//! A sweep's folder. `sweep.json` says which sweep it holds. Each finished cell is appended to `sweep.journal` with a
//! checksum, so a line torn by a crash or a full disk is recognised. `sweep.csv` appears last, and ends the journal.

use super::Grid;
use crate::error::{Error, Result};
use crate::output::{self, NamedFile, UNFINISHED, cannot_write, sha256};
use serde_json::{Value, json};
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub const TABLE: &str = "sweep.csv";
pub const PICTURES: [&str; 3] = ["sweep.svg", "sweep.pdf", "sweep.png"];
const MANIFEST: &str = "sweep.json";
const JOURNAL: &str = "sweep.journal";
/// A killed process loses nothing. A power cut loses what finished this soon after the last synchronisation.
const SYNC_EVERY: Duration = Duration::from_secs(1);

pub struct Folder {
    path: PathBuf,
    journal: File,
    synced: Instant,
    rows: Vec<Option<String>>,
}

impl Folder {
    /// Claims the folder for this sweep and reads its finished cells. `None` if the sweep is complete.
    pub fn open(grid: &Grid, path: &Path) -> Result<Option<Self>> {
        let ranges = grid.ranges.iter().map(|range| json!({ "key": range.key.name, "values": range.values }));
        let manifest = json!({ "scenario": grid.base.to_json(), "sweep": Vec::from_iter(ranges) });
        if holds(path, &manifest)? && path.join(TABLE).exists() {
            drop(fs::remove_file(path.join(JOURNAL)));
            return Ok(None);
        }
        output::create_folder(path)?;
        let cannot = |cause: io::Error| cannot_write(&path.join(JOURNAL), cause);
        let journal =
            File::options().read(true).append(true).create(true).open(path.join(JOURNAL)).map_err(cannot)?;
        // Some cluster file systems have no locks, which is no reason to stop.
        if let Err(TryLockError::WouldBlock) = journal.try_lock() {
            let remedy = "wait for it to end; under mpirun, build with the feature mpi";
            return Err(Error::Failed(format!("another sweep is running in {}; {remedy}", path.display())));
        }
        let unfinished = |name: &str| name.starts_with("sweep.") && name.ends_with(UNFINISHED);
        for entry in fs::read_dir(path)
            .map_err(cannot)?
            .flatten()
            .filter(|entry| unfinished(&entry.file_name().to_string_lossy()))
        {
            drop(fs::remove_file(entry.path()));
        }
        if !holds(path, &manifest)? {
            output::write_files(path, &[(MANIFEST.into(), output::json(&manifest)?)])?;
        }
        let mut folder =
            Self { path: path.into(), journal, synced: Instant::now(), rows: vec![None; grid.cells()] };
        folder.recover().map_err(cannot)?;
        Ok(Some(folder))
    }

    fn recover(&mut self) -> io::Result<()> {
        let mut bytes = Vec::new();
        self.journal.read_to_end(&mut bytes)?;
        bytes.truncate(bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        for (index, row) in String::from_utf8_lossy(&bytes).lines().filter_map(read_line) {
            if let Some(slot) = self.rows.get_mut(index) {
                *slot = Some(row.into());
            }
        }
        self.journal.set_len(bytes.len() as u64)
    }

    /// The cells that are not finished yet.
    pub fn missing(&self) -> Vec<usize> {
        (0..self.rows.len()).filter(|&index| self.rows[index].is_none()).collect()
    }

    pub fn record(&mut self, index: usize, row: String) -> Result<()> {
        let mut written = self.journal.write_all(format!("{}\n", line(index, &row)).as_bytes());
        if self.synced.elapsed() > SYNC_EVERY {
            (written, self.synced) = (written.and_then(|()| self.journal.sync_data()), Instant::now());
        }
        self.rows[index] = Some(row);
        written.map_err(|cause| cannot_write(&self.path.join(JOURNAL), cause))
    }

    /// The finished rows, in the grid's order.
    pub fn rows(&self) -> String {
        self.rows.iter().flatten().flat_map(|row| [row, "\n"]).collect()
    }

    /// Writes the final files, of which [`TABLE`] must be the last.
    pub fn complete(self, files: &[NamedFile]) -> Result<()> {
        output::write_files(&self.path, files)?;
        fs::remove_file(self.path.join(JOURNAL)).map_err(|cause| cannot_write(&self.path, cause))
    }
}

fn line(index: usize, row: &str) -> String {
    format!("{index} {row} {}", &sha256(format!("{index} {row}").as_bytes())[..16])
}

fn read_line(text: &str) -> Option<(usize, &str)> {
    let mut parts = text.split(' ');
    let (index, row) = (parts.next()?.parse().ok()?, parts.next()?);
    (line(index, row) == text).then_some((index, row))
}

/// Whether the folder already holds this sweep. One that holds another is refused.
fn holds(path: &Path, manifest: &Value) -> Result<bool> {
    let refuse = |why: String| {
        Err(Error::Input(format!(
            "{} holds a different sweep ({why}); choose another --out, or move it away",
            path.display()
        )))
    };
    let Ok(bytes) = fs::read(path.join(MANIFEST)) else {
        let has_content = |name: &&str| fs::metadata(path.join(name)).is_ok_and(|file| file.len() > 0);
        let stranger = [MANIFEST, TABLE, JOURNAL].into_iter().chain(PICTURES).find(has_content);
        return stranger.map_or(Ok(false), |name| refuse(format!("{name} without a readable {MANIFEST}")));
    };
    let stored: Value = serde_json::from_slice(&bytes).unwrap_or_default();
    // A key that the stored sweep did not know yet stands at its default.
    let defaults = crate::scenario::Scenario::default().to_json();
    let differs =
        |key: &&String| stored["scenario"].get(key).or(defaults.get(*key)) != manifest["scenario"].get(key);
    match defaults.keys().find(differs) {
        _ if stored["format"] != output::FORMAT => {
            refuse(format!("its {MANIFEST} is damaged, or of a later format"))
        }
        _ if stored["sweep"] != manifest["sweep"] => refuse("its grid differs".into()),
        Some(key) => refuse(format!("it has {key} = {}", stored["scenario"][key])),
        None => Ok(true),
    }
}
