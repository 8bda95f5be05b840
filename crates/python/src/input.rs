//! Python's arguments, as the tables that files and flags give too.

use lab::{Scenario, Table, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList, PyString};
use sim::Objective;
use std::path::PathBuf;
use std::sync::Arc;

/// A number or a list among the keys takes up to this many bytes, in all its copies from Python's
/// list to the document.
const BYTES_OF_A_VALUE: f64 = 500.0;

/// A dict whose values the package has made plain: numbers, text, and lists and dicts of them.
pub struct Keys(pub Table);

impl FromPyObject<'_, '_> for Keys {
    type Error = PyErr;

    fn extract(dict: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let mut table = Table::new();
        for (name, item) in dict.cast::<PyDict>()?.iter() {
            table.insert(name.extract()?, value(&item)?);
        }
        Ok(Self(table))
    }
}

fn value(item: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if let Ok(list) = item.cast::<PyList>() {
        let entries = list.iter().map(|entry| value(&entry));
        Value::Array(entries.collect::<PyResult<_>>()?)
    } else if item.is_instance_of::<PyDict>() {
        Value::Table(item.extract::<Keys>()?.0)
    } else if item.is_instance_of::<PyBool>() {
        Value::Boolean(item.extract()?)
    } else if item.is_instance_of::<PyFloat>() {
        Value::Float(item.extract()?)
    } else if item.is_instance_of::<PyString>() {
        Value::String(item.extract()?)
    } else if let Ok(number) = item.extract() {
        Value::Integer(number)
    } else {
        // A whole number that is too large goes on as text, for the key to refuse or to read.
        Value::String(item.str()?.extract()?)
    })
}

/// Refuses keys that hold more `values` than fit.
pub fn require_memory(values: usize) -> lab::Result<()> {
    let what = || format!("keys with {values} values");
    Ok(sim::require_memory(BYTES_OF_A_VALUE * values as f64, what)?)
}

/// How many numbers and lists it holds, with itself.
fn size(value: &Value) -> usize {
    1 + value
        .as_array()
        .map_or(0, |list| list.iter().map(size).sum())
}

/// A file, the keys that override it, and the names that the keys have for the callables.
#[derive(FromPyObject)]
pub struct Input {
    path: Option<PathBuf>,
    pub keys: Keys,
    names: Vec<String>,
}

impl Input {
    /// The keys of the file, if there is one.
    pub fn file(&self) -> lab::Result<Option<Table>> {
        self.path.as_deref().map(lab::read).transpose()
    }

    /// The scenario of `file` and the keys, with an objective for each callable.
    pub fn scenario(
        &self,
        file: Table,
        objectives: Vec<Arc<dyn Objective>>,
    ) -> lab::Result<Scenario> {
        require_memory(self.keys.0.values().map(size).sum())?;
        let mut scenario = Scenario::from_tables(&[file, self.keys.0.clone()])?;
        for (name, objective) in self.names.iter().zip(objectives) {
            scenario = scenario.with_function(name, objective);
        }
        Ok(scenario)
    }
}
