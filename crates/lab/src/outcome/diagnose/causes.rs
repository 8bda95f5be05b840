//! The causes of a wrong result that no noise level would mend: mostly, settings in the wrong units.

use super::Findings;
use crate::advice::{Cause, Change, guide};
use crate::outcome::shortfall::{Scale, Shortfall, VERY_UNEQUAL, has_one_unit};
use crate::outcome::{Outcome, Signs};
use crate::scope::Scope;
use crate::statistics::Sorted;
use sim::{Boundary, Run, Start, System};

/// Above this effective sample size over N, α times the scatter of the values is below a third.
const EVEN: f64 = 0.9;
/// Weights that end with a larger share than this were no guide to a result that is short.
const EVEN_AT_THE_END: f64 = 0.1;
/// Coordinates differ in their units if their lengths differ by this factor.
const UNEQUAL: f64 = 10.0;

impl Outcome {
    /// What makes a result doubtful, where the objective cannot be asked.
    pub(super) fn doubts(&self, found: &Run, scale: &Scale) -> Findings {
        let mut findings = Findings::default();
        if self.runs_disagree(found, scale) {
            findings.causes.push(Cause::RunsDisagree);
        }
        if self.has_weak_weights() {
            findings.add(Cause::WeakWeights, self.unit_free());
        }
        if scale.misleads(self.simulation.settings(), VERY_UNEQUAL) {
            self.mend_unequal_units(&mut findings);
        }
        self.find_dead_face(found, &mut findings);
        findings
    }

    /// The causes of a stall that no noise level would mend.
    pub(super) fn find_hindrances(&self, found: &Run, findings: &mut Findings) {
        let settings = self.simulation.settings();
        let guide = guide(settings);
        if !guide.is_empty() {
            findings.add(Cause::NoGuide, guide);
        }
        let has_floor = Scope::of(settings).has_floor;
        if self.starts_as_point() && !has_floor && settings.init_velocity_std == 0.0 {
            let width = Scale::of(settings).longest();
            findings.add(Cause::PointStart, [Change::new("init_std", width)]);
        }
        if settings.stop_spread > 0.0 && found.steps == 0 && settings.steps > 0 {
            findings.add(Cause::StoppedEarly, [Change::new("stop_spread", 0)]);
        }
    }

    fn starts_as_point(&self) -> bool {
        let settings = self.simulation.settings();
        settings.start == Start::Gaussian && settings.init_std == 0.0
    }

    /// The settings that carry a unit, and that do not suit this problem's.
    pub(super) fn find_wrong_units(
        &self,
        found: &Run,
        scale: &Scale,
        shortfall: &Shortfall,
        findings: &mut Findings,
    ) {
        let settings = self.simulation.settings();
        if 0 < found.steps && found.steps < settings.steps {
            findings.add(Cause::StoppedEarly, [Change::new("stop_spread", 0)]);
        }
        if self.has_weak_weights() {
            findings.add(Cause::WeakWeights, self.unit_free());
        } else if self.evenness(|signs| signs.end_evenness) > EVEN_AT_THE_END {
            findings.add(Cause::WeakWeightsAtTheEnd, self.unit_free());
        }
        let has_floor = settings.system == System::Particle;
        if has_floor && settings.sigma0 > shortfall.allowed * scale.shortest() {
            findings.add(Cause::NoiseFloor, self.unit_free());
        }
        if scale.misleads(settings, UNEQUAL) || shortfall.is_lopsided && has_one_unit(settings) {
            self.mend_unequal_units(findings);
        }
        self.find_dead_face(found, findings);
    }

    /// Whether the weights were almost equal at the start.
    pub(in crate::outcome) fn has_weak_weights(&self) -> bool {
        self.evenness(|signs| signs.start_evenness) > EVEN && !self.starts_as_point()
    }

    /// The runs' median of this effective sample size over N. It is 0 where α plays no part in it.
    fn evenness(&self, of_run: fn(&Signs) -> f64) -> f64 {
        let settings = self.simulation.settings();
        let is_weighed = settings.system == System::Particle
            && settings.alpha > 0.0
            && settings.alpha.is_finite()
            && settings.particles > 1;
        if !is_weighed {
            return 0.0;
        }
        Sorted::new(self.signs.iter().map(of_run)).median()
    }

    pub(super) fn sharp_weights(&self) -> Vec<Change> {
        let settings = self.simulation.settings();
        let mut changes = Vec::new();
        for (key, value) in [("alpha", settings.alpha), ("alpha_max", settings.alpha_max)] {
            if value.is_finite() {
                changes.push(Change::new(key, f64::INFINITY));
            }
        }
        changes
    }

    /// The changes after which neither a length nor a value has a unit.
    fn unit_free(&self) -> Vec<Change> {
        let mut changes = self.sharp_weights();
        // A start that is one point needs its noise floor.
        if self.simulation.settings().sigma0 > 0.0 && !self.starts_as_point() {
            changes.push(Change::new("sigma0", 0));
        }
        changes
    }

    fn mend_unequal_units(&self, findings: &mut Findings) {
        let settings = self.simulation.settings();
        findings.add(Cause::UnequalUnits, self.unit_free());
        findings.change([Change::new("noise", "anisotropic")]);
        if settings.bounds.is_some() && settings.boundary == Boundary::Clip {
            findings.change([Change::new("boundary", "reflect")]);
        }
    }

    fn find_dead_face(&self, found: &Run, findings: &mut Findings) {
        if !self.dead_coordinates(found).is_empty() {
            findings.add(Cause::DeadOnFace, [Change::new("boundary", "reflect")]);
        }
    }

    /// The coordinates in which the run ended on a bound, with no noise left to get away.
    pub(in crate::outcome) fn dead_coordinates(&self, found: &Run) -> Vec<usize> {
        let settings = self.simulation.settings();
        let has_floor = Scope::of(settings).has_floor;
        let shares_noise = has_one_unit(settings) && settings.dim > 1;
        let can_die = settings.boundary == Boundary::Clip && !has_floor && !shares_noise;
        let (Some(bounds), true) = (&settings.bounds, can_die) else {
            return Vec::new();
        };
        let is_on_bound = |&k: &usize| {
            let (lower, upper) = bounds.of(k);
            lower < upper && [lower, upper].contains(&found.consensus[k])
        };
        (0..settings.dim).filter(is_on_bound).collect()
    }

    /// Whether the objective had one value wherever the runs looked.
    pub(super) fn saw_one_value(&self, found: &Run) -> bool {
        let is_flat = |(run, signs): (&Run, &Signs)| {
            run.best_value == found.value
                && signs.start_value == found.value
                && signs.start_evenness == 1.0
        };
        self.runs.iter().zip(&self.signs).all(is_flat)
    }
}
