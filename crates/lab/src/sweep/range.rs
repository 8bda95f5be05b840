//! One axis of a `[sweep]` table: numbers for a key, or cases. A key's list of choices is a list of
//! cases that each set that key alone.

use super::cases::{self, Case};
use super::span::{EXAMPLE, Span, number};
use crate::error::{Error, Result};
use crate::scenario::{Key, NumberKind, Scenario};
use toml::{Table, Value};

/// An axis of a sweep.
#[derive(Clone)]
pub struct Range {
    /// The name of its key, or the user's name for it.
    pub name: String,
    /// What varies along it: one key, or all that its named cases set.
    pub(super) keys: Vec<&'static Key>,
    /// Its numbers or, if it has [`choices`](Self::choices), their places 0, 1, 2 and so on.
    pub values: Vec<f64>,
    /// Values that are not all finite numbers, such as names or lists, as the resolved scenario
    /// writes them; or the names of the cases.
    pub choices: Vec<serde_json::Value>,
    /// Whether a range is logarithmic; `None` for a list.
    pub log: Option<bool>,
    /// Whether the choices are named cases.
    pub is_named: bool,
    /// What each choice sets.
    pub(super) cases: Vec<Case>,
}

impl Range {
    /// The axis that was `given` under this `name`, in a sweep of `base`.
    pub(super) fn new(base: &Scenario, name: &str, given: &Value) -> Result<Self> {
        let refuse = |problem: &str| Err(Error::Input(format!("[sweep] {name} {problem}")));
        let range = match (given, base.key(name)) {
            (Value::Table(cases), _) if cases.values().any(Value::is_table) => {
                Self::named(name, cases)?
            }
            (Value::Table(keys), Err(_)) if !keys.contains_key("from") => {
                return refuse(&format!(
                    "is no key and has no cases; give each case a header [sweep.{name}.NAME]"
                ));
            }
            (Value::Array(items), key) => Self::listed(key?, items)?,
            (Value::Table(span), Ok(key)) => match key.number_kind() {
                Some(kind) => Self::spaced(key, kind, span)?,
                None => return refuse("is not a number, so it has no range; list its values"),
            },
            (_, key) => {
                key?;
                return refuse(&format!(
                    "has a single value; move it above [sweep], or {EXAMPLE}"
                ));
            }
        };
        if range.values.is_empty() {
            return refuse(&format!("has no values; {EXAMPLE}"));
        }
        // Adding 0 turns −0 into 0.
        let mut labels: Vec<String> = range
            .values
            .iter()
            .map(|&value| range.label(value + 0.0))
            .collect();
        labels.sort_unstable();
        if let Some([twice, _]) = labels.windows(2).find(|pair| pair[0] == pair[1]) {
            return refuse(&format!(
                "has the value {twice} twice; list it once (decimals take a point, not a comma)"
            ));
        }
        Ok(range)
    }

    /// Whether it [moves the window](Key::moves_window).
    pub fn moves_window(&self) -> bool {
        self.keys.iter().any(|key| key.moves_window())
    }

    pub(super) fn sets_any(&self, names: &[&str]) -> bool {
        self.keys.iter().any(|key| names.contains(&key.name))
    }

    fn of_numbers(key: &'static Key, values: Vec<f64>, log: Option<bool>) -> Self {
        Self {
            name: key.name.into(),
            keys: vec![key],
            values,
            choices: Vec::new(),
            log,
            is_named: false,
            cases: Vec::new(),
        }
    }

    fn of_cases(name: &str, choices: Vec<serde_json::Value>, cases: Vec<Case>) -> Self {
        let mut keys: Vec<_> = cases.iter().flatten().map(|&(key, _)| key).collect();
        keys.sort_by_key(|key| key.name);
        keys.dedup_by_key(|key| key.name);
        Self {
            name: name.replace(char::is_control, " "),
            keys,
            values: (0..cases.len()).map(|place| place as f64).collect(),
            choices,
            log: None,
            is_named: false,
            cases,
        }
    }

    fn named(name: &str, cases: &Table) -> Result<Self> {
        let names = cases.keys().map(|name| name.as_str().into()).collect();
        Ok(Self {
            is_named: true,
            ..Self::of_cases(name, names, cases::read(name, cases)?)
        })
    }

    /// Numbers if all `items` are finite and a float holds them exactly, and else choices.
    fn listed(key: &'static Key, items: &[Value]) -> Result<Self> {
        if let Some(kind) = key.number_kind()
            && let Ok(values) = items
                .iter()
                .map(|item| number(key.name, kind, item))
                .collect()
        {
            return Ok(Self::of_numbers(key, values, None));
        }
        let choices: Result<_> = items.iter().map(|item| key.written(item)).collect();
        let cases = items.iter().map(|item| vec![(key, item.clone())]).collect();
        Ok(Self::of_cases(key.name, choices?, cases))
    }

    fn spaced(key: &'static Key, kind: NumberKind, table: &Table) -> Result<Self> {
        let span = Span::read(key.name, kind, table)?;
        Ok(Self::of_numbers(key, span.values(kind), Some(span.log)))
    }

    /// Whether its values are counts.
    pub fn is_whole(&self) -> bool {
        self.cases.is_empty() && self.keys[0].number_kind() == Some(NumberKind::Whole)
    }

    /// Whether its values are different problems, whose results do not compete.
    pub fn sets_problem(&self) -> bool {
        self.sets_any(&["objective", "minimizer", "dim"])
    }

    /// Whether each of its values sets the key of this `name`.
    pub(super) fn always_sets(&self, name: &str) -> bool {
        let sets = |case: &Case| case.iter().any(|(key, _)| key.name == name);
        self.sets_any(&[name]) && self.cases.iter().all(sets)
    }

    /// The header of a named case.
    pub(super) fn header(&self, value: f64) -> String {
        format!("[sweep.{}.{}]", self.name, self.label(value))
    }

    /// One of the [`values`](Self::values), as `sweep.csv` writes it: on one line.
    pub fn label(&self, value: f64) -> String {
        match self.choices.get(value as usize) {
            Some(serde_json::Value::String(text)) => text.replace(char::is_control, " "),
            Some(choice) => choice.to_string(),
            None => value.to_string(),
        }
    }

    /// The same as a scenario file writes it.
    pub fn written(&self, value: f64) -> String {
        match self.choices.get(value as usize) {
            Some(serde_json::Value::Null) => "none".into(),
            _ => self.label(value),
        }
    }

    /// Sets the keys of this value. A number need not be one of the range's own.
    pub(super) fn apply(&self, scenario: &mut Scenario, value: f64) -> Result<()> {
        if let Some(case) = self.cases.get(value as usize) {
            return case
                .iter()
                .try_for_each(|(key, value)| scenario.set(key, value.clone()));
        }
        let number = if self.is_whole() {
            Value::Integer(value.round() as i64)
        } else {
            Value::Float(value)
        };
        scenario.set(self.keys[0], number)
    }
}
