//! What Figures 2 to 4 are drawn for: Table 1, or a user's changes to it, or a user's scenario.

use lab::{Error, Outcome, Problem, Result, Scenario, Table, Warning};
use linalg::Dynamics;

/// A user's scenario file and keys. With neither, it is the paper's setting.
pub struct Setting {
    pub file: Option<Table>,
    pub keys: Table,
    pub seed: u64,
}

pub(super) fn refuse<T>(why: impl Into<String>) -> Result<T> {
    Err(Error::Input(why.into()))
}

impl Setting {
    pub fn paper(seed: u64) -> Self {
        Self {
            file: None,
            keys: Table::new(),
            seed,
        }
    }

    pub fn is_paper(&self) -> bool {
        self.file.is_none() && self.keys.is_empty()
    }

    /// Those about what the user gave. Table 1's keys may well have no effect beside that.
    pub(super) fn warnings(&self) -> Result<Vec<Warning>> {
        let tables = [self.file.clone().unwrap_or_default(), self.keys.clone()];
        let scenario = Scenario::from_tables(&tables)?;
        Ok(scenario
            .problem()
            .map_or(Vec::new(), |problem| problem.warnings()))
    }

    /// One problem for each row of panels: the user's scenario, or the files of `table_1` for d = 1
    /// and d = 5. A given dimension leaves one of those.
    pub(super) fn problems(&self, table_1: [&str; 2]) -> Result<Vec<Problem>> {
        let given = Scenario::from_tables(std::slice::from_ref(&self.keys))?;
        let values = given.to_json();
        let rows = match given.gives("dim") {
            true if values["dim"] == 1 => &table_1[..1],
            true => &table_1[1..],
            false => &table_1,
        };
        let of_row = |row: &&str| {
            let mut table = lab::parse(row.as_bytes())?;
            // An inertia, as CBO has too, takes the place of Table 1's γ.
            if given.gives("inertia") || values["system"] == "cbo" {
                table.remove("gamma");
            }
            Ok(table)
        };
        let bases = match &self.file {
            Some(file) => vec![file.clone()],
            None => rows.iter().map(of_row).collect::<Result<_>>()?,
        };
        let resolve = |base| {
            let scenario = Scenario::from_tables(&[base, self.keys.clone()])?;
            scenario.with_seed(self.seed).problem()
        };
        bases.into_iter().map(resolve).collect()
    }

    /// Tells a user whose swarm stalls or explodes, as `simulate` does. A figure alone may not show why.
    pub(super) fn warn_of(&self, outcome: &Outcome) {
        let dim = outcome.problem().settings().dim;
        if let Some(found) = outcome.diagnosis().filter(|_| !self.is_paper()) {
            crate::output::warn(&[Warning::new(format!("at d = {dim}, {found}"))]);
        }
    }

    /// What was run, for a caption.
    pub(super) fn subject(&self, problem: &Problem) -> String {
        if self.is_paper() {
            return "(1.6) on Ackley, with Table 1's parameters".into();
        }
        let system = problem.title().replacen("The", "the", 1);
        let with_rule = match &problem.settings().rule {
            Some(rule) => format!("the rule {} and ", rule.text()),
            None => String::new(),
        };
        format!("{system}, with {with_rule}the parameters that this figure's record lists")
    }
}

/// The mean of the problem's step near x*, which gives A and the metric.
pub(super) fn dynamics(problem: &Problem) -> Result<Dynamics> {
    let settings = problem.settings();
    if settings.personal_bests.is_some() && settings.rule.is_none() {
        return refuse("the linear theory does not cover memory; write the update as a rule");
    }
    match settings.linearization() {
        Ok(step) => Ok(step.dynamics),
        Err(why) => refuse(format!("there is no matrix A for a rule that {why}")),
    }
}

/// Refuses a problem whose errors cannot be measured.
pub(super) fn require_minimizer(problem: &Problem) -> Result<()> {
    match problem.simulation()?.minimizer() {
        Some(_) => Ok(()),
        None => refuse("it shows distances from x*, which is not known; give minimizer"),
    }
}
