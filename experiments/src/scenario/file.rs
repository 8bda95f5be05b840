//! Reads a TOML file as people save it, and gives a table with plain names.

use crate::error::{Error, Result};
use crate::output::FORMAT;
use crate::words::plain;
use std::io::Read;
use std::path::Path;
use toml::{Table, Value};

const LARGEST_FILE: u64 = 16 << 20;

pub fn read(path: &Path) -> Result<Table> {
    let mut bytes = Vec::new();
    let opened =
        std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
    opened
        .map_err(|cause| Error::Input(format!("cannot read it ({cause}); give the path of a TOML file")))?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(Error::Input("it is larger than 16 MiB; a scenario is a short TOML file".into()));
    }
    if bytes.trim_ascii().is_empty() {
        return Err(Error::Input(
            "it is empty; write key = value lines, or leave the file out for the defaults".into(),
        ));
    }
    parse(&bytes)
}

pub fn parse(bytes: &[u8]) -> Result<Table> {
    let text = decode(bytes);
    let mut table = with_plain_names(text.parse().map_err(|error| syntax_error(&text, &error))?)?;
    match table.remove("format") {
        Some(format) if format != Value::Integer(FORMAT.into()) => {
            Err(Error::Input(format!("its format is not {FORMAT}; update swarmlab, or remove the key")))
        }
        _ => Ok(table),
    }
}

/// UTF-16 is known by its byte-order mark or its zero bytes. Keys and values need only ASCII, so a legacy code page
/// can stay unidentified: in a comment it does no harm, and anywhere else it is refused.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().map(|pair| unit(*pair))))
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').replace("\r\n", "\n");
    text.replace('\r', "\n").replace('\u{a0}', " ").replace('−', "-")
}

fn with_plain_names(table: Table) -> Result<Table> {
    let mut renamed = Table::new();
    for (name, value) in table {
        let value =
            if let Value::Table(inner) = value { Value::Table(with_plain_names(inner)?) } else { value };
        if renamed.insert(plain(&name), value).is_some() {
            return Err(Error::Input(format!("the key '{}' is given twice; keep one", plain(&name))));
        }
    }
    Ok(renamed)
}

/// Quotes the line, which names the key, and guesses the remedy.
fn syntax_error(text: &str, error: &toml::de::Error) -> Error {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let number = before.matches('\n').count();
    let line: String = text.lines().nth(number).unwrap_or_default().trim().chars().take(100).collect();
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let remedy = if value
        .as_bytes()
        .windows(3)
        .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit())
    {
        "use a decimal point and no comma, as in 0.5, and put a list in [brackets]"
    } else {
        "write key = value, with finite numbers as in 0.5 and text in \"straight quotes\""
    };
    Error::Input(format!(
        "line {}, `{}`: {}; {remedy}",
        number + 1,
        line.replace(char::is_control, " "),
        error.message()
    ))
}
