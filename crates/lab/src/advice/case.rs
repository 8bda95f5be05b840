//! A swarm for which a remedy is sought, and how any changes are made to suit its window.

use super::change::{Change, apply, effective};
use super::diagnosis::{Occasion, Placement};
use crate::error::Result;
use crate::facts::{Check, Scale};
use crate::scenario::Scenario;
use crate::scope::Scope;
use crate::window::{Effort, FarSwarm, Window, share_of_c1};
use crate::words::significant;
use sim::{Settings, Start, System, Watch};
use std::cell::OnceCell;

/// All that a rule may ask.
pub(super) struct Case<'a> {
    pub scenario: &'a Scenario,
    pub settings: Settings,
    pub scope: Scope,
    pub scale: Scale,
    pub far: FarSwarm,
    pub check: Check,
    pub occasion: Occasion,
    pub watch: &'a Watch,
    window: OnceCell<Option<Window>>,
}

impl<'a> Case<'a> {
    pub fn new(
        scenario: &'a Scenario,
        check: Check,
        occasion: Occasion,
        watch: &'a Watch,
    ) -> Result<Self> {
        let settings = scenario.settings()?;
        Ok(Self {
            scenario,
            scope: Scope::of(&settings),
            scale: Scale::of(&settings),
            far: FarSwarm::of(scenario)?,
            settings,
            check,
            occasion,
            watch,
            window: OnceCell::new(),
        })
    }

    /// It is measured when it is first asked for. An analysis has measured it already.
    pub fn window(&self) -> Option<Window> {
        let effort = match self.occasion {
            Occasion::Runs => Effort::SKETCH,
            Occasion::OwnStart | Occasion::DistantStart => Effort::FULL,
        };
        let measure = || Window::measure(self.scenario, effort, self.watch).ok()?;
        *self.window.get_or_init(measure)
    }

    /// Its noise level beside its window, if that is open.
    pub fn placement(&self) -> Option<Placement> {
        let window = self.window().filter(|found| found.suggested().is_some())?;
        Some(Placement {
            symbol: self.far.symbol(),
            level: self.scenario.noise_level(),
            stall: window.stall.sigma,
            explode: window.explode.sigma,
        })
    }

    pub fn starts_as_point(&self) -> bool {
        self.settings.start == Start::Gaussian && self.settings.init_std == 0.0
    }

    /// A start that is one point needs its noise floor.
    pub fn no_floor(&self) -> Option<Change> {
        (self.scope.has_floor && !self.starts_as_point()).then_some(Change::NoFloor)
    }

    /// The `changes` with a noise level that suits the changed swarm: this `share` of the way up
    /// its window. Without one it keeps its own if that is still inside, or takes the suggested one.
    pub fn fit(&self, changes: &[Change], share: Option<f64>) -> Result<Vec<Change>> {
        let mut changes = effective(self.scenario, changes)?;
        let changed = apply(self.scenario, &changes)?;
        let is_moved = changes.iter().any(Change::moves_window);
        let window = if is_moved {
            Window::measure(&changed, Effort::SKETCH, self.watch)?
        } else {
            self.window()
        };
        let Some(window) = window else {
            return Ok(changes);
        };
        let own = changed.noise_level();
        let level = match share {
            Some(share) => window.level_at(share),
            None if !is_moved && window.holds(own) => own,
            None => window.suggested().unwrap_or(own),
        };
        if level != own {
            changes.extend(level_changes(&changed.settings()?, level));
        }
        // Above σ* the tails are heavy, and magnify a noise floor without bound.
        let far = FarSwarm::of(&changed)?;
        if far.has_heavy_tails(far.simulator_level(level)) {
            changes.extend(self.no_floor());
        }
        effective(self.scenario, &changes)
    }
}

fn level_changes(settings: &Settings, level: f64) -> Vec<Change> {
    let System::Classical { c1, c2, .. } = settings.system else {
        return vec![Change::Sigma(level)];
    };
    let share = share_of_c1(c1, c2);
    vec![
        Change::C1(significant(share * level, 3)),
        Change::C2(significant((1.0 - share) * level, 3)),
    ]
}
