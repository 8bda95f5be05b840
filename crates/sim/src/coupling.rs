//! The synchronous coupling of Theorem 2.

use crate::error::{Error, require};
use crate::kernel::{Job, Model, Scratch, pass, travel};
use crate::stream::Owner;
use crate::vector::{LANES, Pack, Row, TILE_PACKS, dispatch, lanes, square_gaps, without_padding};
use crate::{Simulation, Stop, Swarm, System};
use fearless_simd::prelude::*;
use rayon::prelude::*;
use std::slice;

/// The mean over particles i of the supremum over steps n of |Xₙⁱ − X̄ₙⁱ| + |Vₙⁱ − V̄ₙⁱ|, between
/// two runs, each given as a simulation and an index. The particles are exchangeable, so its
/// expectation is Theorem 2's quantity.
///
/// Runs with the same seed and index share their start and their noise. Couple a particle system
/// with its mean-field or linearized form from [`Simulation::with_system`]. The inner result tells
/// if either run stopped. Those two forms move whatever their values are, and so are not evaluated.
pub fn coupling_distance(
    left: (&Simulation, usize),
    right: (&Simulation, usize),
) -> Result<Result<f64, Stop>, Error> {
    let particles = left.0.settings().particles as f64;
    let suprema = Pair::new(left, right)?.follow(&mut |_| {});
    Ok(suprema.map(|sum| sum / particles))
}

/// For the same two runs, the mean over particles of |Xₙⁱ − X̄ₙⁱ|² at each step: the quantity of
/// Theorem 3's proof.
pub fn coupling_path(
    left: (&Simulation, usize),
    right: (&Simulation, usize),
) -> Result<Result<Vec<f64>, Stop>, Error> {
    let particles = left.0.settings().particles as f64;
    let mut path = Vec::new();
    let ending = Pair::new(left, right)?.follow(&mut |squares| path.push(squares / particles));
    Ok(ending.map(|_| path))
}

/// Two swarms of one size, whose particles are compared one by one.
struct Pair<'a> {
    left: Swarm<'a>,
    right: Swarm<'a>,
}

