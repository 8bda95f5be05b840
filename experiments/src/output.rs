//! Everything that leaves the program: files, JSON, CSV, standard output and progress.

use crate::error::{Error, Result, failed};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The version of every stored format.
pub const FORMAT: u32 = 1;
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// How the name of a file ends until it is complete.
pub const UNFINISHED: &str = ".swarmlab-tmp";

/// A path below the output folder, and the contents.
pub type NamedFile = (String, Vec<u8>);

pub fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::Failed(format!(
        "cannot write {}: {cause}; choose a writable folder with free space",
        path.display()
    ))
}

/// Creates `folder`, so that a bad one is reported before the work is done.
pub fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| cannot_write(folder, cause))
}

/// Writes all files under temporary names, and only then gives them their own, in order.
/// A failure leaves no half-written file, and a full disk leaves every old one as it was.
pub fn write_files(folder: &Path, files: &[NamedFile]) -> Result<()> {
    let temporary = |name: &str| folder.join(format!("{name}.{}{UNFINISHED}", std::process::id()));
    let stage = |(name, bytes): &NamedFile| {
        let path = temporary(name);
        create_folder(path.parent().unwrap_or(folder))?;
        let written =
            File::create(&path).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
        written.map_err(|cause| cannot_write(&folder.join(name), cause))
    };
    let publish = |(name, _): &NamedFile| {
        fs::rename(temporary(name), folder.join(name))
            .map_err(|cause| cannot_write(&folder.join(name), cause))
    };
    let result = files.iter().try_for_each(stage).and_then(|()| files.iter().try_for_each(publish));
    if result.is_err() {
        files.iter().for_each(|(name, _)| drop(fs::remove_file(temporary(name))));
    }
    result
}

/// Every JSON document is an object that begins with the format and the version.
#[derive(Serialize)]
struct Document<T> {
    format: u32,
    version: &'static str,
    #[serde(flatten)]
    body: T,
}

/// Numbers that are not finite become `null`.
fn write_json(out: &mut dyn Write, body: impl Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &Document { format: FORMAT, version: VERSION, body })?;
    out.write_all(b"\n")
}

pub fn json(body: impl Serialize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write_json(&mut bytes, body).map_err(failed)?;
    Ok(bytes)
}

/// Numbers are written so that they read back exactly. Rows that are structs get a header.
pub fn csv<T: Serialize>(rows: impl IntoIterator<Item = T>) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.into_iter().try_for_each(|row| writer.serialize(row)).map_err(failed)?;
    writer.into_inner().map_err(failed)
}

/// A number for a CSV field: empty if it is undefined.
pub fn defined(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

pub fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub fn print(text: &str) -> Result<()> {
    to_stdout(|out| out.write_all(text.as_bytes()))
}

pub fn print_json(body: impl Serialize) -> Result<()> {
    to_stdout(|out| write_json(out, body))
}

/// A reader that has gone away, such as `head`, is no error.
fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(failed(cause).within("standard output"))
        }
        _ => Ok(()),
    }
}

/// A line on standard error, if that can be written.
pub fn tell(kind: &str, message: impl std::fmt::Display) {
    drop(writeln!(io::stderr(), "{kind}: {message}"));
}

/// A bar on standard error, shown only on a terminal. It clears itself when dropped.
pub fn progress(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, about {eta} left  {msg}");
    ProgressBar::new(length as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// `text`, safe inside an element or a quoted attribute of HTML or SVG.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}
