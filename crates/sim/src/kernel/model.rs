//! What a pass needs to know. It is worked out once, since no step changes it.

use super::{classical, update, written};
use crate::settings::coordinate;
use crate::vector::{Level, TILE};
use crate::{Objective, Settings, System};
use std::sync::Arc;

/// A chunk holds about this many coordinates: some tens of microseconds of work.
const CHUNK_COORDINATES: usize = 16_384;
/// While no velocity or move has reached this, 10⁹ steps leave a swarm far from what counts as
/// divergence.
const HUGE: f64 = 1e30;

/// The particles of a full chunk.
pub(crate) fn chunk_size(dim: usize) -> usize {
    TILE * (CHUNK_COORDINATES / TILE / dim).max(1)
}

/// Settings and an objective that have been validated, and what follows from them.
#[derive(Clone)]
pub(crate) struct Model {
    pub settings: Settings,
    pub objective: Arc<dyn Objective>,
    pub level: Level,
    /// The objective's [`batch_size`](Objective::batch_size), at least 1.
    pub batch_size: Option<usize>,
    /// The point from which errors are measured: x*, or else the origin.
    pub centre: Vec<f64>,
    pub has_minimizer: bool,
    /// The particles of a full chunk.
    pub chunk_size: usize,
    /// See [`Settings::rows`].
    pub(super) rows: usize,
    /// See [`Settings::is_large`].
    pub is_large: bool,
    /// From this velocity on, a swarm is checked for divergence.
    pub(super) huge_velocity: f64,
    pub(super) motion: Motion,
    /// Whether a rule reads the particles' values, so that they are kept.
    pub(super) keeps_values: bool,
    /// Whether a rule reads the attractor's value.
    pub evaluates_attractor: bool,
}

/// The rule by which the particles move.
#[derive(Clone)]
pub(super) enum Motion {
    Diffusive(update::Rule),
    Classical(classical::Rule),
    Written(written::Update),
}

impl Model {
    pub fn new(settings: Settings, objective: Arc<dyn Objective>, level: Level) -> Self {
        let minimizer = objective.minimizer();
        let centre = minimizer.unwrap_or(&[0.0]);
        let motion = match (&settings.rule, settings.system) {
            (Some(rule), _) => Motion::Written(written::Update::new(rule, &settings, level)),
            (None, System::Classical { c1, c2, .. }) => Motion::Classical(classical::Rule {
                inertia: 1.0 - settings.gamma,
                c1,
                c2,
            }),
            (None, _) => Motion::Diffusive(update::Rule::new(&settings)),
        };
        Self {
            level,
            batch_size: objective.batch_size().map(|most| most.max(1)),
            centre: (0..settings.dim).map(|k| coordinate(centre, k)).collect(),
            has_minimizer: minimizer.is_some(),
            chunk_size: chunk_size(settings.dim),
            rows: settings.rows(),
            is_large: settings.is_large(),
            huge_velocity: HUGE / settings.dt.max(1.0),
            motion,
            keeps_values: settings.rule_reads("f"),
            evaluates_attractor: settings.rule_reads("fm"),
            settings,
            objective,
        }
    }
}
