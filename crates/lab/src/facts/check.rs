//! Whether the point that a run found is short of the minimum, in a way that depends on no units.
//!
//! It is if a point is known that is lower than any near it. That point comes from a
//! [local search](super::search) where the objective may be asked, and else from the runs. The search
//! starts at the lowest point that the runs have seen, or at the lowest of some points all over a box
//! that the start does not fill. *Near* means within [`TOLERANCE`] of the problem's size, in each
//! coordinate.

use super::search::{BLOCK, Bottom, EVALUATIONS_PER_COORDINATE, PRECISION, Sample, Search};
use super::{Access, Facts, Signs};
use crate::scope::Scope;
use crate::statistics::defined;
use sim::{Bounds, Run, Settings, Simulation, Start};

/// Points are near each other within this share of the problem's size.
pub(crate) const TOLERANCE: f64 = 0.05;
/// One noise for coordinates of unequal units gets near the minimum only by luck, and then this
/// smaller share counts.
const TOLERANCE_BY_LUCK: f64 = 0.03;
/// Values belong to different minima if they differ by this share of what was gained to reach them.
const DISTINCT: f64 = 1e-6;
/// Values that a move of this share of the lengths changes as much are equal to rounding. It is a
/// few times the root of the machine's precision.
const RESOLUTION: f64 = 1e-7;
/// A search takes no more evaluations than a run, but at least those of one simplex, and at most
/// this many.
const MOST_EVALUATIONS: u64 = 5000;
/// In many dimensions it evaluates no more coordinates than this. A long formula counts as many.
const MOST_COORDINATES: u64 = 1_000_000;
/// One coordinate of a single point takes about as long as this much work in whole vectors.
const WORK_OF_COORDINATE: f64 = 10.0;
/// A box that the start does not fill is sampled at this many points.
const BOX_SAMPLES: usize = 100;
/// Above this effective sample size over N, α times the scatter of the values is below a third.
const EVEN: f64 = 0.9;

/// A lower point than any near the one found.
#[derive(Debug, Clone)]
pub(crate) struct Better {
    pub point: Vec<f64>,
    pub value: f64,
    /// Whether the objective falls on from there without end.
    pub is_endless: bool,
    /// The size of the problem, in the scale's lengths.
    pub size: f64,
    /// Whether only a look at the whole box led there.
    pub is_beyond_start: bool,
}

/// What is known of the point that one run found. By default, nothing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Check {
    /// Its value.
    pub value: f64,
    pub better: Option<Better>,
    /// Whether the objective had this value wherever the runs looked.
    pub is_flat: bool,
    /// Whether the weights were almost equal at the start.
    pub has_even_weights: bool,
    pub is_on_bound: bool,
    /// Whether `stop_spread` ended the run.
    pub stopped_early: bool,
    pub is_crawling: bool,
    /// Whether a search found nothing lower, though this is not the declared minimum.
    pub is_local_minimum: bool,
    /// Without a search: whether most runs end at other points, and at clearly higher values.
    pub runs_disagree: bool,
    /// Whether any of this was looked at.
    pub was_made: bool,
    pub evaluations: u64,
}

