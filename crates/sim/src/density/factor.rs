//! Where the law can be solved, and its factors: one problem on a line for each coordinate.
//!
//! With anisotropic noise, an objective Σₖ gₖ(xₖ) and a start with independent coordinates, the
//! weights and the law are products over the coordinates.

use super::profile::{Profile, Shape};
use crate::{
    Bottom, Error, Formula, Marginal, Objective, Settings, Simulation, Start, System, Terms,
};
use std::cell::Cell;
use std::collections::BTreeMap;

/// Why a simulation's mean field cannot be solved. Its words say what to use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    /// Classical PSO.
    #[error("classical PSO follows its best point, and has no mean field (1.7): use simulate")]
    Classical,
    /// The linearized system.
    #[error(
        "system = \"linearized\" follows x*, not a consensus point: use system = \"particle\" for \
         the mean field, or analyze for the linearized system's exact moments"
    )]
    Linearized,
    /// A rule of the user's own.
    #[error(
        "the law is solved for the paper's step, not for a rule: remove rule, or use simulate with \
         system = \"mean-field\""
    )]
    Rule,
    /// Personal bests.
    #[error("memory adds a personal best to the state, which the grid cannot hold: use simulate")]
    Memory,
    /// Bounds.
    #[error(
        "bounds put mass on their faces, which the grid cannot hold: remove lower and upper \
         (init_low and init_high give a uniform start), or use simulate with system = \"mean-field\""
    )]
    Bounds,
    /// α = ∞.
    #[error(
        "with alpha = inf the consensus point is the best particle, and a law has none: use a \
         finite alpha, or simulate"
    )]
    InfiniteAlpha,
    /// Given starting points.
    #[error("init gives points, but a mean field needs a law: use init = gaussian or uniform")]
    GivenStart,
    /// Isotropic noise at d > 1.
    #[error(
        "isotropic noise ties the coordinates together, so the law does not factorize: use dim = 1 \
         or noise = \"anisotropic\", or simulate with system = \"mean-field\""
    )]
    IsotropicNoise,
    /// At d > 1, an objective that is not known to be a sum over single coordinates.
    #[error(
        "the objective is not known to be a sum over single coordinates, so the law does not \
         factorize: use dim = 1, or noise = \"anisotropic\" with sphere, rastrigin or a formula \
         such as sum(abs(x)), or simulate with system = \"mean-field\""
    )]
    Objective,
}

/// The problem of one coordinate, and of all that are like it.
pub(super) struct Factor<'a> {
    pub simulation: &'a Simulation,
    /// The first of those coordinates.
    pub coordinate: usize,
    /// Its term in the objective. A caller's function has none, and can only be sampled.
    pub term: Option<Formula>,
    /// At how many points such a function was evaluated.
    pub evaluations: Cell<u64>,
    pub start: Profile,
    pub minimizer: Option<f64>,
}

/// A law as a product.
pub(super) struct Factors<'a> {
    pub distinct: Vec<Factor<'a>>,
    /// The place of each coordinate's factor among them.
    pub of_coordinate: Vec<usize>,
}

/// The objective's terms. On a line it need have none.
pub(super) fn terms(simulation: &Simulation) -> Result<Option<Terms>, Obstacle> {
    // Every field is named, so that a new one cannot be ignored in silence.
    let settings @ Settings {
        system,
        personal_bests,
        bounds,
        rule,
        alpha,
        start,
        // The law follows these.
        dim: _,
        noise: _,
        steps: _,
        gamma: _,
        lambda: _,
        sigma: _,
        sigma0: _,
        dt: _,
        alpha_growth: _,
        alpha_max: _,
        init_mean: _,
        init_std: _,
        init_velocity_std: _,
        radii: _,
        // These concern only a swarm, or its bounds.
        particles: _,
        seed: _,
        stop_spread: _,
        boundary: _,
    } = simulation.settings();
    let obstacles = [
        (settings.is_classical(), Obstacle::Classical),
        (*system == System::Linearized, Obstacle::Linearized),
        (rule.is_some(), Obstacle::Rule),
        (personal_bests.is_some(), Obstacle::Memory),
        (bounds.is_some(), Obstacle::Bounds),
        (*alpha == f64::INFINITY, Obstacle::InfiniteAlpha),
        (matches!(start, Start::Given(_)), Obstacle::GivenStart),
    ];
    if let Some(&(_, obstacle)) = obstacles.iter().find(|(is_there, _)| *is_there) {
        return Err(obstacle);
    }
    let terms = simulation.objective().terms(settings.dim);
    if terms.is_none() && settings.dim > 1 {
        return Err(Obstacle::Objective);
    }
    if settings.is_isotropic() {
        return Err(Obstacle::IsotropicNoise);
    }
    Ok(terms)
}

