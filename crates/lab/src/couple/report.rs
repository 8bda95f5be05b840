//! A study in words, as a document, and as a table.

use super::crossover::TRUSTED_SIZE;
use super::{Crossover, LEVEL, Point, Reference, Study, WELL_ABOVE};
use crate::error::Result;
use crate::statistics::defined;
use crate::words::{listed, rounded, table};
use serde::Serialize;
use serde_json::{Value, json};
use sim::Estimate;

/// A reference may have this share of the least error that is measured. As the squares add up, it
/// then adds 3 %.
const WELL_BELOW: f64 = 0.25;
/// A slope this far from −1/2 is half way to the −1/d of the best particle at d = 3.
const OTHER_RATE: f64 = 1.0 / 12.0;
/// The chance that a slope of −1/2 is warned of is far below this.
const FALSE_ALARM: f64 = 1e-3;

#[derive(Serialize)]
struct Row {
    particles: usize,
    runs: usize,
    error: Option<f64>,
    error_low: Option<f64>,
    error_high: Option<f64>,
    diverged: usize,
}

/// The interval of an estimate, if it has one.
fn interval(estimate: Estimate) -> Option<(f64, f64)> {
    let (low, high) = estimate.interval(LEVEL);
    defined(low).zip(defined(high))
}

fn interval_text(estimate: Estimate) -> Option<String> {
    let (low, high) = interval(estimate)?;
    Some(format!("{} to {}", rounded(low, 3), rounded(high, 3)))
}

fn estimate_text(estimate: Estimate) -> String {
    let value = rounded(estimate.value, 3);
    interval_text(estimate).map_or(value.clone(), |range| format!("{value} ({range})"))
}

fn line([particles, runs, error, range, rescaled]: [&str; 5]) -> String {
    let line = format!("{particles:>10}{runs:>8}   {error:<12}{range:<24}{rescaled}");
    format!("{}\n", line.trim_end())
}

fn point_line(point: &Point) -> String {
    let (error, range, rescaled) = if point.diverged > 0 {
        let count = format!("{} diverged", point.diverged);
        ("infinite".into(), count, String::new())
    } else {
        (
            rounded(point.error.value, 3),
            interval_text(point.error).unwrap_or_default(),
            rounded(point.rescaled().value, 3),
        )
    };
    let particles = point.particles.to_string();
    line([
        &particles,
        &point.runs.to_string(),
        &error,
        &range,
        &rescaled,
    ])
}

impl Study {
    /// What `swarmlab couple` prints.
    pub fn summary(&self) -> String {
        let steps = self.pair.swarm.settings().steps;
        let mut text = format!(
            "Theorem 2's error E sup (|X − X̄| + |V − V̄|) over {steps} steps, between N particles \
             and their\ncopies in the mean field\n\n"
        );
        text += &line(["N", "runs", "error", "95 % interval", "√N × error"]);
        text.extend(self.points.iter().map(point_line));
        let mut topics = vec![
            ("Mean field", self.reference_text()),
            ("Crossover", self.crossover_text()),
            ("Slope", self.slope_text()),
        ];
        if let Some(constant) = self.constant() {
            let words = format!("√N × error is {}", estimate_text(constant));
            topics.push(("Constant", words));
        }
        format!("{text}\n{}", table(topics))
    }

    fn reference_text(&self) -> String {
        match self.reference {
            Reference::Symmetry => "exact, by symmetry: the objective is even about the centre of \
                                    the start, wherever we tried it"
                .into(),
            Reference::Proxy {
                particles, error, ..
            } => {
                let own = defined(error).map(|error| format!("about {}", rounded(error, 2)));
                let own = own.unwrap_or("unknown".into());
                format!("a proxy of {particles} particles, whose own error is {own}")
            }
        }
    }

    fn crossover_text(&self) -> String {
        const MEANING: &str = "the number of particles that it takes to sample the weights";
        match self.crossover {
            Crossover::Known(size) => format!("N* = {}, {MEANING}", rounded(size, 3)),
            Crossover::AtLeast(f64::INFINITY) => {
                "none: all weight is on one particle, however many there are".into()
            }
            Crossover::AtLeast(size) => format!("N*, {MEANING}, is at least {}", rounded(size, 2)),
        }
    }

    fn slope_text(&self) -> String {
        let needed = WELL_ABOVE * self.crossover.least();
        let from = rounded(needed, 2);
        let largest = self.points.last();
        if let Some(slope) = self.slope() {
            let first = self.fitted()[0].particles;
            let slope = estimate_text(slope);
            format!("{slope}, from N = {first} on; Theorem 2's rate is -0.5")
        } else if largest.is_some_and(|point| point.diverged > 0) {
            "none, since runs diverged".into()
        } else if largest.is_some_and(|point| point.error.value == 0.0) {
            "none: the particles never leave their copies".into()
        } else if needed.is_infinite() {
            "none: the rate N^(−1/2) is that of a finite α".into()
        } else if !self.fitted().is_empty() {
            format!("none yet: it takes a second size of {from} or more")
        } else if self.crossover.known().is_some() {
            format!("none: the rate N^(−1/2) has not set in. It would take sizes from {from} on")
        } else {
            format!(
                "none: the rate N^(−1/2) has not set in, as far as we can tell. It would take \
                 sizes of at least {from}, or a smaller α"
            )
        }
    }

