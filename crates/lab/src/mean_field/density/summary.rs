//! The law in words, and its warnings.

use super::{Density, Row};
use crate::mean_field::{BEYOND_FLOATS, SAMPLED, WELL_ABOVE};
use crate::text::Warning;
use crate::text::{columns, number, one_line, rounded, rounded_up, table};
use sim::Shortfall;

/// A point is shown with at most this many coordinates.
const SHOWN_COORDINATES: usize = 4;
/// What stands for a number that is null.
const NOTHING: &str = "-";

fn cell(value: Option<f64>) -> String {
    value.map_or(NOTHING.into(), number)
}

/// What went wrong, and what would help.
pub(in crate::mean_field) fn in_words(cause: Shortfall) -> &'static str {
    match cause {
        Shortfall::Tolerance => {
            "a finer grid would pass the limit on work or memory; mind the stated error, or ask for \
             fewer steps. A law is hard to resolve if its noise is small, or if its consensus point \
             is about to change its well"
        }
        Shortfall::Weights => {
            "rounding, or detail too fine to bound, leaves the weights in doubt; lower alpha, or \
             take a large constant out of the objective"
        }
        Shortfall::Limit(_) => {
            "the law spans too many scales for the limit on the grid's work and memory; \
             `swarmlab analyze` tells whether it explodes"
        }
        Shortfall::Tails(_) => {
            "the weights rest on tails of the law that are too thin for the grid; lower alpha, \
             let the start cover the minimum, or check that the objective is bounded below"
        }
        Shortfall::Diverged(_) => {
            "the mean square has passed 1e100; `swarmlab analyze` gives the settings for which \
             it stays finite"
        }
        Shortfall::NoUsableValue => {
            "the objective is NaN or infinite wherever we tried it in the start; check the \
             objective and the start"
        }
        Shortfall::Cancelled => "the work was interrupted",
    }
}

impl Density {
    /// Six steps, or as many as there are, from the first to the `last`. They are closer at the
    /// beginning, where a law changes most.
    pub fn landmarks(last: usize) -> Vec<usize> {
        const LATER: usize = 5;
        let mut steps = vec![0];
        for left in (0..LATER).rev() {
            // Over two decades, as far as whole steps allow.
            let step = last as f64 * libm::pow(10.0, -0.5 * left as f64);
            steps.push((step.round() as usize).max(steps[steps.len() - 1] + 1));
        }
        steps.retain(|&step| step <= last);
        steps
    }

    /// What `swarmlab density` prints.
    pub fn summary(&self) -> String {
        let settings = self.simulation.settings();
        let title = format!(
            "The mean field (1.7) on {}, by quadrature",
            one_line(&self.problem.values.objective)
        );
        let has_minimizer = self.simulation.minimizer().is_some();
        let consensus = if settings.dim == 1 { "x^α" } else { "x^α[1]" };
        let square = if has_minimizer {
            "E|X − x*|²"
        } else {
            "spread"
        };
        let row = |step: usize| {
            let row = &self.rows[step];
            let first = row.consensus.as_ref().map(|point| self.place(point[0]));
            let square = row.mean_square_error.or(row.spread);
            vec![
                step.to_string(),
                first.unwrap_or(NOTHING.into()),
                cell(square),
                cell(row.crossover),
            ]
        };
        let steps = Self::landmarks(self.law.steps().len().saturating_sub(1));
        let path = columns(
            &["step", consensus, square, "N*"],
            steps.into_iter().map(row),
        );
        let text = format!(
            "{}\n{path}",
            self.problem.heading(&title, &["runs", "proxy_particles"])
        );
        let topics = [
            ("Ends at", self.end_text()),
            ("Crossover", self.crossover_text()),
            ("Your swarm", self.swarm_text()),
            ("Error", self.error_text()),
        ];
        let known = topics
            .into_iter()
            .filter_map(|(topic, words)| Some((topic, words?)));
        format!("{text}\n{}", table(known))
    }

    /// A coordinate, with enough digits to tell it from its neighbours at the tolerance's distance.
    fn place(&self, x: f64) -> String {
        let unit = self.rows[0].spread.map_or(1.0, f64::sqrt) * self.tolerance;
        let digits = libm::log10(x.abs() / unit).ceil() as usize;
        rounded(x, digits.clamp(4, 17))
    }

    fn end_text(&self) -> Option<String> {
        let point = self.rows.last()?.consensus.as_ref()?;
        let shown = point.iter().take(SHOWN_COORDINATES);
        let mut coordinates: Vec<String> = shown.map(|&x| self.place(x)).collect();
        if point.len() > SHOWN_COORDINATES {
            coordinates.push("…".into());
        }
        let mut text = format!("x^α = ({})", coordinates.join(", "));
        if let Some(distance) = self.simulation.error_of(point) {
            text += &format!(", which is {} from x*", number(distance));
        }
        Some(text)
    }

    /// The steps whose N* is known, or is known to be beyond the floats, each with that N*.
    fn crossovers(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        let steps = self.law.steps().iter().zip(&self.rows).enumerate();
        let on_path = steps.take(self.sound_steps() + 1);
        on_path.filter_map(|(index, (step, row))| {
            let beyond = (step.crossover > BEYOND_FLOATS).then_some(BEYOND_FLOATS);
            Some((index, beyond.or(row.crossover)?))
        })
    }

    fn has_every_crossover(&self) -> bool {
        let is_known = |&(_, size): &(usize, f64)| size < BEYOND_FLOATS;
        self.crossovers().filter(is_known).count() == self.rows.len()
    }

