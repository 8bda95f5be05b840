//! Scenarios that swarmlab has stored: in a JSON document, or with every default as a value.

use super::Scenario;
use crate::error::{Error, Result};
use serde::Deserializer;
use serde::de::{Error as _, IgnoredAny, MapAccess, Visitor};
use serde_json::Map;
use toml::{Table, Value};

/// The first release stored exactly these keys, and `minimizer` if there was one.
#[rustfmt::skip]
const FIRST_RELEASE: [&str; 23] = [
    "format", "system", "objective", "dim", "particles", "steps", "runs", "seed", "gamma", "lambda",
    "sigma", "sigma0", "alpha", "dt", "noise", "init_mean", "init_std", "init_velocity_std", "radii",
    "success_radius", "proxy_particles", "c1", "c2",
];

/// The members of a `result.json` that describe its scenario.
#[derive(Default)]
struct Header {
    format: Option<serde_json::Value>,
    scenario: Option<Map<String, serde_json::Value>>,
    defaulted: Vec<String>,
    is_sweep: bool,
    /// Whether another member has begun after the scenario.
    has_ended: bool,
}

impl Header {
    /// The header of a document, which may be cut anywhere, and what ended the reading.
    fn read(text: &str) -> (Self, serde_json::Result<()>) {
        // Half a number would count as a mistake, and not as the end of the text.
        let text = text.trim_end_matches(|c: char| c.is_ascii_digit() || "+-.eE".contains(c));
        let mut header = Self::default();
        let ending = serde_json::Deserializer::from_str(text).deserialize_map(&mut header);
        (header, ending)
    }
}

/// Whether this beginning of a document stops short of all that describes its scenario.
pub(super) fn is_cut_short(text: &str) -> bool {
    let (header, ending) = Header::read(text);
    ending.is_err_and(|cause| cause.is_eof()) && !header.has_ended
}

/// It fills the header as it goes, because a large result is read only up to its first megabytes.
impl<'de> Visitor<'de> for &mut Header {
    type Value = ();

    fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut members: M) -> std::result::Result<(), M::Error> {
        while let Some(name) = members.next_key::<String>()? {
            match name.as_str() {
                "format" => self.format = members.next_value()?,
                "scenario" if self.scenario.is_some() => {
                    return Err(M::Error::duplicate_field("scenario"));
                }
                "scenario" => self.scenario = Some(members.next_value()?),
                "defaulted" => self.defaulted = members.next_value()?,
                other => {
                    self.is_sweep |= other == "sweep";
                    self.has_ended = self.scenario.is_some();
                    members.next_value::<IgnoredAny>()?;
                }
            }
        }
        Ok(())
    }
}

fn no_result(why: impl std::fmt::Display) -> Error {
    Error::Input(format!(
        "it is JSON, but not the result of a simulation ({why}); give a result.json or a TOML file"
    ))
}

/// The keys of a `result.json`, or of a flat JSON object.
pub(super) fn from_json(text: &str) -> Result<Table> {
    let (header, ending) = Header::read(text);
    if let Err(cause) = ending {
        let is_cut_after_scenario = cause.is_eof() && header.scenario.is_some();
        if !is_cut_after_scenario {
            return Err(no_result(cause));
        }
    }
    if header.is_sweep {
        return Err(no_result("it describes a sweep"));
    }
    let mut keys = match header.scenario {
        Some(scenario) => scenario,
        None => serde_json::from_str(text).map_err(no_result)?,
    };
    keys.extend(header.format.map(|format| ("format".into(), format)));
    let mut table = Table::new();
    for (key, mut value) in keys {
        if value.is_null() || header.defaulted.contains(&key) {
            continue;
        }
        for entry in value.as_array_mut().into_iter().flatten() {
            if entry.is_null() {
                *entry = "none".into();
            }
        }
        let value = Value::try_from(value).map_err(|cause| {
            Error::Input(format!(
                "{key} cannot be read ({cause}); use numbers, text and lists"
            ))
        })?;
        table.insert(key, value);
    }
    Ok(table)
}

/// The first release wrote defaults that the user never set. Each one that the file's system and
/// objective would give anyway is left out. That changes no replay, and lets it follow the flags.
pub(super) fn thaw(table: &mut Table) {
    let extra = usize::from(table.contains_key("minimizer"));
    let has_all = FIRST_RELEASE.iter().all(|key| table.contains_key(*key));
    if !has_all || table.len() != FIRST_RELEASE.len() + extra {
        return;
    }
    let deciding = ["system", "objective"].map(|key| (key.to_owned(), table[key].clone()));
    let Ok(unset) = Scenario::from_tables(&[Table::from_iter(deciding)]) else {
        return;
    };
    let defaults = unset.to_json();
    for key in unset.defaulted() {
        let stored = table.get(key).and_then(Value::as_float);
        if stored.is_some_and(|stored| defaults[key] == stored) {
            table.remove(key);
        }
    }
}
