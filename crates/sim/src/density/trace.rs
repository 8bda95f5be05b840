//! One factor of the law, followed through all steps on grids of one spacing.

use super::Shortfall;
use super::axis::Lattice;
use super::chain::{Chain, Spread};
use super::factor::Factor;
use super::mixture::Mixture;
use super::plane::Plane;
use super::profile::{Profile, Shape};
use super::weights::{Quadrature, Weighted};

/// Tails are followed down to e^(−DEEPEST), near the end of the floats.
const DEEPEST: f64 = 640.0;
/// Weights that rest on masses below e^(−TRUSTED) feel where the tails were cut.
const TRUSTED: f64 = 600.0;
/// No grid resolves less than this share of the law's place or first width.
pub(super) const ROUNDING: f64 = 1e-12;
/// As for a swarm, a mean square beyond this is divergence.
const DIVERGED: f64 = 1e100;
/// The objective is searched for lower values over this multiple of the law's support. That takes
/// a Gaussian from the usual floor down to the deepest.
const SEARCH: f64 = 6.0;

/// What a trace may take, and what it keeps.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    /// h. The depth of the tails and the quadrature's tolerance follow it, so that two traces differ
    /// by every kind of error.
    pub spacing: f64,
    /// In vectors laid on a grid.
    pub most_work: f64,
    pub most_nodes: f64,
    /// The steps whose plane is kept. With `None`, no profile is kept either.
    pub snapshots: Option<&'a [usize]>,
}

/// One step of a trace.
pub(super) struct Stage {
    pub weighted: Weighted,
    pub spread: Spread,
    /// Within each of the radii of x*.
    pub mass: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Trace {
    pub stages: Vec<Stage>,
    pub profiles: Vec<Profile>,
    pub planes: Vec<(usize, Plane)>,
    /// Why it ended before the last step.
    pub ending: Option<Shortfall>,
    pub work: usize,
    /// The law's first width: that of its start, or of the step after it.
    pub scale: f64,
}

impl Plan<'_> {
    /// The work of a step, for a [`Watch`](crate::Watch). It is that of a usual grid.
    pub fn usual_work(self) -> usize {
        (10.0 / self.spacing).powi(3) as usize
    }

    fn keeps(self, step: usize) -> bool {
        self.snapshots.is_some_and(|steps| steps.contains(&step))
    }

    /// Masses that add less than e^(−margin) to an integral are dropped.
    fn margin(self) -> f64 {
        -libm::log(1e-3 * self.spacing.powi(8))
    }
}

impl Trace {
    /// A `coarser` trace tells how deep in the tails the weights of later steps will lie, and the
    /// lowest value that there is to find.
    pub fn new(factor: &Factor<'_>, plan: Plan<'_>, coarser: &Self) -> Self {
        let at_minimizer = factor.minimizer.map(|x| factor.values(&[x])[0]);
        let found = coarser.stages.last().map(|stage| stage.weighted.lowest);
        let known = at_minimizer.into_iter().chain(found);
        let mut follower = Follower {
            factor,
            plan,
            chain: Chain::new(factor.simulation.settings()),
            alpha: factor.simulation.settings().alpha,
            lowest: known.filter(|x| x.is_finite()).fold(f64::MAX, f64::min),
            depths: coarser.depths_ahead(),
            trace: Self::default(),
        };
        follower.trace.ending = follower.follow().err();
        follower.trace
    }

    /// For each step, the greatest [`Weighted::depth`] from there on.
    fn depths_ahead(&self) -> Vec<f64> {
        let mut deepest = 0.0;
        let mut depths = vec![0.0; self.stages.len()];
        for (depth, stage) in depths.iter_mut().zip(&self.stages).rev() {
            deepest = stage.weighted.depth().max(deepest);
            *depth = deepest;
        }
        depths
    }
}

struct Follower<'a> {
    factor: &'a Factor<'a>,
    plan: Plan<'a>,
    chain: Chain,
    alpha: f64,
    lowest: f64,
    depths: Vec<f64>,
    trace: Trace,
}

