//! Random problems whose minima are all known.

use crate::common::Dice;
use lab::Run;
use std::f64::consts::TAU;

/// An answer is at a minimum if its relative error is at most this.
const NEAR: f64 = 0.05;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Shape {
    Bowl,
    /// Curved or slanting.
    Valley,
    /// Of a saturation curve.
    Fit,
    /// Σ|x|, max|x|, or a bowl with a steep ridge through its minimum.
    Kinked,
    /// Rastrigin's function, with wells of any depth.
    Rugged,
}

impl Shape {
    pub const ALL: [Self; 5] = [
        Self::Bowl,
        Self::Valley,
        Self::Fit,
        Self::Kinked,
        Self::Rugged,
    ];
}

/// Where an answer lies.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Place {
    NoMinimum,
    LocalMinimum,
    Right,
}

/// A formula in random units.
pub struct Problem {
    pub formula: String,
    pub units: Vec<f64>,
    /// The minimizer, in those units.
    places: Vec<f64>,
    /// The height of the ripples, which is 0 unless it is rugged.
    ripple: f64,
}

impl Problem {
    pub fn draw(dice: &mut Dice, shape: Shape) -> Self {
        let dim = match shape {
            Shape::Valley | Shape::Fit => 2,
            Shape::Bowl | Shape::Rugged => dice.count(1, 8) as usize,
            Shape::Kinked => dice.count(2, 8) as usize,
        };
        // A third keep the unit 1, so that the defaults get some answers right.
        let is_plain = dice.uniform(0.0, 3.0) < 1.0;
        let unit = |dice: &mut Dice| {
            if is_plain {
                1.0
            } else {
                dice.log_uniform(1e-9, 1e9)
            }
        };
        let mut units = vec![unit(dice); dim];
        if dice.coin() {
            units = (0..dim).map(|_| unit(dice)).collect();
        }
        let mut problem = Self {
            formula: String::new(),
            units,
            places: (0..dim).map(|_| dice.uniform(0.5, 3.0)).collect(),
            ripple: 0.0,
        };
        if shape == Shape::Rugged {
            problem.ripple = dice.log_uniform(1.0, 10.0);
        }
        let body = problem.body(dice, shape);
        let offset = if dice.coin() {
            0.0
        } else {
            dice.uniform(-5.0, 5.0)
        };
        problem.formula = format!("{:e}*({body} + ({offset}))", unit(dice));
        problem
    }

    /// The formula, with the value 0 at its minimum.
    fn body(&self, dice: &mut Dice, shape: Shape) -> String {
        let scaled = |k: usize| format!("(x[{}]/{:e})", k + 1, self.units[k]);
        let error = |k: usize| format!("({} - {})", scaled(k), self.places[k]);
        let terms = |term: &str, joint: &str| {
            let each = (0..self.units.len()).map(|k| term.replace('E', &error(k)));
            each.collect::<Vec<_>>().join(joint)
        };
        let steepness = dice.log_uniform(3.0, 100.0);
        match shape {
            Shape::Bowl => terms("E^2", " + "),
            Shape::Valley if dice.coin() => {
                format!("{0}^2 + {steepness}*({1} - {0}^2)^2", error(0), error(1))
            }
            Shape::Valley => format!("{0}^2 + {steepness}*({1} - {0})^2", error(0), error(1)),
            Shape::Fit => format!(
                "sum(({}*(1 - exp(-{}*j/4)) - {}*(1 - exp(-{}*j/4)))^2, j, 1, 12)",
                scaled(0),
                scaled(1),
                self.places[0],
                self.places[1]
            ),
            Shape::Kinked if dice.coin() => {
                let slope = dice.log_uniform(10.0, 1e5);
                let bowl = terms("E^2", " + ");
                format!("{bowl} + {slope}*abs({})", terms("E", " + "))
            }
            Shape::Kinked if dice.coin() => terms("abs(E)", " + "),
            Shape::Kinked => format!("max({})", terms("abs(E)", ", ")),
            Shape::Rugged => terms(&format!("E^2 + {}*(1 - cos(2*pi*E))", self.ripple), " + "),
        }
    }

    pub fn in_units(&self, size: f64) -> Vec<f64> {
        self.units.iter().map(|unit| size * unit).collect()
    }

    pub fn minimizer(&self) -> Vec<f64> {
        let pairs = self.places.iter().zip(&self.units);
        pairs.map(|(place, unit)| place * unit).collect()
    }

    /// The largest error of a coordinate, in its unit, with which an answer is right.
    pub fn right_within(&self) -> f64 {
        NEAR * self.places.iter().copied().fold(0.0, f64::max)
    }

    /// Where this run ended, if there is one.
    pub fn place_of(&self, run: Option<&Run>) -> Place {
        let Some(run) = run else {
            return Place::NoMinimum;
        };
        let pairs = run.consensus.iter().zip(&self.units);
        let point: Vec<f64> = pairs.map(|(x, unit)| x / unit).collect();
        let pairs = point.iter().zip(&self.places);
        let local: Vec<f64> = pairs
            .map(|(x, place)| place + self.well(x - place))
            .collect();
        if is_near(&point, &self.places) {
            Place::Right
        } else if is_near(&point, &local) {
            Place::LocalMinimum
        } else {
            Place::NoMinimum
        }
    }

    /// The local minimizer of e² + ripple·(1 − cos 2πe) that is nearest to this `error`. Those at
    /// the whole numbers k solve sin 2πe = −2e/(2π·ripple), and end where that has no solution.
    fn well(&self, error: f64) -> f64 {
        let steepest = TAU * self.ripple / 2.0;
        let whole = error.round().clamp(-steepest.floor(), steepest.floor());
        if whole == 0.0 {
            return 0.0;
        }
        (0..50).fold(whole, |e, _| whole - libm::asin(e / steepest) / TAU)
    }
}

/// By the largest error of a coordinate, over the `target`'s largest coordinate.
fn is_near(point: &[f64], target: &[f64]) -> bool {
    let size = target.iter().fold(0.0, |size, x| x.abs().max(size));
    let mut pairs = point.iter().zip(target);
    pairs.all(|(x, target)| (x - target).abs() <= NEAR * size)
}
