//! Counts and medians over the runs.

use super::{Facts, Fate, nan_last};
use crate::statistics::Sorted;
use crate::text::Warning;
use sim::{Run, Stop};

impl Facts {
    /// `None` if the criterion needs a minimizer, and there is none.
    pub fn successes(&self) -> Option<usize> {
        let succeeds = |run: &Run| self.problem.succeeds(&self.simulation, run);
        let counts = self.runs.iter().map(|run| succeeds(run).map(usize::from));
        counts.sum()
    }

    /// At how many points the algorithm evaluated the objective.
    pub fn evaluations(&self) -> u64 {
        let of_runs: u64 = self.runs.iter().map(|run| run.evaluations).sum();
        let of_proxy = self.simulation.proxy().map_or(0, |path| path.evaluations());
        of_runs + of_proxy
    }

    /// The values at the runs' ends. A run that stopped counts as infinite.
    pub fn final_values(&self) -> Sorted {
        sorted(&self.runs, self.runs.iter().map(|run| run.value))
    }

    pub fn final_errors(&self) -> Option<Sorted> {
        self.simulation.minimizer()?;
        let error = |run: &Run| self.simulation.error_of(&run.consensus).unwrap_or(f64::NAN);
        Some(sorted(&self.runs, self.runs.iter().map(error)))
    }

    pub fn count(&self, fate: Fate) -> usize {
        self.fates.iter().filter(|&&found| found == fate).count()
    }

    fn stops(&self, counts: fn(&Stop) -> bool) -> usize {
        let stops = self.runs.iter().filter_map(|run| run.stop);
        stops.filter(counts).count()
    }

    pub fn diverged(&self) -> usize {
        self.stops(|stop| matches!(stop, Stop::Diverged(_)))
    }

    pub fn without_value(&self) -> usize {
        self.stops(|stop| matches!(stop, Stop::NoUsableValue(_)))
    }

    /// How many runs a rule has stopped with a move that was NaN.
    pub fn undefined_moves(&self) -> usize {
        self.stops(|stop| matches!(stop, Stop::UndefinedMove(_)))
    }

    /// The warning for runs that stopped on a NaN, of the rule or else of the objective.
    pub fn mishap(&self) -> Option<Warning> {
        let count = self.undefined_moves();
        let runs = self.runs.len();
        if count > 0 {
            return Some(Warning::new(format!(
                "the rule gave a move that is NaN, which stopped {count} of {runs} runs; look in it \
                 for 0/0, as where a particle is at m, for 0*inf, and for the root or logarithm of \
                 a negative number, and guard that place with if(c, a, b)"
            )));
        }
        let words = "a run stopped with the objective NaN or +inf at every particle; check the \
                     objective and the start";
        (self.without_value() > 0).then(|| Warning::new(words))
    }

    /// How many values were NaN or +∞.
    pub fn unusable(&self) -> usize {
        self.runs.iter().map(|run| run.unusable).sum()
    }

    /// How many runs were not interrupted, whether they finished or stopped.
    pub fn ended(&self) -> usize {
        self.runs.iter().filter(|run| !is_cancelled(run)).count()
    }

    /// The runs that came to their end.
    pub fn finished(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| run.stop.is_none())
    }

    /// The finished run with the lowest value, whose consensus point is the point found.
    pub fn best_run(&self) -> Option<&Run> {
        self.finished()
            .min_by(|a, b| nan_last(a.value).total_cmp(&nan_last(b.value)))
    }

    /// The finished run with the median value.
    pub fn typical_run(&self) -> Option<&Run> {
        let mut runs: Vec<&Run> = self.finished().collect();
        runs.sort_by(|a, b| nan_last(a.value).total_cmp(&nan_last(b.value)));
        runs.get(runs.len() / 2).copied()
    }

    /// The run that evaluated the lowest value.
    pub fn best_evaluated(&self) -> Option<&Run> {
        let with_value = self.runs.iter().filter(|run| !run.best_value.is_nan());
        with_value.min_by(|a, b| a.best_value.total_cmp(&b.best_value))
    }
}

pub(crate) fn is_cancelled(run: &Run) -> bool {
    matches!(run.stop, Some(Stop::Cancelled(_)))
}

/// The median of a number for each run, where a run that stopped counts as infinite.
pub(crate) fn median(runs: &[Run], numbers: impl Iterator<Item = f64>) -> f64 {
    sorted(runs, numbers).median()
}

fn sorted(runs: &[Run], numbers: impl Iterator<Item = f64>) -> Sorted {
    let counted = |(run, number): (&Run, f64)| {
        if run.stop.is_none() {
            number
        } else {
            f64::INFINITY
        }
    };
    Sorted::new(runs.iter().zip(numbers).map(counted))
}
