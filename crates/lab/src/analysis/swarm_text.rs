//! The verdict on a swarm, in words.

use super::Analysis;
use super::rehearsal::{Own, OwnStart, Rehearsal};
use super::swarm::SwarmAnalysis;
use super::verdict::{Ground, Regime, Verdict};
use crate::advice::{Diagnosis, nothing_helped};
use crate::scope::Scope;
use crate::window::{Trials, Window};
use crate::words::{number, rounded, table};
use sim::System;

const SCOPE: &str =
    "The verdict is our measurement on a slope and in a bowl. It says nothing of local minima.\n";

impl Analysis {
    /// `None` if no swarm was measured or run.
    pub(super) fn swarm_in_words(&self) -> Option<String> {
        let swarm = self.swarm.as_ref()?;
        let mut lines = Vec::from_iter(swarm.rehearsal.own_in_words());
        let Some(verdict) = &swarm.verdict else {
            lines.extend(swarm.rehearsal.advice_in_words());
            lines.extend(swarm.lack_of_verdict().map(|why| ("Verdict", why)));
            return (!lines.is_empty()).then(|| table(lines));
        };
        let regime = match verdict.regime {
            Regime::Stalls => "stalls",
            Regime::Converges => "converges",
            Regime::Explodes => "explodes",
            Regime::Undecided => "is undecided",
        };
        let ground = swarm.ground_in_words(verdict);
        lines.push((
            "Verdict",
            format!("from a distant start it {regime}: {ground}"),
        ));
        if let Some(window) = &swarm.window {
            lines.push(("Window", swarm.window_in_words(window)));
        }
        if let Some(speed) = swarm.speed() {
            lines.push(("Speed", speed_in_words(speed.steps_per_decade)));
        }
        if let Some(limits) = swarm.accuracy_in_words() {
            lines.push(("Accuracy", limits));
        }
        lines.extend(swarm.rehearsal.advice_in_words());
        lines.push(self.condition_in_words());
        Some(format!("{}\n{SCOPE}", table(lines)))
    }

    /// What the paper's condition, or for classical PSO Poli's, says of the setting.
    fn condition_in_words(&self) -> (&'static str, String) {
        if let Some(bound) = self.poli_bound {
            if bound <= 0.0 {
                return (
                    "Poli's bound",
                    "at this inertia, no c1 + c2 keeps the mean square stable".into(),
                );
            }
            let words = format!(
                "c1 + c2 < {} keeps the mean square stable while the bests stand still; a real \
                 swarm can stall below that, and work above it",
                number(bound)
            );
            return ("Poli's bound", words);
        }
        let words = match &self.linear {
            Some(linear) => linear.paper_in_words(),
            None => self.not_covered.clone().unwrap_or_default(),
        };
        ("Paper's condition", words)
    }
}

impl Rehearsal {
    fn own_in_words(&self) -> Option<(&'static str, String)> {
        let mut parts = vec![match &self.own {
            Own::NotPosed => return None,
            Own::NotRun(why) => format!("it was not run: {why}"),
            Own::Judged(OwnStart { trials, successes }, criterion) => {
                format!("{successes} of {trials} runs from your own start ended {criterion}")
            }
            Own::Unjudged(runs) if self.works() => format!(
                "of {runs} runs from your own start, a typical one ended in a minimum; give \
                 minimizer to learn how many succeed"
            ),
            Own::Unjudged(runs) => format!("{runs} runs from your own start were made"),
        }];
        parts.extend(self.diagnosis.as_ref().map(Diagnosis::finding));
        Some(("Your problem", parts.join("; ")))
    }

    fn advice_in_words(&self) -> Option<(&'static str, String)> {
        let remedy = self.remedy.as_ref().map(ToString::to_string);
        let words = remedy.or(self.diagnosis.as_ref().and_then(nothing_helped))?;
        Some(("What to change", words))
    }
}

fn speed_in_words(steps: f64) -> String {
    let digits = if steps < 100.0 { 2 } else { 3 };
    format!(
        "the distance from x* shrinks tenfold in {} steps",
        rounded(steps, digits)
    )
}

impl SwarmAnalysis {
    /// The key `reason`: what the verdict rests on, and what limits it.
    pub(super) fn reason(&self) -> Option<String> {
        let Some(verdict) = &self.verdict else {
            return self.lack_of_verdict();
        };
        let mut parts = vec![self.ground_in_words(verdict)];
        if self.window.is_some_and(|window| window.is_by_trial) {
            parts.push("the window's lower edge comes from trial runs".into());
        }
        parts.extend(self.caution_in_words());
        parts.extend(self.accuracy_in_words());
        Some(parts.join("; "))
    }

    fn lack_of_verdict(&self) -> Option<String> {
        let words = "neither the linear theory nor the window covers a rule, so only runs can tell \
            what it does";
        self.settings.rule.is_some().then(|| words.into())
    }

