//! The objective's lowest value within reach of the particles. It bounds the weight exp(−α𝓔) of
//! whatever a grid or a sample leaves out.

use crate::{Error, Formula, Interval, Settings, Simulation, Terms};
use std::collections::btree_map::{BTreeMap, Entry};

/// The search reaches so many widths of the start from its middle.
const REACH: f64 = 1e4;

/// The lowest point of an objective that was found.
#[derive(Debug, Clone, PartialEq)]
pub struct Bottom {
    /// Its coordinates.
    pub place: Vec<f64>,
    /// The value there.
    pub value: f64,
    /// No value is lower by more than 1/α. It is below `value` where the search was left unfinished.
    pub bound: f64,
}

impl Simulation {
    /// The objective's lowest point. A formula is searched, and refused if it falls to −∞. Any other
    /// objective is taken at its word, and has none unless it declares its minimizer.
    pub fn bottom(&self) -> Result<Option<Bottom>, Error> {
        let (settings, objective) = (self.settings(), self.objective());
        if let Some(terms) = objective.terms(settings.dim) {
            return self.bottom_of_sum(&terms).map(Some);
        }
        if let Some(formula) = objective.formula() {
            return search(formula, settings, 0, 1.0).map(Some);
        }
        Ok(self.minimizer().map(|minimizer| {
            let inside = |(k, x): (usize, &f64)| domain(settings, k).nearest(*x);
            let place: Vec<f64> = minimizer.iter().enumerate().map(inside).collect();
            let value = self.values_at(&place)[0];
            let is_lowest = place == minimizer;
            Bottom {
                place,
                value,
                bound: if is_lowest { value } else { f64::NEG_INFINITY },
            }
        }))
    }

    /// Each of the `terms` is searched on its own line.
    fn bottom_of_sum(&self, terms: &Terms) -> Result<Bottom, Error> {
        let settings = self.settings();
        let share = 1.0 / settings.dim as f64;
        let mut known = BTreeMap::new();
        let (mut place, mut open) = (Vec::new(), 0.0);
        for (k, &term) in terms.of_coordinate.iter().enumerate() {
            let Interval { low, high } = reach(settings, k);
            let bottom: &Bottom = match known.entry((term, low.to_bits(), high.to_bits())) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    entry.insert(search(&terms.distinct[term], settings, k, share)?)
                }
            };
            place.push(bottom.place[0]);
            open += bottom.value - bottom.bound;
        }
        let value = self.values_at(&place)[0];
        Ok(Bottom {
            place,
            value,
            bound: value - open,
        })
    }
}

/// The bottom of a `formula` in the coordinates from the `first` on, to within this `share` of 1/α.
pub(crate) fn search(
    formula: &Formula,
    settings: &Settings,
    first: usize,
    share: f64,
) -> Result<Bottom, Error> {
    let coordinates = || (first..).take(formula.dim);
    let region: Vec<Interval> = coordinates().map(|k| reach(settings, k)).collect();
    let largest_alpha = settings.alpha.max(settings.alpha_at(settings.steps));
    let mut bottom = formula
        .search(&region, share / largest_alpha)
        .map_err(|place| no_lower_bound(first, &place, &region))?;

    // If it is lowest near the end of the search, it may go on falling beyond.
    let is_far =
        |(k, x): (usize, &f64)| (x - settings.start_moments(k).0).abs() > radius(settings, k) / 2.0;
    let all: Vec<Interval> = coordinates().map(|k| domain(settings, k)).collect();
    if coordinates().zip(&bottom.place).any(is_far) && all != region {
        bottom.bound = bottom.bound.min(formula.enclosure(&all).values.low);
    }
    Ok(bottom)
}

/// The values that the bounds leave to coordinate `k`.
fn domain(settings: &Settings, k: usize) -> Interval {
    let sides = settings.bounds.as_ref().map(|bounds| bounds.of(k));
    sides.map_or(Interval::ALL, |(lower, upper)| Interval::new(lower, upper))
}

/// How far from the start's middle it is searched.
fn radius(settings: &Settings, k: usize) -> f64 {
    let (_, std) = settings.start_moments(k);
    REACH * std.max(settings.sigma0).max(settings.init_velocity_std)
}

/// The part of its domain that is searched.
fn reach(settings: &Settings, k: usize) -> Interval {
    let (domain, radius) = (domain(settings, k), radius(settings, k));
    let middle = domain.nearest(settings.start_moments(k).0);
    Interval::of([middle - radius, middle + radius].map(|end| domain.nearest(end)))
}

fn no_lower_bound(first: usize, place: &[f64], region: &[Interval]) -> Error {
    // Rounding blurs the place by about this much.
    let rounded = |(x, side): (&f64, &Interval)| match x.abs() < f64::EPSILON * side.width() {
        true => 0.0,
        false => *x as f32,
    };
    Error::NoLowerBound {
        coordinate: first + 1,
        place: place.iter().zip(region).map(rounded).collect(),
    }
}
