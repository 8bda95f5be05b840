//! What can be said of a scenario before it is run: by the linear theory, and by measuring its
//! swarm.

mod linear;
mod rehearsal;
mod swarm;
mod swarm_text;
mod theory_text;
mod verdict;

use crate::advice::{Diagnosis, Remedy, linear_remedy};
use crate::error::{Error, Result};
use crate::scenario::{Key, Scenario, noise_name};
use crate::scope::Scope;
use crate::window::{Window, poli_bound};
pub(crate) use linear::Linear;
use rehearsal::Rehearsal;
use serde::{Serialize, Serializer};
use serde_json::Value;
use sim::{Settings, System, Watch};
use swarm::SwarmAnalysis;
use toml::Table;
pub use verdict::Regime;

/// Classical PSO has no σ of its own, so [`Analysis::to_json`] gives `null` for these.
const ABOUT_SIGMA: [&str; 6] = [
    "sigma",
    "sigma0",
    "noise",
    "sigma_max_sharp",
    "floor_lower",
    "floor_upper",
];

/// The answer of `swarmlab analyze`. Every parameter in it is in the user's own terms.
#[derive(Serialize)]
pub struct Analysis {
    gamma: Option<f64>,
    inertia: Option<f64>,
    lambda: f64,
    sigma: f64,
    sigma0: Option<f64>,
    dim: usize,
    dt: f64,
    noise: &'static str,
    /// `None` where the linear theory does not cover the setting.
    #[serde(flatten, serialize_with = "Linear::or_nulls")]
    pub(crate) linear: Option<Linear>,
    #[serde(rename = "advice", serialize_with = "as_text")]
    remedy: Option<Remedy>,
    /// Why there is no linear theory, if there is none.
    not_covered: Option<String>,
    unit_step: Option<UnitStep>,
    /// For classical PSO, the bound on c₁ + c₂ under stagnation.
    poli_bound: Option<f64>,
    swarm: Option<SwarmAnalysis>,
    #[serde(skip)]
    settings: Settings,
    #[serde(skip)]
    warnings: Vec<String>,
}

/// With the literature's scheme, the parameters of (1.6) that make the same steps.
#[derive(Serialize)]
struct UnitStep {
    gamma: f64,
    lambda: f64,
    sigma: f64,
}

fn as_text<S: Serializer>(remedy: &Option<Remedy>, out: S) -> std::result::Result<S::Ok, S::Error> {
    remedy.as_ref().map(ToString::to_string).serialize(out)
}

impl Scenario {
    /// What its swarm will do, and what the theory says of it. A function that the caller has
    /// supplied is not evaluated.
    pub fn analyze(&self) -> Result<Analysis> {
        Analysis::of_swarm(self, &Watch::default())
    }
}

impl Analysis {
    /// What `swarmlab analyze` does with the keys of a `file` and of `flags`. With a file, a rule or a
    /// number of particles it [measures](Self::of_swarm) that swarm. Otherwise it is instant, and
    /// σ = 0 and d = 1 by default.
    pub fn from_tables(file: Option<Table>, flags: Table, watch: &Watch) -> Result<Self> {
        if file.is_some()
            || flags
                .iter()
                .any(|(name, value)| asks_for_swarm(name, value))
        {
            let tables = [file.unwrap_or_default(), flags];
            let mut keys = tables.iter().flat_map(Table::keys);
            // The scenario itself cannot tell whether the default objective was asked for.
            let names_objective =
                keys.any(|name| Key::named(name).is_ok_and(|key| key.name == "objective"));
            let scenario = Scenario::from_tables(&tables)?;
            return Self::measured(
                &scenario,
                names_objective || scenario.poses_problem(),
                watch,
            );
        }
        let defaults = Table::from_iter([("sigma".into(), 0.into()), ("dim".into(), 1.into())]);
        let scenario = Scenario::from_tables(&[defaults, flags])?;
        if let Some(sigma0) = scenario.sigma0
            && sigma0 < 0.0
        {
            return Err(Error::Input(format!(
                "sigma0 = {sigma0:?} is not allowed: use a number of at least 0"
            )));
        }
        // The theory has no limit on d or σ₀.
        let settings = scenario.settings()?;
        let dim = settings.dim.min(1_000_000);
        Scenario::validate_values(&Settings {
            dim,
            sigma0: 0.0,
            ..settings
        })?;
        Self::linearized(&scenario, scenario.sigma0)
    }

    /// The linear theory, and what this scenario's finite swarm will do: from a distant start, and
    /// on its own problem if it has an objective, a start or bounds that are not the default.
    pub fn of_swarm(scenario: &Scenario, watch: &Watch) -> Result<Self> {
        Self::measured(scenario, scenario.poses_problem(), watch)
    }