impl Check {
    /// A run is not checked if it took no step, if an observer ended it, or if it is good enough.
    pub fn of(facts: &Facts, run: &Run) -> Self {
        let settings = facts.simulation.settings();
        let stopped_early = run.steps < settings.steps;
        let was_told_to_end = stopped_early && settings.stop_spread == 0.0;
        let has_minimum = run.value != f64::NEG_INFINITY;
        if settings.steps == 0 || was_told_to_end || !has_minimum || facts.is_content_with(run) {
            return Self::default();
        }
        let mut search = facts.search(run);
        let is_searched = facts.access == Access::Free;
        let descent = is_searched.then(|| descend(facts, &mut search)).flatten();
        let better = match &descent {
            Some(descent) => judge(facts, run, descent, &mut search),
            None => seen_better(facts, run),
        };
        let is_flat = |(other, signs): (&Run, &Signs)| {
            [other.best_value, signs.start_value] == [run.value; 2] && signs.start_evenness == 1.0
        };
        let disagrees = |other: &&Run| {
            other.value > run.value + DISTINCT * facts.gain(run.value)
                && facts.scale.distance(&other.consensus, &run.consensus) > TOLERANCE
        };
        let most_disagree = 2 * facts.finished().filter(disagrees).count() > facts.runs.len();
        let bottom = descent.map(|descent| descent.bottom.lowest.value);
        let is_above = |(bottom, least): (f64, f64)| bottom > least + DISTINCT * facts.gain(least);
        let is_higher = bottom.zip(facts.least_value).is_some_and(is_above);
        Self {
            value: run.value,
            is_local_minimum: better.is_none() && is_higher,
            runs_disagree: !is_searched && better.is_none() && most_disagree,
            better,
            is_flat: facts.runs.iter().zip(&facts.signs).all(is_flat),
            has_even_weights: facts.typical(|signs| signs.start_evenness) > EVEN,
            is_on_bound: (0..settings.dim).any(|k| is_on_bound(settings, &run.consensus, k)),
            stopped_early,
            is_crawling: facts.typical(|signs| signs.is_crawling.into()) > 0.5,
            was_made: true,
            evaluations: search.evaluations,
        }
    }
}

impl Facts {
    /// A search whose cost suits this `run`.
    pub(super) fn search(&self, run: &Run) -> Search<'_> {
        let lengths = &self.scale.lengths;
        let of_simplex = EVALUATIONS_PER_COORDINATE * lengths.len().min(BLOCK);
        let budget = run.evaluations.clamp(of_simplex as u64, MOST_EVALUATIONS);
        let of_formula = (self.simulation.objective().work() / WORK_OF_COORDINATE) as u64;
        let affordable = MOST_COORDINATES / (lengths.len() as u64 + of_formula);
        Search::new(&self.simulation, lengths, budget.min(affordable))
    }
}

fn is_on_bound(settings: &Settings, point: &[f64], k: usize) -> bool {
    settings.bounds.as_ref().is_some_and(|bounds| {
        let (lower, upper) = bounds.of(k);
        lower < upper && [lower, upper].contains(&point[k])
    })
}

/// The lowest point that the runs have evaluated anyway, if it is clearly a better one.
fn seen_better(facts: &Facts, run: &Run) -> Option<Better> {
    let best = facts.best_evaluated()?;
    let found = Sample::new(&run.consensus, run.value);
    let is_lower = best.best_value + DISTINCT * facts.gain(best.best_value) < found.value;
    let is_far = facts.scale.distance(&best.best_point, &found.point) > TOLERANCE;
    (is_lower && is_far).then(|| Better {
        point: best.best_point.clone(),
        value: best.best_value,
        is_endless: false,
        size: 1.0,
        is_beyond_start: false,
    })
}

/// A search from the lowest point known.
struct Descent {
    bottom: Bottom,
    /// Whether only a look at the whole box gave that point.
    is_beyond_start: bool,
}

fn descend(facts: &Facts, search: &mut Search<'_>) -> Option<Descent> {
    let best = facts.best_evaluated()?;
    let seen = Sample::new(&best.best_point, best.best_value);
    let in_box = sample_box(facts, search).filter(|sample| sample.value < seen.value);
    Some(Descent {
        bottom: search.descend(in_box.as_ref().unwrap_or(&seen)),
        is_beyond_start: in_box.is_some(),
    })
}

/// If the `descent` led away from the point found, there is one near that point too, since the two
/// may be equally good.
fn judge(facts: &Facts, run: &Run, descent: &Descent, search: &mut Search<'_>) -> Option<Better> {
    let found = Sample::new(&run.consensus, run.value);
    let Bottom {
        ref lowest,
        is_endless,
    } = descent.bottom;
    let size = problem_size(facts, lowest, search);
    let near = surroundings(facts, &found.point, size);
    if near.contains(&lowest.point) {
        return None;
    }
    if !is_endless {
        let rounding = rounding(facts, lowest, search);
        search.region = Some(near);
        let nearby = search.descend(&found).lowest;
        let polish = defined(found.value - nearby.value).unwrap_or(0.0);
        if nearby.value <= lowest.value + rounding + PRECISION * polish {
            return None;
        }
    }
    Some(Better {
        point: lowest.point.clone(),
        value: lowest.value,
        is_endless,
        size,
        is_beyond_start: descent.is_beyond_start,
    })
}