impl<'a> Pair<'a> {
    fn new(
        (left, left_run): (&'a Simulation, usize),
        (right, right_run): (&'a Simulation, usize),
    ) -> Result<Self, Error> {
        let sizes = |simulation: &Simulation| {
            let settings = simulation.settings();
            (settings.particles, settings.dim, settings.steps)
        };
        require(
            "(particles, dim, steps)",
            sizes(right),
            sizes(right) == sizes(left),
            &format!("{:?}, as in the other simulation", sizes(left)),
        )?;
        Ok(Self {
            left: Swarm::new(left, Owner::Run(left_run as u64), true),
            right: Swarm::new(right, Owner::Run(right_run as u64), true),
        })
    }

    /// Gives Σ|X − X̄|² to `observe` at each step, and returns the sum of the suprema.
    fn follow(mut self, observe: &mut dyn FnMut(f64)) -> Result<f64, Stop> {
        let settings = self.left.simulation.settings();
        let mut suprema = vec![Pack::default(); settings.particles.div_ceil(LANES)];
        let mut scratch = Scratch::default();
        for _ in 0..=settings.steps {
            observe(self.pass(&mut suprema, &mut scratch));
            self.status()?;
            for swarm in [&mut self.left, &mut self.right] {
                if is_led(&swarm.simulation.model) {
                    swarm.end_travel();
                } else {
                    swarm.end_step();
                }
            }
            self.status()?;
        }
        Ok(lanes(&suprema).take(settings.particles).sum())
    }

    fn status(&self) -> Result<(), Stop> {
        self.left.status().and(self.right.status())
    }

    /// Moves both swarms, raises the `suprema`, and returns Σ|X − X̄|². Both chunks of a pair are
    /// moved and compared while they are in cache.
    fn pass(&mut self, suprema: &mut [Pack], scratch: &mut Scratch) -> f64 {
        let models = Models {
            left: &self.left.simulation.model,
            right: &self.right.simulation.model,
        };
        let mut lefts = Vec::new();
        let mut rights = Vec::new();
        self.left.begin_step(&mut lefts);
        self.right.begin_step(&mut rights);
        if let ([left], [right]) = (&mut lefts[..], &mut rights[..]) {
            return models.pass(left, right, suprema, scratch);
        }
        let suprema = suprema.par_chunks_mut(models.left.chunk_size / LANES);
        let squares: Vec<f64> = (&mut lefts, &mut rights, suprema)
            .into_par_iter()
            .map_init(Scratch::default, |scratch, (left, right, suprema)| {
                models.pass(left, right, suprema, scratch)
            })
            .collect();
        squares.iter().sum()
    }
}

/// Whether the particles follow an attractor that is given to them, and keep no bests.
fn is_led(model: &Model) -> bool {
    matches!(
        model.settings.system,
        System::Linearized | System::MeanField { .. }
    )
}

/// Whether a step draws one normal for each coordinate, and no other random number.
fn is_plain(model: &Model) -> bool {
    let settings = &model.settings;
    settings.personal_bests.is_none() && !matches!(settings.system, System::Classical { .. })
}

/// Takes one chunk through as much of a step as its next step needs.
fn advance(model: &Model, job: &mut Job<'_>, scratch: &mut Scratch) {
    let tiles = job.chunk.tiles();
    let jobs = slice::from_mut(job);
    if is_led(model) {
        for tile in 0..tiles {
            travel(model, jobs, tile, &mut scratch.rows);
        }
    } else {
        pass(model, jobs, scratch);
    }
}

struct Models<'a> {
    left: &'a Model,
    right: &'a Model,
}

impl Models<'_> {
    /// The same for one pair of chunks.
    fn pass(
        &self,
        left: &mut Job<'_>,
        right: &mut Job<'_>,
        suprema: &mut [Pack],
        scratch: &mut Scratch,
    ) -> f64 {
        if self.share_normals(left, right) {
            scratch.rows.tape.record();
            advance(self.left, left, scratch);
            scratch.rows.tape.play();
            advance(self.right, right, scratch);
            scratch.rows.tape.stop();
            right.chunk.stream = left.chunk.stream.clone();
        } else {
            advance(self.left, left, scratch);
            advance(self.right, right, scratch);
        }
        dispatch!(self.left.level, simd => self.compare(simd, left, right, suprema))
    }

    /// Whether the two would draw the same normals in this step, and no other random numbers.
    fn share_normals(&self, left: &Job<'_>, right: &Job<'_>) -> bool {
        let is_start = left.attractor.is_none();
        !is_start
            && is_plain(self.left)
            && is_plain(self.right)
            && left.chunk.stream == right.chunk.stream
    }

    /// Raises each particle's supremum to its present distance from its partner, and returns
    /// Σ|X − X̄|².
    #[inline(always)]
    fn compare<S: Simd>(
        &self,
        simd: S,
        left: &Job<'_>,
        right: &Job<'_>,
        suprema: &mut [Pack],
    ) -> f64 {
        let mut sum = Pack::default();
        let mut x_squares = Row::default();
        let mut v_squares = Row::default();
        for (tile, suprema) in suprema.chunks_mut(TILE_PACKS).enumerate() {
            let left = left.chunk.view(self.left, tile);
            let right = right.chunk.view(self.right, tile);
            let width = suprema.len();
            square_gaps(simd, left.x.packs, right.x.packs, &mut x_squares[..width]);
            square_gaps(simd, left.v.packs, right.v.packs, &mut v_squares[..width]);
            for (j, supremum) in suprema.iter_mut().enumerate() {
                let particles = left.x.particles - j * LANES;
                let x_gap = without_padding(x_squares[j].get(simd).sqrt(), particles);
                let v_gap = v_squares[j].get(simd).sqrt();
                supremum.set(supremum.get(simd).max(x_gap + v_gap));
                sum.add(x_gap * x_gap);
            }
        }
        sum.sum()
    }
}
