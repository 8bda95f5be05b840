//! Follows one factor of the law through all steps, on grids of one spacing.

use super::Shortfall;
use super::chain::{Chain, Spread};
use super::factor::Factor;
use super::lattice::Lattice;
use super::mixture::Mixture;
use super::plane::Plane;
use super::profile::{Profile, Shape};
use super::trace::{Plan, ROUNDING, Stage, Trace, doubt};
use super::weights::{Quadrature, Weighted};
use crate::Bottom;
use std::ops::Range;

/// Tails are followed down to e^(−DEEPEST), near the end of the floats.
const DEEPEST: f64 = 640.0;
/// Weights that rest on masses below e^(−TRUSTED) feel where the tails were cut.
const TRUSTED: f64 = 600.0;
/// As for a swarm, a mean square beyond this is divergence.
const DIVERGED: f64 = 1e100;
/// The objective is searched for lower values over this multiple of the law's support. That takes
/// a Gaussian from the usual floor down to the deepest.
const SEARCH: f64 = 6.0;
/// Weights that are narrower than this share of their place, or of the law's width, fall on so few
/// floats that rounding would decide N*.
const FEW_FLOATS: f64 = 100.0 * f64::EPSILON;
/// A sample of the quadrature takes about as long as laying this many vectors.
const SAMPLE_WORK: usize = 20;

/// A `coarser` trace tells how deep in the tails the weights of later steps will lie.
pub(super) fn follow(
    factor: &Factor<'_>,
    bottom: &Bottom,
    plan: Plan<'_>,
    coarser: &Trace,
) -> Trace {
    if factor.simulation.watch.is_cancelled() {
        return Trace::default();
    }
    let at_minimizer = factor.minimizer.map(|x| factor.values(&[x])[0]);
    let found = coarser.stages.last().map(|stage| stage.weighted.lowest);
    let known = at_minimizer.into_iter().chain(found);
    let mut follower = Follower {
        factor,
        plan,
        chain: Chain::new(factor.simulation.settings()),
        alpha: factor.simulation.settings().alpha,
        lowest: known.filter(|x| x.is_finite()).fold(bottom.value, f64::min),
        wells: factor
            .minimizer
            .into_iter()
            .chain([bottom.place[0]])
            .collect(),
        depths: coarser.depths_ahead(),
        trace: Trace::default(),
    };
    follower.trace.ending = follower.follow().err();
    follower.trace
}

struct Follower<'a> {
    factor: &'a Factor<'a>,
    plan: Plan<'a>,
    chain: Chain,
    alpha: f64,
    lowest: f64,
    /// The places that every quadrature samples: the declared x*, and the lowest that was found.
    wells: Vec<f64>,
    depths: Vec<f64>,
    trace: Trace,
}

/// The law at one step.
struct State {
    plane: Plane,
    spread: Spread,
    weighted: Weighted,
}

