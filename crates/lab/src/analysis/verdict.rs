//! Whether a swarm stalls, converges or explodes, and what that verdict rests on.

use crate::scope::Scope;
use crate::window::{Edge, Effort, FarSwarm, Gauge, Probe, Speed, Trials, Window};
use serde::Serialize;
use sim::{Boundary, Growth, Settings, Watch};

/// This close to an edge's interval, a run would need very many steps to show its side.
const MARGIN: f64 = 1.02;
/// Without a window, the sign of an exponent is read from this many swarms.
const REPLICATES: usize = 4;

/// What a swarm does far from the minimizer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Regime {
    /// It collapses before it arrives.
    Stalls,
    /// It travels down a slope, and settles in a bowl.
    Converges,
    /// It grows without bound or, between bounds, fills its box and never settles.
    Explodes,
    /// The measurement cannot tell.
    Undecided,
}

/// What a regime rests on.
#[derive(Debug, Clone)]
pub(super) enum Ground {
    SingleParticle,
    /// α is 0 or falls to 0, or c₂ is 0.
    NoWeights,
    /// The place of the noise level in the window.
    Window,
    /// The signs of the exponents at this level, where no window was found.
    Exponents,
    /// The same, where the steps are unstable without noise.
    UnstableSteps,
    Trials(Trials),
    /// Trial runs between bounds, of a swarm that would explode without them.
    TrialsInBox(Trials),
}

pub(super) struct Verdict {
    pub regime: Regime,
    pub ground: Ground,
    pub speed: Option<Speed>,
}

impl Verdict {
    /// The exponents speak first. Where they do not tell whether a swarm arrives, trial runs do.
    pub fn new(
        far: &FarSwarm,
        settings: &Settings,
        window: Option<&Window>,
        watch: &Watch,
    ) -> Self {
        let scope = Scope::of(settings);
        let is_stable = far.spectral_radius(far.level()) < 1.0;
        let level = far.user_level(far.level());
        let (regime, ground) = match window {
            Some(window) => (by_window(window, level), Ground::Window),
            None if settings.particles == 1 => (Regime::Stalls, Ground::SingleParticle),
            None if !is_stable => (while_unstable(far, watch), Ground::UnstableSteps),
            None if !scope.has_weights => (Regime::Undecided, Ground::NoWeights),
            None => (by_exponents(far, watch), Ground::Exponents),
        };
        if regime == Regime::Explodes
            && is_stable
            && scope.is_boxed
            && let Some(verdict) = Self::if_saved_by_box(far, settings.boundary, watch)
        {
            return verdict;
        }
        // At the upper edge, personal bests may arrive while the particles fly off.
        let may_explode = match window {
            Some(window) => !is_below(window.explode, level),
            None => regime == Regime::Explodes,
        };
        let may_arrive = !may_explode && matches!(ground, Ground::Window | Ground::Exponents);
        if may_arrive && far.needs_trials() {
            let trials = Trials::timed(far, Effort::FULL, watch);
            let by_trial = by_trials(&trials);
            let is_too_large = by_trial == Regime::Undecided && trials.is_cut_short;
            if !(is_too_large && regime == Regime::Converges) {
                let speed = Speed::of_trials(&trials);
                return Self {
                    regime: by_trial,
                    ground: Ground::Trials(trials),
                    speed,
                };
            }
        }
        let speed = match regime {
            Regime::Converges => Speed::of_width(far, Effort::FULL, watch),
            _ => None,
        };
        Self {
            regime,
            ground,
            speed,
        }
    }

    /// Bounds throw the particles back, and in few dimensions some then land ever closer to x*.
    /// Such a swarm neither settles nor fails.
    fn if_saved_by_box(far: &FarSwarm, boundary: Boundary, watch: &Watch) -> Option<Self> {
        let trials = Trials::in_box(far, boundary, watch);
        let fails = trials.is_most(trials.runs - trials.arrived);
        (!fails).then_some(Self {
            regime: Regime::Undecided,
            ground: Ground::TrialsInBox(trials),
            speed: None,
        })
    }
}

fn is_below(edge: Edge, level: f64) -> bool {
    let (low, _) = edge.interval;
    level < low / MARGIN
}

fn is_above(edge: Edge, level: f64) -> bool {
    let (_, high) = edge.interval;
    level > high * MARGIN
}

fn by_window(window: &Window, level: f64) -> Regime {
    if is_above(window.explode, level) {
        Regime::Explodes
    } else if !is_below(window.explode, level) {
        Regime::Undecided
    } else if is_above(window.stall, level) {
        Regime::Converges
    } else if is_below(window.stall, level) {
        Regime::Stalls
    } else {
        Regime::Undecided
    }
}

fn by_trials(trials: &Trials) -> Regime {
    if trials.is_most(trials.arrived) {
        Regime::Converges
    } else if trials.is_most(trials.diverged) {
        Regime::Explodes
    } else if trials.is_most(trials.runs - trials.arrived) && 2 * trials.collapsed >= trials.runs {
        Regime::Stalls
    } else {
        Regime::Undecided
    }
}

/// Whether this exponent is positive at the swarm's own level, if its sign is clear.
fn grows(growth: Growth, far: &FarSwarm, watch: &Watch) -> Option<bool> {
    let mut probe = Probe::new(
        Gauge::Exponent(growth),
        far,
        far.level(),
        Effort::FULL,
        watch,
    );
    probe.read(far.level(), REPLICATES)?.is_positive()
}

fn while_unstable(far: &FarSwarm, watch: &Watch) -> Regime {
    match grows(far.upper_growth(), far, watch) {
        Some(true) => Regime::Explodes,
        _ => Regime::Undecided,
    }
}

fn by_exponents(far: &FarSwarm, watch: &Watch) -> Regime {
    match grows(far.upper_growth(), far, watch) {
        Some(true) => Regime::Explodes,
        None => Regime::Undecided,
        Some(false) => match grows(Growth::Slope, far, watch) {
            Some(true) => Regime::Converges,
            Some(false) => Regime::Stalls,
            None => Regime::Undecided,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_thirds_of_the_trial_runs_must_agree() {
        for (arrived, collapsed, diverged, regime) in [
            (8, 4, 0, Regime::Converges),
            (7, 5, 0, Regime::Undecided),
            (5, 7, 0, Regime::Undecided),
            (4, 6, 0, Regime::Stalls),
            (0, 5, 0, Regime::Undecided),
            (0, 4, 8, Regime::Explodes),
            (0, 5, 7, Regime::Undecided),
        ] {
            let mut trials = Trials::default();
            trials.runs = 12;
            trials.arrived = arrived;
            trials.collapsed = collapsed;
            trials.diverged = diverged;
            assert_eq!(by_trials(&trials), regime, "{trials:?}");
        }
    }

    #[test]
    fn without_a_window_the_exponents_decide() {
        // This swarm's window reaches from 0.222 to 0.409.
        for (sigma, regime) in [
            (0.1, Regime::Stalls),
            (0.3, Regime::Converges),
            (0.6, Regime::Explodes),
        ] {
            let scenario = crate::Scenario::default().with("particles", 40).unwrap();
            let scenario = scenario.with("sigma", sigma).unwrap();
            let far = FarSwarm::of(&scenario).unwrap();
            let verdict =
                Verdict::new(&far, &scenario.settings().unwrap(), None, &Watch::default());
            assert!(matches!(verdict.ground, Ground::Exponents));
            assert_eq!(verdict.regime, regime);
            assert_eq!(verdict.speed.is_some(), regime == Regime::Converges);
        }
    }
}
