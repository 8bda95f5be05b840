//! The sizes and the runs that are asked for.

use crate::error::{Error, Result};
use crate::words::parse_count;
use crate::{Key, Scenario, Table};

/// One N, and its number of runs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Size {
    /// N.
    pub particles: usize,
    /// The independent runs.
    pub runs: usize,
}

/// What to measure.
#[derive(Debug, Clone)]
pub enum Request {
    /// What is not given is chosen.
    Open {
        /// The values of N, rising.
        sizes: Option<Vec<usize>>,
        /// The runs at each.
        runs: Option<usize>,
    },
    /// Each size has runs of its own.
    Exactly(Vec<Size>),
}

impl Request {
    /// From `sizes` as they were typed. A `scenario` of one run leaves the runs open, since one gives
    /// no interval, unless they are among the `flags` of this very command.
    pub fn new(sizes: Option<&str>, scenario: &Scenario, flags: &Table) -> Result<Self> {
        let is_runs = |name: &String| Key::named(name).is_ok_and(|key| key.name == "runs");
        let has_runs = scenario.runs() > 1 || flags.keys().any(is_runs);
        Ok(Self::Open {
            sizes: sizes.map(parse_sizes).transpose()?,
            runs: has_runs.then_some(scenario.runs()),
        })
    }

    /// The sizes that are asked for.
    pub(super) fn particles(&self) -> Vec<usize> {
        match self {
            Self::Open { sizes, .. } => sizes.clone().unwrap_or_default(),
            Self::Exactly(sizes) => sizes.iter().map(|size| size.particles).collect(),
        }
    }
}

fn parse_sizes(text: &str) -> Result<Vec<usize>> {
    let parse = |item: &str| match parse_count("sizes", item) {
        Ok(size @ 1..) => Ok(size as usize),
        _ => Err(Error::Input(format!(
            "sizes = {text} is not allowed: use whole numbers of at least 1, as in 100,1000,1e4"
        ))),
    };
    let items = text.trim().trim_matches(['[', ']']).split(',');
    let mut sizes = items.map(parse).collect::<Result<Vec<_>>>()?;
    sizes.sort_unstable();
    sizes.dedup();
    Ok(sizes)
}