    fn ground_in_words(&self, verdict: &Verdict) -> String {
        let symbol = self.symbol;
        let growth = if Scope::of(&self.settings).is_boxed {
            "fills its box and never settles"
        } else if self.settings.bounds.is_some() {
            "widens, unless a bound throws it back"
        } else {
            "grows without bound"
        };
        match (&verdict.ground, verdict.regime) {
            (Ground::SingleParticle, _) => {
                "a single particle follows only itself, so nothing draws it downhill".into()
            }
            (Ground::NoWeights, _) if self.settings.system != System::Particle => {
                "c2 is 0, so each particle follows only itself, and the swarm has no window".into()
            }
            (Ground::NoWeights, _) => {
                "α is 0 or falls to 0, so the swarm ignores the objective, and has no window".into()
            }
            (Ground::Trials(trials), regime) => trials_in_words(trials, regime),
            (Ground::TrialsInBox(Trials { runs, arrived, .. }), _) => format!(
                "the swarm {growth}; yet in {arrived} of {runs} trial runs its best particle arrived"
            ),
            (Ground::UnstableSteps, Regime::Explodes) => {
                format!("its steps are unstable even without noise, and the swarm {growth}")
            }
            (Ground::UnstableSteps, _) => {
                "its steps are not stable without noise, but we could measure no growth".into()
            }
            (Ground::Window, Regime::Explodes) => {
                format!("{symbol} is above the window, so the swarm {growth}")
            }
            (Ground::Window, Regime::Converges) => {
                format!("{symbol} is inside the window, so the swarm travels downhill and settles")
            }
            (Ground::Window, Regime::Stalls) => {
                format!("{symbol} is below the window, so the swarm collapses before it arrives")
            }
            (Ground::Window, Regime::Undecided) => {
                format!("{symbol} is too close to an edge of the window to tell")
            }
            (Ground::Exponents, Regime::Explodes) => format!("in a bowl the swarm {growth}"),
            (Ground::Exponents, Regime::Converges) => {
                "the swarm widens on a slope, and shrinks in a bowl".into()
            }
            (Ground::Exponents, Regime::Stalls) => "the swarm collapses on a slope".into(),
            (Ground::Exponents, Regime::Undecided) => {
                "this swarm is too large, or too slow, to be measured in a few seconds".into()
            }
        }
    }

    fn window_in_words(&self, window: &Window) -> String {
        let stall = rounded(window.stall.sigma, 3);
        let explode = rounded(window.explode.sigma, 3);
        let method = if window.is_by_trial {
            " (by trial runs)"
        } else {
            ""
        };
        let edges = format!(
            "it stalls below {} = {stall}{method}, and explodes above {explode}",
            self.symbol
        );
        if let Some(caution) = self.caution_in_words() {
            return format!("{edges}; {caution}");
        }
        match window.suggested() {
            Some(level) if self.regime() == Some(Regime::Converges) && !self.rehearsal.works() => {
                format!("{edges}; we suggest {level}")
            }
            Some(_) => edges,
            None => format!("empty, or too narrow to use: {edges}"),
        }
    }

    fn caution_in_words(&self) -> Option<String> {
        let level = self.safer_level()?;
        Some(format!(
            "we suggest {level}, because the lower edge is near, and another objective may raise it"
        ))
    }

    /// What keeps a swarm that converges from getting arbitrarily close, if anything does.
    fn accuracy_in_words(&self) -> Option<String> {
        let settings = &self.settings;
        if self.regime() != Some(Regime::Converges) || settings.system != System::Particle {
            return None;
        }
        let mut limits = Vec::new();
        let mut cures = Vec::new();
        if settings.alpha.is_finite() {
            let resolution = rounded(1.0 / settings.alpha, 2);
            limits.push(if settings.alpha_growth > 1.0 {
                format!(
                    "the weights tell values apart only down to about 1/α, at first {resolution}, \
                     and a swarm that shrinks faster than α grows can collapse there"
                )
            } else {
                format!("the weights tell values apart only down to about 1/α = {resolution}")
            });
            cures.push("alpha = inf");
            if settings.alpha_max.is_finite() {
                cures.push("alpha_max = inf");
            }
        }
        if settings.sigma0 > 0.0 {
            let tails = if self.has_heavy_tails {
                ", which this σ magnifies greatly"
            } else {
                ""
            };
            limits.push(format!(
                "the particles keep moving with the noise floor σ₀ = {}{tails}",
                number(settings.sigma0)
            ));
            cures.push("sigma0 = 0");
        }
        (!limits.is_empty()).then(|| {
            format!(
                "{}; with {} there is no such limit",
                limits.join("; "),
                cures.join(" and ")
            )
        })
    }
}

fn trials_in_words(trials: &Trials, regime: Regime) -> String {
    let Trials {
        runs,
        arrived,
        collapsed,
        diverged,
        steps,
        ..
    } = *trials;
    match regime {
        Regime::Converges => format!("{arrived} of {runs} trial runs arrived"),
        Regime::Stalls => format!("{collapsed} of {runs} trial runs collapsed before they arrived"),
        Regime::Explodes => format!("{diverged} of {runs} trial runs grew without bound"),
        Regime::Undecided if trials.is_cut_short => {
            "this swarm is too large, or too slow, for trial runs of a few seconds".into()
        }
        Regime::Undecided if arrived == 0 && collapsed == 0 => format!(
            "none of {runs} trial runs collapsed, but none arrived within {steps} steps either"
        ),
        Regime::Undecided => format!(
            "of {runs} trial runs, {arrived} arrived within {steps} steps and {collapsed} collapsed"
        ),
    }
}
