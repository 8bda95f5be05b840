//! Theorem 2's quantity against N, for a scenario:
//!
//! ```text
//! error(N) = E sup (|Xₙ − X̄ₙ| + |Vₙ − V̄ₙ|),    over the steps n,
//! ```
//!
//! between N particles of (1.6) and copies of the mean field (1.7) that share their start and their
//! noise. The theorem bounds it by C/√N. That rate sets in beyond the [`Crossover`].

mod crossover;
mod plan;
mod points;
mod report;
mod request;
mod warnings;

pub use super::Reference;
use super::proxy::Proxy;
use super::reference::Source;
use super::trials::{TRIALS, own_error};
use super::{ROUNDING, WELL_ABOVE};
use crate::error::{Error, Result, failed};
use crate::problem::{Problem, Purpose};
use crate::scenario::Scenario;
use crate::statistics::Fit;
use crate::text::Warning;
pub use crossover::Crossover;
use plan::Costs;
pub use points::{Pair, Point};
pub use request::{Request, Size};
use sim::{Estimate, ProxyPath, Settings, Simulation, Start, System, Watch};

/// Intervals are at 95 %.
pub const LEVEL: f64 = 0.05;
/// A slope this far from −1/2 is half way to the −1/d of the best particle at d = 3.
const OTHER_RATE: f64 = 1.0 / 12.0;
/// The chance that a slope of −1/2 is taken for another is far below this.
const FALSE_ALARM: f64 = 1e-3;

/// A scenario's coupling error at several sizes.
pub struct Study {
    problem: Problem,
    /// The swarm and its copies.
    pub pair: Pair,
    /// Where the copies have their consensus point from.
    pub reference: Reference,
    /// If that is a proxy which may have missed a well.
    doubt: Option<Warning>,
    /// The largest N* along the mean field's path.
    pub crossover: Crossover,
    /// By rising N.
    pub points: Vec<Point>,
    /// Whether the work was cancelled, so that it has only the sizes that were finished.
    pub is_unfinished: bool,
}

impl Study {
    /// Refuses at once what [`new`](Self::new) would refuse.
    pub fn check(scenario: &Scenario, request: &Request) -> Result<()> {
        prepare(scenario, request).map(drop)
    }

    /// Measures it. What the `request` leaves open is chosen by a count of work, never by the clock.
    /// It [fails](Error::NoReference) if no reference can be trusted.
    pub fn new(scenario: &Scenario, request: &Request, watch: &Watch) -> Result<Self> {
        let (problem, swarm, costs) = prepare(scenario, request)?;
        let swarm = swarm.watched(watch);
        let source = Source::best(&swarm)?;
        let crossover = crossover::of(&source, &swarm, costs.largest_pilot(request), watch)?;
        let sizes = costs.sizes(request, crossover, source.is_proxy())?;
        let follow = |proxy_particles: usize| -> Result<Simulation> {
            let copies = source.followers(&swarm, proxy_particles)?;
            watch.plan(copies.work(0));
            Ok(copies)
        };
        let mut copies = follow(costs.proxy_particles(&sizes, crossover))?;
        let (mut trial, mut doubt) = (None, None);
        if let Source::Proxy(bottom) = &source {
            let needed = (bottom.as_ref()).and_then(|bottom| Proxy::of(&copies).size_for(bottom));
            if let Some(larger) = needed.filter(|&size| costs.may_choose_proxy(size)) {
                copies = follow(larger as usize)?;
            }
            let proxy = Proxy::of(&copies);
            let by_crossover = proxy.particles as f64 / crossover.least();
            let effective = proxy.least_effective_size().min(by_crossover);
            if !watch.is_cancelled() {
                (_, doubt) = proxy.check(effective, bottom.as_ref(), watch)?;
            }
            trial = Some(Size {
                particles: proxy.particles.div_ceil(TRIALS),
                runs: TRIALS,
            });
        }

        let mut reference = source.reference(&copies);
        let pair = Pair {
            copies,
            velocity_factor: problem.velocity_divisor().recip(),
            swarm,
        };
        let all: Vec<Size> = sizes.iter().copied().chain(trial).collect();
        watch.plan(pair.work(&all));
        let mut points = pair.measure(&all)?;
        let is_unfinished = points.len() < all.len();
        if points.is_empty() {
            return Err(failed(
                "the study was interrupted before its first size was finished",
            ));
        }
        if let Reference::Proxy { error, .. } = &mut reference
            && let Some(trial) = points.pop_if(|_| !is_unfinished)
        {
            *error = own_error(trial.error.value.powi(2));
        }
        Ok(Self {
            problem,
            pair,
            reference,
            doubt,
            crossover,
            points,
            is_unfinished,
        })
    }

