//! `sweep.json`, which says which sweep a folder holds.

use super::{Grid, Range};
use crate::files::FORMAT;
use crate::scenario::{Key, Values};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

/// Everything that decides a sweep's numbers.
#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    #[serde(skip_serializing)]
    pub format: u32,
    scenario: Map<String, Value>,
    /// The first release did not store it.
    defaulted: Option<Vec<String>>,
    sweep: Vec<SweptKey>,
    /// The [values](Grid::function_values) of supplied functions. Earlier versions did not store them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub function_values: Vec<String>,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct SweptKey {
    key: String,
    values: Vec<Value>,
    /// The keys of each named case.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cases: Vec<Map<String, Value>>,
}

impl SweptKey {
    fn of(range: &Range) -> Self {
        let values = if range.choices.is_empty() {
            range.values.iter().map(|value| json!(value)).collect()
        } else {
            range.choices.clone()
        };
        let entry = |(key, value): &(&Key, toml::Value)| {
            (
                key.name.into(),
                key.written(value).expect("it has been read before"),
            )
        };
        let named = range.cases.iter().filter(|_| range.is_named);
        Self {
            key: range.name.clone(),
            values,
            cases: named.map(|case| case.iter().map(entry).collect()).collect(),
        }
    }
}

impl Manifest {
    pub fn of(grid: &Grid) -> Self {
        Self {
            format: FORMAT,
            scenario: grid.base().to_json(),
            defaulted: Some(
                grid.base()
                    .defaulted()
                    .into_iter()
                    .map(String::from)
                    .collect(),
            ),
            sweep: grid.ranges().iter().map(SweptKey::of).collect(),
            function_values: Vec::new(),
        }
    }

    /// `None` if the bytes are damaged, or of a later format.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let stored: Self = serde_json::from_slice(bytes).ok()?;
        (1..=FORMAT).contains(&stored.format).then_some(stored)
    }

    /// How the keys of this stored sweep differ from those of the `grid`, if they do.
    pub fn difference(&self, grid: &Grid) -> Option<String> {
        let wanted = Self::of(grid);
        if self.sweep != wanted.sweep {
            return Some("its grid differs".into());
        }
        for (key, default) in Values::table_1().to_json() {
            // A key that the stored sweep did not know yet stands at its default.
            let stored = self.scenario.get(&key).unwrap_or(&default);
            if *stored != wanted.scenario[&key] {
                return Some(format!("it has {key} = {stored}"));
            }
        }
        // A key that is not given follows the swept ones, and one that is given does not.
        let (stored, wanted) = (self.defaulted.as_ref()?, wanted.defaulted?);
        if let Some(key) = stored.iter().find(|key| !wanted.contains(key)) {
            return Some(format!("it leaves {key} to its default"));
        }
        let key = wanted.iter().find(|key| !stored.contains(key))?;
        Some(format!(
            "it gives {key}, and does not leave it to its default"
        ))
    }
}