    fn measured(scenario: &Scenario, has_problem: bool, watch: &Watch) -> Result<Self> {
        Scenario::validate_values(&scenario.settings()?)?;
        scenario.validate_objective()?;
        let mut analysis = Self::of(scenario)?;
        let rehearsal = Rehearsal::of(scenario, has_problem, watch)?;
        let swarm = SwarmAnalysis::measure(scenario, rehearsal, watch)?;
        if Scope::of(&analysis.settings).is_swarm {
            analysis.remedy = swarm.rehearsal.remedy.clone();
        }
        analysis.warnings = scenario.warnings();
        analysis
            .warnings
            .extend(swarm.rehearsal.mishap.as_ref().map(ToString::to_string));
        analysis.swarm = Some(swarm);
        Ok(analysis)
    }

    /// The linear theory of a scenario that has been run. A swarm's advice is that of its runs.
    pub(crate) fn beside_runs(scenario: &Scenario, diagnosis: Option<&Diagnosis>) -> Result<Self> {
        let mut analysis = Self::of(scenario)?;
        if Scope::of(&analysis.settings).is_swarm {
            analysis.remedy = diagnosis.and_then(|found| found.remedy.clone());
        }
        Ok(analysis)
    }

    /// The linear theory alone.
    fn of(scenario: &Scenario) -> Result<Self> {
        let sigma0 = if scenario.is_classical() {
            0.0
        } else {
            scenario.settings()?.sigma0
        };
        Self::linearized(scenario, Some(sigma0))
    }

    /// Without `sigma0`, the stationary error is per unit of σ₀².
    fn linearized(scenario: &Scenario, sigma0: Option<f64>) -> Result<Self> {
        let settings = scenario.settings()?;
        let units = scenario.units()?;
        let (dynamics, noise) = settings.linear_model()?;
        let not_covered = Scope::of(&settings).not_covered();
        let mut analysis = Self {
            gamma: Some(settings.gamma),
            inertia: scenario.inertia(),
            lambda: dynamics.lambda(),
            sigma: noise.sigma(),
            sigma0,
            dim: noise.dim(),
            dt: scenario.base.dt,
            noise: noise_name(noise.kind()),
            linear: None,
            remedy: None,
            not_covered,
            unit_step: None,
            poli_bound: None,
            swarm: None,
            settings,
            warnings: Vec::new(),
        };
        if units.has_scheme() {
            let Settings {
                gamma,
                lambda,
                sigma,
                ..
            } = analysis.settings;
            analysis.unit_step = Some(UnitStep {
                gamma,
                lambda,
                sigma,
            });
            analysis.gamma = None;
            analysis.lambda = scenario.base.lambda;
            analysis.sigma = scenario.base.sigma;
        }
        if analysis.not_covered.is_none() {
            analysis.linear = Some(Linear::new(&dynamics, &noise, sigma0, units));
            if let System::Classical { c1, c2, .. } = analysis.settings.system {
                analysis.poli_bound = Some(poli_bound(analysis.settings.gamma, c1, c2));
            }
            analysis.remedy = linear_remedy(scenario)?;
        }
        Ok(analysis)
    }

    /// The keys of `analyze --json`.
    pub fn to_json(&self) -> Value {
        let mut keys = serde_json::json!(self);
        if let System::Classical { .. } = self.settings.system {
            for key in ABOUT_SIGMA {
                keys[key] = Value::Null;
            }
        }
        keys
    }

    /// What `swarmlab analyze` prints: the verdict on the swarm if there is one, and else the
    /// [theory](Self::theory_in_words).
    pub fn in_words(&self) -> String {
        match self.swarm_in_words() {
            Some(swarm) if Scope::of(&self.settings).is_swarm => {
                format!("{}\n{swarm}", self.heading())
            }
            _ => self.theory_in_words(),
        }
    }

    /// What `swarmlab analyze --theory` prints: the same, and the whole linear theory.
    pub fn theory_in_words(&self) -> String {
        let mut paragraphs = vec![self.heading()];
        paragraphs.extend(self.swarm_in_words());
        paragraphs.extend(self.theory_paragraphs());
        paragraphs.join("\n")
    }

    /// Warnings about the scenario.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the swarm will do, if it was measured.
    pub fn regime(&self) -> Option<Regime> {
        self.swarm.as_ref()?.regime()
    }

    /// Its window, if it has one that could be measured.
    pub fn window(&self) -> Option<Window> {
        self.swarm.as_ref()?.window
    }

    /// A σ to try or, for classical PSO, a c₁ + c₂. `None` if none was found that works.
    pub fn suggested(&self) -> Option<f64> {
        self.window()?.suggested()
    }

    /// The steps in which its distance from x* shrinks tenfold in a bowl, if it converges.
    pub fn steps_per_decade(&self) -> Option<f64> {
        Some(self.swarm.as_ref()?.speed()?.steps_per_decade)
    }

    /// What to change, if anything: for the swarm if it was measured, else for the linearized
    /// system. A swarm that works on its own problem gets none.
    pub fn remedy(&self) -> Option<&Remedy> {
        self.remedy.as_ref()
    }
}

/// Whether this flag gives the number of particles, or a rule, of which only runs can tell.
fn asks_for_swarm(name: &str, value: &toml::Value) -> bool {
    match Key::named(name).map(|key| key.name) {
        Ok("particles" | "rule") => true,
        Ok("init") => value.is_array() || value.as_str().is_some_and(|flag| flag.contains('[')),
        _ => false,
    }
}
