//! The short summary of an outcome, with what was observed beside what the linear theory predicts.

use super::Outcome;
use super::observed::{Observed, early_steps, late_steps};
use crate::mean_field::Reference;
use crate::mean_field::density::Density;
use crate::statistics::{Sorted, defined};
use crate::swarm::analysis::Linear;
use crate::swarm::facts::{Facts, Fate, is_cancelled};
use crate::text::{columns, number, point, rounded, table};
use sim::System;

/// Points and their values are shown to this many digits.
const DIGITS: usize = 6;

type Lines = Vec<(&'static str, String)>;

impl Outcome {
    /// What `swarmlab simulate` prints.
    pub fn summary(&self) -> String {
        let problem = &self.facts.problem;
        let runs = self.facts.runs.len();
        let has_proxy = matches!(self.reference, Some(Reference::Proxy { .. }));
        let unused: &[&str] = if has_proxy { &[] } else { &["proxy_particles"] };
        let mut text = problem.heading(&problem.title(), unused) + "\n";
        let mut results = [
            self.successes_in_words().into_iter().collect(),
            self.points(),
        ];
        if runs == 1 {
            results.reverse();
        }
        text += &table(
            [
                self.interruption(),
                self.formulas(),
                self.law(),
                results.concat(),
                self.counts(),
            ]
            .concat(),
        );
        if let Some((linear, observed)) = self.theory.linear.as_ref().zip(self.observed.as_ref())
            && self.facts.simulation.minimizer().is_some()
        {
            text += &self.comparison(linear, observed);
        }
        text
    }

    fn interruption(&self) -> Lines {
        if !self.is_unfinished {
            return Vec::new();
        }
        let cancelled: Vec<_> = self
            .facts
            .runs
            .iter()
            .filter(|run| is_cancelled(run))
            .collect();
        let ended = self.facts.ended();
        let mut words = format!(
            "interrupted after {ended} of {} runs",
            self.facts.runs.len()
        );
        if cancelled.is_empty() {
            words = "interrupted after the runs had ended, but before they were checked".into();
        } else if let Some(step @ 1..) = cancelled.iter().map(|run| run.steps).max() {
            words += &format!("; the next had come to step {step}");
        }
        vec![("UNFINISHED", words)]
    }

    /// How far the sums reach that leave out terms.
    fn formulas(&self) -> Lines {
        let mut lines = Lines::new();
        for (key, sum) in self.facts.problem.shortened_sums() {
            let words = format!(
                "the {} at column {} of the {key} runs over i = {}",
                sum.function, sum.column, sum.kept
            );
            lines.push(("Shortened", words));
        }
        lines
    }

    /// Whether the particles are samples of a law, and do not search.
    fn is_law(&self) -> bool {
        let system = self.facts.simulation.settings().system;
        matches!(system, System::MeanField { .. } | System::Linearized)
    }

    /// The path of a law's consensus point, and the law's error.
    fn law(&self) -> Lines {
        if !self.is_law() {
            return Lines::new();
        }
        let Facts {
            problem,
            simulation,
            ..
        } = &self.facts;
        let mut lines = vec![("Path", "the consensus point is held at x*".into())];
        if let Some((reference, path)) = self.reference().zip(simulation.proxy()) {
            let digits = problem.scale().digits(4);
            let mut steps = Density::landmarks(simulation.settings().steps);
            steps.dedup_by_key(|step| path.point(*step));
            let at = |&step: &usize| Some((point(path.point(step)?, digits), step));
            let stations = steps
                .iter()
                .filter_map(at)
                .map(|(point, step)| match steps.len() {
                    1 => format!("{point} at every step"),
                    _ => format!("{point} at step {step}"),
                });
            let mut words = reference.in_words(problem);
            if problem.asks_for_proxy() && !problem.objective_is_function() {
                words += "; it was not checked for wells that a sample can miss";
            }
            lines = vec![("Mean field", words)];
            lines.extend(stations.enumerate().map(|(index, words)| match index {
                0 => ("Path of x^α", words),
                _ => ("", words),
            }));
        }
        if let Some(error) = self
            .observed
            .as_ref()
            .and_then(|seen| defined(seen.stationary_error))
        {
            let words = format!(
                "the mean of |X − x*|² is {} over the last {} steps",
                number(error),
                late_steps(simulation.settings())
            );
            lines.push(("Error", words));
        }
        lines
    }

    fn points(&self) -> Lines {
        let mut lines = Vec::new();
        let found = self.facts.best_run();
        let digits = self.facts.problem.scale().digits(DIGITS);
        let topic = if self.is_law() {
            "Sample's point"
        } else {
            "Point found"
        };
        match found {
            Some(run) => {
                let whose = if self.facts.runs.len() > 1 {
                    ", by the best run"
                } else {
                    ""
                };
                lines.push((topic, point(&run.consensus, digits) + whose));
                lines.push(("Its value", rounded(run.value, DIGITS)));
            }
            None => lines.push((topic, "none, as no run came to its end".into())),
        }
        if let Some(best) = self.facts.best_evaluated()
            && found.is_none_or(|found| found.value != best.best_value)
        {
            let words = format!(
                "{} had the lowest value that any step saw, {}",
                point(&best.best_point, digits),
                rounded(best.best_value, DIGITS)
            );
            lines.push(("Best point", words));
        }
        lines
    }

    /// What happened to how many runs. What happened to none is left out.
    fn counts(&self) -> Lines {
        let runs = self.facts.runs.len();
        let mut lines = Lines::new();
        for (topic, fate) in [("Exploded", Fate::Exploded), ("Stalled", Fate::Stalled)] {
            if self.facts.count(fate) > 0 {
                lines.push((topic, format!("{} of {runs} runs", self.facts.count(fate))));
            }
        }
        let all_steps = self.facts.simulation.settings().steps;
        let early = self
            .facts
            .finished()
            .map(|run| run.steps)
            .filter(|&steps| steps < all_steps);
        let early: Vec<f64> = early.map(|steps| steps as f64).collect();
        if !early.is_empty() {
            let count = early.len();
            let median = Sorted::new(early).median();
            let words = format!("{count} of {runs} runs, after {median} steps in the median");
            lines.push(("Finished early", words));
        }
        if self.facts.unusable() > 0 {
            let words = format!(
                "{} were NaN or +inf, and got weight zero",
                self.facts.unusable()
            );
            lines.push(("Unusable values", words));
        }
        let mut numbered = self
            .facts
            .runs
            .iter()
            .zip(1..)
            .filter(|(run, _)| !is_cancelled(run));
        if let Some((stop, number)) = numbered.find_map(|(run, number)| Some((run.stop?, number))) {
            let count = self.facts.ended() - self.facts.finished().count();
            lines.push((
                "Stopped",
                format!("{count} of {runs} runs; in run {number}, {stop}"),
            ));
        }
        lines
    }

    fn successes_in_words(&self) -> Option<(&'static str, String)> {
        let count = self.facts.successes()?;
        let ended = self.facts.ended();
        if ended == 0 {
            return None;
        }
        let mut words = format!(
            "{count} of {ended} runs ended {}",
            self.facts.problem.criterion()
        );
        let mut lucky = 0;
        for (run, &fate) in self.facts.runs.iter().zip(&self.facts.fates) {
            let succeeded = self.facts.succeeded(run);
            lucky += usize::from(succeeded && fate == Fate::Exploded);
        }
        if lucky > 0 {
            words += &format!(
                "; in {lucky} of them only the best particles stayed, and the swarm exploded"
            );
        } else if let Some(error) = self.facts.final_errors().map(|all| all.median())
            && error.is_finite()
            && !self.is_unfinished
        {
            words += &format!("; their median distance is {}", number(error));
        }
        Some(("Succeeded", words))
    }

    fn comparison(&self, linear: &Linear, observed: &Observed) -> String {
        let settings = self.facts.simulation.settings();
        let is_classical = self.facts.problem.values.is_classical();
        let late = late_steps(settings);
        let all_ended_early = self
            .facts
            .runs
            .iter()
            .all(|run| run.steps + late <= settings.steps);
        let end = if late == 1 || all_ended_early {
            "at the end".into()
        } else {
            format!("last {late} steps")
        };
        let seen = |value: f64, when: &str| {
            if value.is_finite() {
                format!("{} ({when})", number(value))
            } else {
                "-".into()
            }
        };
        let model = if is_classical {
            "Under stagnation"
        } else {
            "Linearized system"
        };
        let start = format!("first {} steps", early_steps(settings));
        let rows = [
            vec![
                "Factor per step".into(),
                seen(observed.factor_per_step(settings), &start),
                linear
                    .is_stable()
                    .map_or("-".into(), |_| number(linear.mean_square_rate)),
            ],
            vec![
                "Mean |X − x*|²".into(),
                seen(observed.stationary_error, &end),
                stationary_error_in_words(linear),
            ],
        ];
        let text = format!("\n{}", columns(&["", "Observed (median)", model], rows));
        let text = text
            + if linear.is_local {
                "The rule is linear only near x*, so the last column holds only there.\n"
            } else {
                ""
            };
        text + match settings.system {
            System::Linearized | System::Classical { frozen: true, .. } => "",
            System::Classical { .. } => "The last column assumes that both bests stay at x*.\n",
            _ => "The last column assumes that the consensus point stays at x*.\n",
        }
    }
}

fn stationary_error_in_words(linear: &Linear) -> String {
    match linear.floor_lower.zip(linear.floor_upper) {
        None if linear.is_stable() == Some(false) && !linear.is_local => "unbounded".into(),
        None => "-".into(),
        Some((low, high)) if low == high => number(low),
        Some((low, high)) => format!("{} to {}", number(low), number(high)),
    }
}