impl Follower<'_> {
    fn follow(&mut self) -> Result<(), Shortfall> {
        let simulation = self.factor.simulation;
        let settings = simulation.settings();
        let mut state = self.start()?;
        for step in 1..=settings.steps {
            if simulation.watch.is_cancelled() {
                return Err(Shortfall::Cancelled);
            }
            self.alpha = (self.alpha * settings.alpha_growth).min(settings.alpha_max);
            state = self.advance(step, state)?;
        }
        Ok(())
    }

    fn start(&mut self) -> Result<State, Shortfall> {
        let start = &self.factor.start;
        let settings = self.factor.simulation.settings();
        let blur = settings.init_velocity_std * settings.dt;
        let spread = Spread {
            x: start.origin,
            xx: start.shape.variance(),
            uu: blur * blur,
            ..Spread::default()
        };
        let weighted = self.weigh_start()?;
        let m = weighted.consensus;
        let next = self.chain.advance(&spread, m, 0.0);
        self.trace.scale = spread.xx.max(next.xx).sqrt();
        let lattice = self.lattice(&weighted, &spread);
        let plane = Plane::start(start, blur, m, lattice, self.depth(0, &weighted));
        if self.plan.keeps(0) {
            self.trace.planes.push((0, plane.clone()));
        }
        Ok(self.record(plane, spread, weighted, start.clone()))
    }

    /// The law at `step`, from the one `before`.
    fn advance(&mut self, step: usize, before: State) -> Result<State, Shortfall> {
        let distance = before.plane.distance();
        let spread = self
            .chain
            .advance(&before.spread, before.plane.origin, distance);
        let mean_square = spread.square_from(0.0) + spread.square_move();
        if mean_square > DIVERGED || mean_square.is_nan() {
            return Err(Shortfall::Diverged(step));
        }
        let floor = libm::exp(-self.depth(step - 1, &before.weighted));
        let level = self.factor.simulation.model.level;
        let mixture = Mixture::new(before.plane, &self.chain, floor, self.plan.spacing, level);
        let lattice = self.lattice(&before.weighted, &spread);
        let profile = mixture.profile(lattice, &mut self.trace.work);
        let weighted = self.weigh_step(step, &profile)?;

        let m = weighted.consensus;
        let offsets = self.lattice(&weighted, &spread);
        let moves = self.lattice_of_moves(offsets, &spread, m);
        let nodes = offsets.count(&mixture.positions(m)) * moves.count(&mixture.moves());
        let fits = nodes <= self.plan.most_nodes;
        let has_inertia = self.chain.inertia != 0.0;
        let work = &mut self.trace.work;
        if has_inertia && !fits || *work as f64 > self.plan.most_work {
            return Err(Shortfall::Limit(step));
        }
        let plane = if has_inertia {
            mixture.on_grid(m, offsets, moves, work)
        } else {
            mixture.at_rest(m, offsets, work)
        };
        // A snapshot changes no number, and so its work is not counted.
        if self.plan.keeps(step) && fits {
            let snapshot = if has_inertia {
                plane.clone()
            } else {
                mixture.on_grid(m, offsets, moves, &mut 0)
            };
            self.trace.planes.push((step, snapshot));
        }
        Ok(self.record(plane, spread, weighted, profile))
    }

    /// The lattice of the positions, around the consensus point. Its core resolves the weights and
    /// the law, but nothing finer than the least noise, which smooths both.
    fn lattice(&self, weighted: &Weighted, spread: &Spread) -> Lattice {
        let m = weighted.consensus;
        let finest = weighted.width.min(spread.square_from(m).sqrt());
        let least = self.chain.noise(0.0).max(ROUNDING * self.trace.scale);
        Lattice {
            core: finest.max(least).max(ROUNDING * m.abs()).max(1e-100),
            spacing: self.plan.spacing,
        }
    }

    /// The lattice of the moves is that of the positions, in the proportion of their sizes.
    fn lattice_of_moves(&self, offsets: Lattice, spread: &Spread, m: f64) -> Lattice {
        let proportion = (spread.square_move() / spread.square_from(m)).sqrt();
        let core = offsets.core * proportion.clamp(ROUNDING, 1.0);
        Lattice {
            core: core.max(self.chain.noise(0.0)).max(ROUNDING * offsets.core),
            ..offsets
        }
    }

    /// Masses below e^(−depth) at this `step` are too small for any later weights to pick out.
    fn depth(&self, step: usize, weighted: &Weighted) -> f64 {
        let ahead = self.depths.get(step).copied().unwrap_or(0.0);
        (weighted.depth().max(ahead) + self.plan.margin()).min(DEEPEST)
    }

    /// A start is known in logarithms, so its tails are followed as far as the weights need.
    fn weigh_start(&mut self) -> Result<Weighted, Shortfall> {
        /// The last try covers 10⁴ standard deviations.
        const TRIES: usize = 9;
        let start = &self.factor.start;
        let mut depth = DEEPEST;
        for _ in 0..TRIES {
            let weighted = self.weigh(start, start.shape.support(depth));
            let weighted = weighted.ok_or(Shortfall::NoUsableValue)?;
            let has_tails = matches!(start.shape, Shape::Gaussian { .. });
            if !has_tails || weighted.depth() + self.plan.margin() < depth {
                return Ok(weighted);
            }
            depth *= 4.0;
        }
        Err(Shortfall::Tails(0))
    }

    fn weigh_step(&mut self, step: usize, profile: &Profile) -> Result<Weighted, Shortfall> {
        let support = profile.shape.support(DEEPEST);
        let beyond = 0.5 * (SEARCH - 1.0) * (support.end - support.start);
        let weighted = self.weigh(profile, support.start - beyond..support.end + beyond);
        let mut weighted = weighted
            .filter(|weighted| weighted.log_means[0] > -TRUSTED)
            .ok_or(Shortfall::Tails(step))?;
        if weighted.depth() > TRUSTED {
            weighted.scatter = f64::NAN;
        }
        Ok(weighted)
    }

    fn weigh(&mut self, profile: &Profile, span: Range<f64>) -> Option<Weighted> {
        let mut cuts = profile.shape.lattice(self.plan.spacing).cuts(&span);
        let wells = self.wells.iter().map(|x| x - profile.origin);
        cuts.extend(wells.filter(|y| span.contains(y)));
        cuts.sort_by(f64::total_cmp);
        let mut quadrature = Quadrature {
            profile,
            factor: self.factor,
            alpha: self.alpha,
            lowest: self.lowest,
            tolerance: doubt(self.plan.spacing),
            unseen: self.plan.spacing.powi(2),
            samples: 0,
        };
        let mut weighted = quadrature.over(&cuts)?;
        self.trace.work += SAMPLE_WORK * quadrature.samples;
        if self.factor.is_symmetric() {
            // Rounding would leave the middle, where the mean field can be unstable.
            (weighted.consensus, weighted.open.consensus) = (self.factor.start.origin, 0.0);
        }
        self.lowest = weighted.lowest;
        Some(weighted)
    }

    fn record(
        &mut self,
        plane: Plane,
        spread: Spread,
        mut weighted: Weighted,
        profile: Profile,
    ) -> State {
        let std = spread.xx.sqrt();
        let resolution = FEW_FLOATS * std.max(weighted.consensus.abs());
        if weighted.width < resolution && resolution < std {
            weighted.scatter = f64::NAN;
        }
        let simulation = self.factor.simulation;
        let within = |x: f64| {
            let radii = simulation.settings().radii.iter();
            radii.map(|r| profile.mass(x - r, x + r)).collect()
        };
        self.trace.stages.push(Stage {
            weighted,
            spread,
            mass: self.factor.minimizer.map(within).unwrap_or_default(),
        });
        if self.plan.snapshots.is_some() {
            self.trace.profiles.push(profile);
        }
        simulation.watch.add(self.plan.usual_work());
        State {
            plane,
            spread,
            weighted,
        }
    }
}
