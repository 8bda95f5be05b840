//! From a scenario to the simulator's settings, with the defaults that follow from other keys.

use super::{Coordinates, Criterion, Scenario, SystemName, Units, rule};
use crate::error::{Error, Result};
use crate::scope::Scope;
use linalg::Scheme;
use sim::{Settings, Simulation, System};

const MOST_RUNS: usize = 10_000_000;

pub(super) fn refuse<T>(problem: impl Into<String>) -> Result<T> {
    Err(Error::Input(problem.into()))
}

impl Scenario {
    pub(crate) fn is_classical(&self) -> bool {
        matches!(self.system, SystemName::Classical | SystemName::Stagnant)
    }

    /// The same with every default filled in that follows from other keys.
    pub(super) fn resolved(&self) -> Self {
        let mut all = self.clone();
        all.inertia = self.inertia();
        if all.inertia.is_none() {
            all.gamma.get_or_insert(self.base.gamma);
        }
        let has_scheme = all.inertia.is_some() && !self.is_classical();
        all.sigma0
            .get_or_insert(if has_scheme { 0.0 } else { self.base.sigma0 });
        all.resolve_start();
        all.resolve_builtin();
        all
    }

    /// The conversion between the user's parameters and the simulator's.
    pub(crate) fn units(&self) -> Result<Units> {
        let is_cbo = self.system == SystemName::Cbo;
        match (self.gamma, self.inertia()) {
            (Some(gamma), _) if is_cbo => refuse(format!(
                "gamma = {gamma:?} is not allowed with system = \"cbo\", which has inertia = 0; \
                 remove it"
            )),
            (Some(gamma), Some(inertia)) => refuse(format!(
                "gamma = {gamma:?} and inertia = {inertia:?} are both given, but each stands for the \
                 other; keep one"
            )),
            (_, Some(inertia)) if is_cbo && inertia != 0.0 => refuse(format!(
                "inertia = {inertia:?} is not allowed with system = \"cbo\", which has inertia = 0; \
                 use system = \"particle\""
            )),
            (_, Some(inertia)) if !self.is_classical() => {
                Ok(Units(Some(Scheme::new(inertia, self.base.dt)?)))
            }
            _ => Ok(Units(None)),
        }
    }

    /// Whether the linear theory covers it: it has no memory, bounds or schedule.
    pub fn is_covered(&self) -> bool {
        self.settings()
            .is_ok_and(|settings| Scope::of(&settings).not_covered().is_none())
    }

    /// Its place on the axis of the [window](crate::Window): σ, or c₁ + c₂ for classical PSO.
    pub fn noise_level(&self) -> f64 {
        if self.is_classical() {
            self.c1 + self.c2
        } else {
            self.base.sigma
        }
    }

    /// The user's σ_Y, if the pull to the personal bests has a noise.
    pub(crate) fn sigma_memory(&self) -> Option<f64> {
        (self.memory && self.own_pull.sigma > 0.0).then_some(self.own_pull.sigma)
    }

    /// The inertia, if the keys give one.
    pub(crate) fn inertia(&self) -> Option<f64> {
        match self.system {
            SystemName::Cbo => self.inertia.or(Some(0.0)),
            _ => self.inertia,
        }
    }

    /// The simulator's settings, not yet validated. The literature's scheme becomes its unit step.
    pub fn settings(&self) -> Result<Settings> {
        let units = self.units()?;
        let own = self.resolved().own_settings()?;
        rule::require_fit(&own)?;
        if units.has_scheme() {
            // An error must name the value that the user gave.
            Self::validate_values(&own)?;
        }
        Ok(units.simulator_settings(own))
    }

    /// Checks all but whether the swarm would fit the memory.
    pub(crate) fn validate_values(settings: &Settings) -> Result<()> {
        match settings.validate() {
            Err(error @ (sim::Error::Setting { .. } | sim::Error::Theory(_))) => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// The settings of a resolved scenario, in the user's parameters.
    fn own_settings(&self) -> Result<Settings> {
        let Self {
            proxy_particles,
            c1,
            c2,
            ..
        } = *self;
        let system = match self.system {
            SystemName::Particle | SystemName::Cbo => System::Particle,
            SystemName::MeanField => System::MeanField { proxy_particles },
            SystemName::Linearized => System::Linearized,
            SystemName::Classical => System::Classical {
                c1,
                c2,
                frozen: false,
            },
            SystemName::Stagnant => System::Classical {
                c1,
                c2,
                frozen: true,
            },
        };
        let gamma = self.gamma.or(self.inertia.map(|inertia| 1.0 - inertia));
        let init_std = match self.init_std {
            Coordinates::All(std) => std,
            _ => self.base.init_std,
        };
        Ok(Settings {
            system,
            gamma: gamma.unwrap_or(self.base.gamma),
            sigma0: self.sigma0.unwrap_or(self.base.sigma0),
            bounds: self.bounds()?,
            init_mean: self
                .point("init_mean", &self.init_mean)?
                .unwrap_or_default(),
            init_std,
            start: self.start()?,
            personal_bests: (self.memory && !self.is_classical()).then_some(self.own_pull),
            rule: self.compiled_rule()?,
            ..self.base.clone()
        })
    }

    /// One number for all coordinates, or one for each.
    pub(super) fn point(&self, key: &str, coordinates: &Coordinates) -> Result<Option<Vec<f64>>> {
        let dim = self.base.dim;
        match coordinates {
            Coordinates::Unknown => Ok(None),
            Coordinates::All(value) => Ok(Some(vec![*value])),
            Coordinates::Each(list) if list.len() == dim => Ok(Some(list.clone())),
            Coordinates::Each(list) => refuse(format!(
                "{key} is a list of length {length}: use one number (with a decimal point), or a \
                 list of dim = {dim} numbers, or set dim = {length}",
                length = list.len(),
            )),
        }
    }

    /// Checks everything, and allocates nothing large.
    pub fn simulation(&self) -> Result<Simulation> {
        let Self {
            runs,
            success_radius,
            ..
        } = *self;
        if !(1..=MOST_RUNS).contains(&runs) {
            return refuse(format!(
                "runs = {runs} is not allowed: use a whole number from 1 to 1e7"
            ));
        }
        if success_radius <= 0.0 {
            return refuse(format!(
                "success_radius = {success_radius:?} is not allowed: use a number above 0"
            ));
        }
        if self.success == Criterion::Value && self.success_value.is_none() {
            return refuse("success = \"value\" needs the value to reach: give success_value");
        }
        let settings = self.settings()?;
        settings.validate()?;
        Ok(Simulation::new(settings, self.objective()?)?)
    }
}