/// The lowest of some points all over the box, if there is one and the start does not fill it.
fn sample_box(facts: &Facts, search: &mut Search<'_>) -> Option<Sample> {
    let own = facts.simulation.settings();
    let start = Start::Uniform(own.bounds.clone()?);
    if start == own.start || !Scope::of(own).is_boxed {
        return None;
    }
    let settings = Settings {
        start,
        dim: own.dim,
        seed: own.seed,
        particles: BOX_SAMPLES,
        steps: 0,
        ..Settings::default()
    };
    let simulation = Simulation::new(settings, facts.scenario.objective().ok()?).ok()?;
    let run = simulation.run(0, |_| {});
    search.evaluations += run.evaluations;
    Some(Sample::new(&run.best_point, run.best_value))
}

/// In the scale's lengths: the start's width, or the way from the start to the `minimum` if that is
/// longer. A minimizer that is small beside that must still get its first digit right, unless it
/// is the origin, which has none.
fn problem_size(facts: &Facts, minimum: &Sample, search: &mut Search<'_>) -> f64 {
    let origin = vec![0.0; minimum.point.len()];
    let own_size = facts.scale.distance(&minimum.point, &origin);
    let way = facts.scale.distance(&minimum.point, &facts.scale.centre);
    // Where only rounding parts the two, the values do not fall steadily from one to the other.
    let mut is_origin = || {
        let shares = [0.0, 0.25, 0.5, 0.75, 1.0];
        let values = shares.map(|share| search.along(&origin, &minimum.point, share).value);
        !values.is_sorted_by(|a, b| a > b)
    };
    if own_size < TOLERANCE && is_origin() {
        1.0
    } else {
        way.max(1.0).min(own_size)
    }
}

/// The points that are near the one `found`, in a problem of this `size`. A coordinate on a bound
/// claims that the minimum is there, and the swarm may never have searched in it, so it has no play.
fn surroundings(facts: &Facts, found: &[f64], size: f64) -> Bounds {
    let settings = facts.simulation.settings();
    let is_lucky = Scope::of(settings).shares_noise && facts.scale.is_unequal();
    let tolerance = if is_lucky {
        TOLERANCE_BY_LUCK
    } else {
        TOLERANCE
    };
    let side = |k: usize| {
        let is_held = is_on_bound(settings, found, k);
        let length = if is_held { 0.0 } else { facts.scale.lengths[k] };
        let play = tolerance * size * length;
        let anywhere = (f64::NEG_INFINITY, f64::INFINITY);
        let (lower, upper) = settings.bounds.as_ref().map_or(anywhere, |own| own.of(k));
        let held = |x: f64| x.max(lower).min(upper);
        (held(found[k] - play), held(found[k] + play))
    };
    let (lower, upper) = (0..found.len()).map(side).unzip();
    Bounds { lower, upper }
}

/// By how much values near this `minimum` may differ through rounding alone. Along a steep axis the
/// rise is real, so the flattest of the first few counts.
fn rounding(facts: &Facts, minimum: &Sample, search: &mut Search<'_>) -> f64 {
    let mut least = f64::INFINITY;
    for (k, length) in facts.scale.lengths.iter().enumerate().take(BLOCK) {
        let rises = [RESOLUTION, -RESOLUTION].map(|share| {
            let mut point = minimum.point.clone();
            point[k] += share * length;
            defined(search.sample(point).value - minimum.value).unwrap_or(0.0)
        });
        least = least.min(rises[0].abs().max(rises[1].abs()));
    }
    least + 4.0 * f64::EPSILON * minimum.value.abs()
}