impl<'a> Factors<'a> {
    pub fn of(simulation: &'a Simulation) -> Result<Self, Obstacle> {
        let terms = terms(simulation)?;
        let mut distinct = Vec::new();
        let mut known = BTreeMap::new();
        let mut of_coordinate = Vec::new();
        for coordinate in 0..simulation.settings().dim {
            let term = terms.as_ref().map(|terms| terms.of_coordinate[coordinate]);
            let start = start(simulation.settings(), coordinate);
            let minimizer = simulation.minimizer().map(|point| point[coordinate]);
            let numbers = [start.origin, start.shape.variance()].map(f64::to_bits);
            let key = (term, numbers, minimizer.map(f64::to_bits));
            of_coordinate.push(*known.entry(key).or_insert_with(|| {
                distinct.push(Factor {
                    simulation,
                    coordinate,
                    term: terms
                        .as_ref()
                        .zip(term)
                        .map(|(terms, k)| terms.distinct[k].clone()),
                    evaluations: Cell::new(0),
                    start,
                    minimizer,
                });
                distinct.len() - 1
            }));
        }
        Ok(Self {
            distinct,
            of_coordinate,
        })
    }
}

fn start(settings: &Settings, k: usize) -> Profile {
    let (origin, std) = settings.start_moments(k);
    let shape = match settings.marginal(k) {
        Marginal::Uniform { low, high } => Shape::Uniform {
            half_width: 0.5 * (high - low),
        },
        _ => Shape::Gaussian { std },
    };
    let shape = if shape.variance() > 0.0 {
        shape
    } else {
        Shape::Point
    };
    Profile { origin, shape }
}

impl Factor<'_> {
    /// This coordinate's term at these `places`.
    pub fn values(&self, places: &[f64]) -> Vec<f64> {
        let Some(term) = &self.term else {
            self.evaluations.update(|count| count + places.len() as u64);
            return self.simulation.values_at(places);
        };
        let mut values = vec![f64::NAN; places.len()];
        term.values(places, &mut values);
        values
    }

    /// The lowest point of its term, which tells how deep in its tails the law must be followed.
    /// Without a term, it is the best of some thousand places in the start.
    pub fn bottom(&self) -> Result<Bottom, Error> {
        /// In widths of the start, which is covered until its density has fallen by e^(−DEPTH).
        const SPACING: f64 = 5e-4;
        const DEPTH: f64 = 23.0;
        if let Some(term) = &self.term {
            return crate::bottom::search(term, self.simulation.settings(), self.coordinate, 1.0);
        }
        let Profile { origin, shape } = &self.start;
        let offsets = shape.lattice(SPACING).cuts(&shape.support(DEPTH));
        let places: Vec<f64> = offsets.iter().map(|y| origin + y).collect();
        let samples = self.values(&places).into_iter().zip(places);
        let best = samples
            .filter(|(value, _)| value.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let (value, place) = best.unwrap_or((f64::MAX, *origin));
        Ok(Bottom {
            place: vec![place],
            value,
            bound: f64::NEG_INFINITY,
        })
    }

    /// Whether its term is even about the middle of its start. The consensus point then stays there.
    pub fn is_symmetric(&self) -> bool {
        let term = self.term.as_ref();
        term.is_some_and(|term| term.is_even_about(&[self.start.origin]))
    }
}
