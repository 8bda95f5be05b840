//! `swarmlab density`: presents the mean field's law, and stores it.

mod pictures;

use crate::Ending;
use crate::output::{self, NamedFile};
use crate::results::{self, Results};
use lab::{Density, Result, Scenario, Warning};
use serde::Serialize;
use sim::Watch;
use std::path::Path;

const SERIES: &str = "density.csv";
const POSITION: &str = "density-position.csv";

pub fn command(
    scenario: &Scenario,
    tolerance: Option<&str>,
    folder: Option<&Path>,
    json: bool,
) -> Result<Ending> {
    let tolerance = tolerance.map(|text| lab::text::parse_number("tolerance", text));
    let tolerance = tolerance.transpose()?.unwrap_or(Density::TOLERANCE);
    let problem = Density::check(scenario)?;
    let snapshots = match folder {
        Some(_) => Density::landmarks(problem.settings().steps),
        None => Vec::new(),
    };
    results::command(folder, json, |watch| {
        Density::new(scenario, tolerance, &snapshots, watch)
    })
}

impl Results for Density {
    const DOCUMENT: &'static str = "density.json";
    const TABLES: &'static [&'static str] = &[SERIES, POSITION];
    const PICTURES: &'static [&'static str] = &[
        "density.svg",
        "density.pdf",
        "density.png",
        "density-phase.svg",
        "density-phase.pdf",
        "density-phase.png",
    ];

    fn document(&self) -> impl Serialize {
        self.report()
    }

    fn summary(&self) -> String {
        Self::summary(self)
    }

    fn warnings(&self) -> Vec<Warning> {
        Self::warnings(self)
    }

    fn tables(&self) -> Result<Vec<NamedFile>> {
        Ok(vec![
            (SERIES.into(), self.series_csv()?),
            (POSITION.into(), self.position_csv()?),
        ])
    }

    fn pictures(&self, watch: &Watch) -> Result<Vec<NamedFile>> {
        if self.sound_steps() == 0 {
            return Ok(Vec::new());
        }
        let frames = pictures::Frames::of(self, watch)?;
        let mut files = output::pictures(&frames.positions(), "density")?;
        files.extend(output::pictures(&frames.phase_space(), "density-phase")?);
        Ok(files)
    }
}