    /// Those about the input, and those about the results.
    pub fn warnings(&self) -> Vec<String> {
        let found = [self.divergence(), self.weak_reference(), self.other_rate()];
        let found = found.into_iter().flatten();
        self.idle_keys().into_iter().chain(found).collect()
    }

    fn idle_keys(&self) -> Vec<String> {
        let mut doubts = self.scenario.doubts(&[]);
        if matches!(self.reference, Reference::Proxy { .. }) {
            doubts.retain(|doubt| doubt.key() != "proxy_particles");
        }
        if self.pair.swarm.settings().stop_spread > 0.0 {
            doubts.push(crate::warning::Warning::IdleKey {
                key: "stop_spread",
                obstacle: "couple, whose runs take all their steps".into(),
            });
        }
        crate::warning::in_words(&doubts)
    }

    fn divergence(&self) -> Option<String> {
        let touched = self.points.iter().filter(|point| point.diverged > 0);
        let sizes: Vec<String> = touched.map(|point| point.particles.to_string()).collect();
        let diverged: usize = self.points.iter().map(|point| point.diverged).sum();
        let runs: usize = self.points.iter().map(|point| point.runs).sum();
        (diverged > 0).then(|| {
            format!(
                "{diverged} of {runs} runs diverged or lost every usable value, so the error is \
                 infinite at N = {}; `swarmlab simulate` tells what happens to such a swarm",
                listed(&sizes)
            )
        })
    }

    fn weak_reference(&self) -> Option<String> {
        let errors = self.points.iter().map(|point| point.error.value);
        let least = errors.filter_map(defined).reduce(f64::min)?;
        match self.reference {
            Reference::Symmetry => None,
            Reference::Proxy {
                particles,
                least_ess,
                ..
            } if least_ess.min(particles as f64 / self.crossover.least()) < TRUSTED_SIZE => {
                let needed = defined(TRUSTED_SIZE * self.crossover.least());
                let remedy = needed.map_or("use a finite alpha".into(), |needed| {
                    let needed = rounded(needed.max(2.0 * particles as f64), 2);
                    format!("lower alpha, or give proxy_particles = {needed} at the least")
                });
                Some(format!(
                    "the proxy of {particles} particles is too small to sample the weights, so the \
                     errors are distances from another swarm, and not from the mean field; {remedy}"
                ))
            }
            Reference::Proxy { error, .. } => (error > WELL_BELOW * least).then(|| {
                format!(
                    "the proxy's own error of about {} is not well below the least error measured, \
                     {}; raise proxy_particles, or leave out the largest sizes",
                    rounded(error, 2),
                    rounded(least, 2)
                )
            }),
        }
    }

    fn other_rate(&self) -> Option<String> {
        let slope = self.slope()?;
        let (low, high) = slope.interval(FALSE_ALARM);
        (high < -0.5 - OTHER_RATE || low > -0.5 + OTHER_RATE).then(|| {
            format!(
                "the slope is {}, so √N times the error has not settled at these sizes, and its \
                 mean is not Theorem 2's constant",
                rounded(slope.value, 2)
            )
        })
    }

    /// The body of the [`document`](crate::document).
    pub fn report(&self) -> Value {
        let point = |point: &Point| {
            json!({
                "particles": point.particles,
                "runs": point.runs,
                "error": point.error.value,
                "error_interval": interval(point.error),
                "diverged": point.diverged,
            })
        };
        json!({
            "scenario": self.scenario.to_json(),
            "warnings": self.warnings(),
            "reference": self.reference.name(),
            "points": self.points.iter().map(point).collect::<Vec<_>>(),
            "crossover": self.crossover.known(),
            "slope": self.slope().map(|slope| slope.value),
            "slope_interval": self.slope().and_then(interval),
            "constant": self.constant().map(|constant| constant.value),
            "constant_interval": self.constant().and_then(interval),
        })
    }

    /// The points, as CSV.
    pub fn csv(&self) -> Result<Vec<u8>> {
        crate::files::csv(self.points.iter().map(|point| {
            let (error_low, error_high) = interval(point.error).unzip();
            Row {
                particles: point.particles,
                runs: point.runs,
                error: defined(point.error.value),
                error_low,
                error_high,
                diverged: point.diverged,
            }
        }))
    }
}
