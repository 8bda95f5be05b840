//! Reads a TOML file as people save it, and gives a table with plain names.

use super::slot::scalar_text;
use super::stored;
use crate::FORMAT;
use crate::error::{Error, Result};
use crate::words::{is_ambiguous_count, parse_count, plain};
use std::io::Read;
use std::path::Path;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

const LARGEST_FILE: usize = 16 << 20;
/// The parsers' tokens and trees take up to this much for each number or list.
const BYTES_OF_A_VALUE: f64 = 300.0;
/// The bytes, with room to grow, and two stages of their decoding.
const COPIES_OF_THE_TEXT: f64 = 4.0;

/// The keys of a scenario file, a sweep file or a `result.json`. An error names the file.
pub fn read(path: &Path) -> Result<Table> {
    let table = read_bytes(path).and_then(|bytes| parse(&bytes));
    table.map_err(|error| error.within(path.display()))
}

/// As much of a file as [`parse`] needs. Of a large result that is its beginning, with the scenario.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |cause| {
        Error::Input(format!(
            "cannot read it ({cause}); give the path of a TOML file"
        ))
    };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    loop {
        let piece = (LARGEST_FILE + 1).max(bytes.len());
        let mut reader = (&file).take(piece as u64);
        if reader.read_to_end(&mut bytes).map_err(unreadable)? < piece {
            break;
        }
        let text = decode(&bytes);
        if !is_json(&text) {
            break;
        }
        require_memory(&text)?;
        if !stored::is_cut_short(&text) {
            break;
        }
    }
    if bytes.trim_ascii().is_empty() {
        return Err(Error::Input(
            "it is empty; write key = value lines, or leave the file out for the defaults".into(),
        ));
    }
    Ok(bytes)
}

/// The keys in the contents of such a file.
pub fn parse(bytes: &[u8]) -> Result<Table> {
    let text = decode(bytes);
    let mut table = if is_json(&text) {
        require_memory(&text)?;
        with_plain_names(stored::from_json(&text)?)?
    } else if bytes.len() > LARGEST_FILE {
        return Err(Error::Input(
            "it is larger than 16 MiB; a scenario is a short TOML file".into(),
        ));
    } else {
        require_memory(&text)?;
        with_plain_names(from_toml(&text)?)?
    };
    stored::thaw(&mut table);
    match table.remove("format") {
        Some(format) if !is_our_format(&format) => Err(Error::Input(format!(
            "its format is not {FORMAT}; update swarmlab, or remove the key"
        ))),
        _ => Ok(table),
    }
}

/// Other programs may have saved the number as 1.0, or as text.
fn is_our_format(format: &Value) -> bool {
    let number = scalar_text("format", format).and_then(|text| parse_count("format", &text));
    number == Ok(FORMAT.into())
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// Refuses a `text` whose values would not fit. What follows a result's scenario is skipped, and
/// takes no room.
fn require_memory(text: &str) -> Result<()> {
    let end = text.find("\"defaulted\"").filter(|_| is_json(text));
    let kept = &text[..end.unwrap_or(text.len())];
    let values = kept.matches([',', '[', '=']).count();
    let bytes = BYTES_OF_A_VALUE * values as f64 + COPIES_OF_THE_TEXT * text.len() as f64;
    Ok(sim::require_memory(bytes, || {
        format!("reading its {values} values")
    })?)
}

fn from_toml(text: &str) -> Result<Table> {
    let quoted: String;
    let text = if DeTable::parse(text).is_ok() {
        text
    } else {
        quoted = text.split_inclusive('\n').map(quote_greek_key).collect();
        &quoted
    };
    let mut document = DeTable::parse(text).map_err(|error| syntax_error(text, &error))?;
    for (_, value) in document.get_mut().iter_mut() {
        keep_ambiguous_counts(value.get_mut());
    }
    serde::Deserialize::deserialize(toml::Deserializer::from(document))
        .map_err(|error| syntax_error(text, &error))
}

/// TOML wants quotes around a key such as σ.
fn quote_greek_key(line: &str) -> String {
    let Some((key, value)) = line.split_once('=') else {
        return line.into();
    };
    let key = key.trim();
    let is_word = key.chars().all(|c| c.is_alphanumeric() || "_∆".contains(c));
    if is_word && !key.is_ascii() {
        format!("\"{key}\" ={value}")
    } else {
        line.into()
    }
}

/// Keeps `1.000` as text: it is a number for a key such as `sigma`, and is refused for a count.
fn keep_ambiguous_counts(value: &mut DeValue<'_>) {
    match value {
        DeValue::Float(number) if is_ambiguous_count(number.as_str()) => {
            *value = DeValue::String(number.as_str().to_owned().into())
        }
        DeValue::Array(items) => {
            for item in items.iter_mut() {
                keep_ambiguous_counts(item.get_mut());
            }
        }
        DeValue::Table(table) => {
            for (_, item) in table.iter_mut() {
                keep_ambiguous_counts(item.get_mut());
            }
        }
        _ => {}
    }
}

/// UTF-16 is known by its byte-order mark or its zero bytes. Every key has an ASCII name, so a
/// legacy code page can stay unidentified: in a comment it does no harm, and anywhere else it is
/// refused.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, _) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n");
    text.replace('\r', "\n")
        .replace('\u{a0}', " ")
        .replace('−', "-")
}

fn with_plain_names(table: Table) -> Result<Table> {
    let mut renamed = Table::new();
    for (name, value) in table {
        let value = match value {
            Value::Table(inner) => Value::Table(with_plain_names(inner)?),
            other => other,
        };
        if renamed.insert(plain(&name), value).is_some() {
            return Err(Error::Input(format!(
                "the key '{}' is given twice; keep one",
                plain(&name)
            )));
        }
    }
    Ok(renamed)
}

/// Quotes the line, which names the key, and guesses the remedy.
fn syntax_error(text: &str, error: &toml::de::Error) -> Error {
    let before = error
        .span()
        .and_then(|span| text.get(..span.start))
        .unwrap_or_default();
    let number = before.matches('\n').count();
    let line: String = text
        .lines()
        .nth(number)
        .unwrap_or_default()
        .trim()
        .chars()
        .take(100)
        .collect();
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let is_decimal_comma = |three: &[u8]| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']);
    let remedy = if value.as_bytes().windows(3).any(is_decimal_comma) {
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