    /// The first of those with the largest N*.
    fn peak(&self) -> Option<(usize, f64)> {
        self.crossovers().rev().max_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn crossover_text(&self) -> Option<String> {
        let (step, peak) = self.peak()?;
        let peak = number(peak);
        let largest = if self.has_every_crossover() {
            format!("It is largest at step {step}, with {peak}")
        } else {
            format!("It is not known at every step, but reaches {peak} at step {step}")
        };
        Some(format!(
            "N* = E[w²]/E[w]² is the number of particles that it takes to sample the weights. \
             {largest}"
        ))
    }

    fn swarm_text(&self) -> Option<String> {
        let particles = self.problem.values.base.particles;
        let (_, peak) = self.peak()?;
        let is_known = self.has_every_crossover();
        let about = if is_known { "about" } else { "at least" };
        let enough = format!("{about} {}", rounded_up(WELL_ABOVE * peak));
        let sizes = self.crossovers();
        let above = sizes.filter(|&(_, size)| size > particles as f64);
        let above: Vec<usize> = above.map(|(step, _)| step).collect();
        if let Some(&last) = above.last() {
            let count = above.len();
            let steps = match (count, last) {
                (1, _) => format!("at step {last}"),
                _ if count == last + 1 => format!("at steps 0 to {last}"),
                _ => format!("at {count} steps up to step {last}"),
            };
            let later = if is_known && last + 1 < self.rows.len() {
                " Later it can follow the mean field, if it has reached the same well."
            } else {
                ""
            };
            Some(format!(
                "N = {particles} is too small for the mean field to describe it {steps}, where N* \
                 is larger: its consensus point rests on its best particle, and may take another \
                 path.{later} For the whole path it would take {enough} particles"
            ))
        } else if !is_known {
            None
        } else if (particles as f64) < WELL_ABOVE * peak {
            Some(format!(
                "N = {particles} is above N* at every step, but not by much: the mean field \
                 describes it only roughly. It would take {enough} particles to do so well"
            ))
        } else {
            self.large_swarm_text(particles)
        }
    }

    /// For a swarm that samples the weights well at every step.
    fn large_swarm_text(&self, particles: usize) -> Option<String> {
        let variances = self.law.steps().iter().map(|step| step.consensus_variance);
        let scatter = (variances.fold(0.0, f64::max) / particles as f64).sqrt();
        let width = self.law.steps().last()?.spread.sqrt();
        let consequence = if scatter > width {
            format!(
                "That is more than the law's last width of {}, so the swarm may settle beside the \
                 law. `swarmlab couple` measures how far",
                rounded(width, 2)
            )
        } else {
            "Later steps can amplify that, which `swarmlab couple` measures".into()
        };
        Some(format!(
            "N = {particles} is large enough for the mean field to describe it, up to sampling: it \
             is well above N* at every step. Sampling moves its consensus point by up to about {} \
             in one step. {consequence}",
            rounded(scatter, 2)
        ))
    }

    fn error_text(&self) -> Option<String> {
        let consensus = self.consensus_error()?;
        let mut text = format!("at most about {} in x^α", rounded(consensus, 2));
        let shares = [
            (self.moments_error(), "the second moments"),
            (self.crossover_error(), "N*"),
        ];
        for (error, name) in shares {
            if let Some(error) = error {
                text += &format!(", {} of {name}", rounded(error, 2));
            }
        }
        if self.problem.objective_is_function() {
            text += &format!("; {SAMPLED}");
        }
        Some(text)
    }

    /// Those about the input, and those about the results.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut doubts = self.problem.warnings();
        if self.simulation.settings().stop_spread > 0.0 {
            doubts.push(Warning::idle(
                "stop_spread",
                "density, which takes all steps",
            ));
        }
        let found = [self.early_end(), self.missed_tolerance(), self.gaps()];
        let found = found.into_iter().flatten().map(Warning::new);
        doubts.into_iter().chain(found).collect()
    }

    fn early_end(&self) -> Option<String> {
        let step = self.law.steps().len();
        let reason = in_words(self.law.shortfall().filter(|_| step < self.rows.len())?);
        Some(format!(
            "from step {step} on the results are null, as {reason}"
        ))
    }

    fn missed_tolerance(&self) -> Option<String> {
        let step = self.law.first_miss(self.tolerance)?;
        let cause = self
            .law
            .shortfall()
            .filter(|&cause| cause == Shortfall::Weights);
        Some(format!(
            "the tolerance {} is missed, first at step {step}, as {}",
            number(self.tolerance),
            in_words(cause.unwrap_or(Shortfall::Tolerance))
        ))
    }

    /// The numbers that are null at steps which the law has.
    fn gaps(&self) -> Option<String> {
        type Kind = (&'static str, fn(&Row) -> bool);
        let kinds: [Kind; 4] = [
            ("the consensus point", |row| row.consensus.is_none()),
            ("the second moments", |row| row.spread.is_none()),
            ("N*", |row| row.crossover.is_none()),
            ("the masses", |row| row.mass.is_none()),
        ];
        let reached = &self.rows[..self.law.steps().len()];
        let gap = |(name, is_null): Kind| {
            let first = reached.iter().position(is_null)?;
            let count = reached.iter().filter(|row| is_null(row)).count();
            Some(format!("{name} at {count} of the steps from {first} on"))
        };
        let gaps: Vec<String> = kinds.into_iter().filter_map(gap).collect();
        (!gaps.is_empty()).then(|| {
            format!(
                "these are spoilt by the grid's error, by rounding or by overflow, and are null: {}",
                gaps.join("; ")
            )
        })
    }
}