impl Follower<'_> {
    fn follow(&mut self) -> Result<(), Shortfall> {
        let Factor {
            simulation, start, ..
        } = self.factor;
        let settings = simulation.settings();
        let blur = settings.init_velocity_std * settings.dt;
        let mut spread = Spread {
            x: start.origin,
            xx: start.shape.variance(),
            uu: blur * blur,
            ..Spread::default()
        };
        let mut weighted = self.weigh_start()?;
        let m = weighted.consensus;
        let second = self.chain.advance(&spread, m, 0.0);
        self.trace.scale = spread.xx.max(second.xx).sqrt();
        let lattice = self.lattice(&weighted, &spread);
        let mut plane = Plane::start(start, blur, m, lattice, self.depth(0, &weighted));
        self.record(
            weighted,
            spread,
            start.clone(),
            self.plan.keeps(0).then(|| plane.clone()),
        );
        for step in 1..=settings.steps {
            if simulation.watch.is_cancelled() {
                return Err(Shortfall::Cancelled);
            }
            self.alpha = (self.alpha * settings.alpha_growth).min(settings.alpha_max);
            spread = self.chain.advance(&spread, plane.origin, plane.distance());
            if (spread.square_from(0.0) + spread.square_move()).min(f64::MAX) > DIVERGED {
                return Err(Shortfall::Diverged(step));
            }
            let floor = libm::exp(-self.depth(step - 1, &weighted));
            let mixture = Mixture::new(
                &plane,
                &self.chain,
                floor,
                self.plan.spacing,
                simulation.model.level,
            );
            let lattice = self.lattice(&weighted, &spread);
            let profile = mixture.profile(lattice, &mut self.trace.work);
            weighted = self.weigh_step(step, &profile)?;

            let m = weighted.consensus;
            let offsets = self.lattice(&weighted, &spread);
            let moves = self.lattice_of_moves(offsets, &spread, m);
            let nodes = offsets.count(&mixture.positions(m)) * moves.count(&mixture.moves());
            if nodes > self.plan.most_nodes || self.trace.work as f64 > self.plan.most_work {
                return Err(Shortfall::Limit(step));
            }
            let work = &mut self.trace.work;
            if self.chain.inertia == 0.0 {
                plane = mixture.at_rest(m, offsets, work);
                let snapshot = self
                    .plan
                    .keeps(step)
                    .then(|| mixture.on_grid(m, offsets, moves, work));
                self.record(weighted, spread, profile, snapshot);
            } else {
                plane = mixture.on_grid(m, offsets, moves, work);
                self.record(
                    weighted,
                    spread,
                    profile,
                    self.plan.keeps(step).then(|| plane.clone()),
                );
            }
        }
        Ok(())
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

    fn weigh(&mut self, profile: &Profile, span: std::ops::Range<f64>) -> Option<Weighted> {
        let mut cuts = profile.shape.lattice(self.plan.spacing).cuts(&span);
        // Many objectives have a cusp at x*, or a well that is easily missed.
        let minimizer = self.factor.minimizer.map(|x| x - profile.origin);
        cuts.extend(minimizer.filter(|y| span.contains(y)));
        cuts.sort_by(f64::total_cmp);
        let quadrature = Quadrature {
            profile,
            values: &|places| self.factor.values(places),
            alpha: self.alpha,
            lowest: self.lowest,
            tolerance: 1e-3 * self.plan.spacing.powi(4),
        };
        let weighted = quadrature.over(&cuts)?;
        self.lowest = weighted.lowest;
        Some(weighted)
    }

    fn record(
        &mut self,
        weighted: Weighted,
        spread: Spread,
        profile: Profile,
        snapshot: Option<Plane>,
    ) {
        let simulation = self.factor.simulation;
        let step = self.trace.stages.len();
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
        self.trace
            .planes
            .extend(snapshot.map(|plane| (step, plane)));
        simulation.watch.add(self.plan.usual_work());
    }
}