    /// Whether rounding explains the error at this `point`.
    fn is_rounding(&self, point: &Point) -> bool {
        let path = self.pair.copies.proxy().map_or(&[][..], ProxyPath::points);
        let size = path.iter().fold(0.0, |most, x| x.abs().max(most));
        point.error.value <= ROUNDING * size * (1.0 + self.pair.velocity_factor)
    }

    /// The points at which the rate can have set in.
    pub fn fitted(&self) -> &[Point] {
        let Crossover::Known(crossover) = self.crossover else {
            return &[];
        };
        let is_unfit = |point: &Point| {
            let is_measured = point.error.value.is_finite() && !self.is_rounding(point);
            (point.particles as f64) < WELL_ABOVE * crossover || !is_measured
        };
        let last_unfit = self.points.iter().rposition(is_unfit);
        &self.points[last_unfit.map_or(0, |index| index + 1)..]
    }

    /// The exponent of N, if there are two [`fitted`](Self::fitted) points.
    pub fn slope(&self) -> Option<Estimate> {
        (self.fitted().len() >= 2).then(|| slope(self.fitted()))
    }

    /// Whether the slope is clearly not Theorem 2's, as where the mean field is unstable.
    fn has_other_rate(&self) -> bool {
        self.slope().is_some_and(|slope| {
            let (low, high) = slope.interval(FALSE_ALARM);
            high < -0.5 - OTHER_RATE || low > -0.5 + OTHER_RATE
        })
    }

    /// √N times the error: its mean over the [`fitted`](Self::fitted) points, if it is level there.
    pub fn constant(&self) -> Option<Estimate> {
        if self.has_other_rate() {
            return None;
        }
        let count = self.fitted().len() as f64;
        let sum = |left: Estimate, right: Estimate| Estimate {
            value: left.value + right.value,
            std_error: libm::hypot(left.std_error, right.std_error),
            freedom: left.freedom.min(right.freedom),
        };
        let total = self.fitted().iter().map(Point::rescaled).reduce(sum)?;
        Some(total.over(count))
    }
}

/// The exponent of N across these `points`, wherever they lie.
pub fn slope(points: &[Point]) -> Estimate {
    let pairs = points
        .iter()
        .map(|point| (point.particles as f64, point.error));
    Estimate::exponent(pairs)
}

/// The scenario's problem, its particles (1.6) whichever of the paper's three systems it names, and
/// what they cost.
fn prepare(scenario: &Scenario, request: &Request) -> Result<(Problem, Simulation, Costs)> {
    let problem = Problem::new(scenario, Purpose::MeanField, None)?;
    if let Some(reason) = obstacle(problem.settings()) {
        return Err(Error::Input(reason.into()));
    }
    let swarm = problem.simulation()?.with_system(System::Particle)?;
    let costs = Costs::of(&problem, &swarm)?;
    costs.check(request)?;
    Ok((problem, swarm, costs))
}

/// Why these settings have no mean field (1.7) to be compared with.
fn obstacle(settings: &Settings) -> Option<&'static str> {
    if settings.is_classical() {
        Some(
            "couple does not cover classical PSO: its particles follow their best points, and not \
             a weighted mean, so (1.7) is not its mean field; use system = \"particle\" or \"cbo\"",
        )
    } else if settings.personal_bests.is_some() {
        Some(
            "couple does not cover memory = true: the consensus point is then taken over the \
             personal bests, which the mean field (1.7) does not have; use memory = false",
        )
    } else if matches!(settings.start, Start::Given(_)) {
        Some(
            "couple does not cover a given start: it needs a law, from which it can draw a swarm \
             of any size; use init = \"gaussian\" or \"uniform\"",
        )
    } else {
        None
    }
}
