//! The observers at each step, summarised over the runs.

use crate::error::{Result, failed};
use crate::output::defined;
use crate::statistics::Sorted;
use serde::Serialize;
use sim::{Settings, Simulation, Swarm};

/// The observers before the masses.
const SCALARS: usize = 4;

/// Statistics over the runs, for each step.
#[derive(Serialize, Default)]
pub struct Band {
    pub mean: Vec<f64>,
    pub median: Vec<f64>,
    /// The 10 % and the 90 % quantile.
    #[serde(skip)]
    pub low: Vec<f64>,
    #[serde(skip)]
    pub high: Vec<f64>,
}

#[derive(Serialize)]
pub struct Mass {
    pub radius: f64,
    #[serde(flatten)]
    pub band: Band,
}

#[derive(Serialize)]
pub struct Series {
    pub energy: Band,
    pub mean_square_error: Band,
    pub consensus_error: Band,
    pub ess: Band,
    pub mass: Vec<Mass>,
}

/// How many numbers one step of one run takes.
pub fn width(settings: &Settings) -> usize {
    SCALARS + settings.radii.len()
}

/// Appends one step to a run's `record`.
pub fn observe(record: &mut Vec<f64>, settings: &Settings, swarm: &Swarm<'_>) {
    record.reserve_exact((settings.steps + 1) * width(settings) - record.len());
    let scalars: [_; SCALARS] = [
        swarm.energy(),
        swarm.moments().map(|moments| moments.ee),
        swarm.consensus_error(),
        Some(swarm.effective_sample_size()),
    ];
    let masses = (0..settings.radii.len()).map(|index| swarm.mass(index));
    record.extend(scalars.into_iter().chain(masses).map(|value| value.unwrap_or(f64::NAN)));
}

impl Series {
    /// No run is dropped: after it stops, its errors count as infinite, and its mass and sample size as 0.
    pub fn new(simulation: &Simulation, records: &[&[f64]]) -> Self {
        let settings = simulation.settings();
        let band = |column: usize, stopped: f64| {
            let mut band = Band::default();
            for step in 0..=settings.steps {
                let sample = Sorted::new(records.iter().map(|record| {
                    record.get(step * width(settings) + column).map_or(stopped, |value| *value)
                }));
                band.mean.push(sample.mean());
                band.median.push(sample.median());
                band.low.push(sample.quantile(0.1));
                band.high.push(sample.quantile(0.9));
            }
            band
        };
        let no_mass = if simulation.minimizer().is_some() { 0.0 } else { f64::NAN };
        Self {
            energy: band(0, f64::INFINITY),
            mean_square_error: band(1, f64::INFINITY),
            consensus_error: band(2, f64::INFINITY),
            ess: band(3, 0.0),
            mass: settings
                .radii
                .iter()
                .enumerate()
                .map(|(index, &radius)| Mass { radius, band: band(SCALARS + index, no_mass) })
                .collect(),
        }
    }

    pub fn csv(&self) -> Result<Vec<u8>> {
        let scalars = [
            ("energy", &self.energy),
            ("mean_square_error", &self.mean_square_error),
            ("consensus_error", &self.consensus_error),
            ("ess", &self.ess),
        ];
        let bands = scalars
            .map(|(name, band)| (name.to_owned(), band))
            .into_iter()
            .chain(self.mass.iter().map(|mass| (format!("mass_r{}", mass.radius), &mass.band)));
        let (names, columns): (Vec<String>, Vec<&Vec<f64>>) = bands
            .flat_map(|(name, band)| {
                [("mean", &band.mean), ("median", &band.median), ("q10", &band.low), ("q90", &band.high)]
                    .map(|(kind, column)| (format!("{name}_{kind}"), column))
            })
            .unzip();
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.serialize(("step", names)).map_err(failed)?;
        for step in 0..self.ess.mean.len() {
            writer
                .serialize((step, Vec::from_iter(columns.iter().map(|column| defined(column[step])))))
                .map_err(failed)?;
        }
        writer.into_inner().map_err(failed)
    }
}
