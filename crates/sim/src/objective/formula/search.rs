//! A formula's lowest value in a box, by branch and bound: a piece of the box is halved as long as
//! its enclosure leaves room for a lower value.

use super::{Formula, Interval};
use crate::Bottom;
use std::collections::BTreeSet;

/// So many halvings take a side down to the spacing of the floats.
const HALVINGS: usize = 72;
/// Enclosures can be loose, so only the pieces with the lowest bounds are kept: as many as the work
/// allows, within these limits.
const FEWEST_PIECES: usize = 4;
const MOST_PIECES: usize = 1024;
/// The pieces times the instructions, summed over all rounds. That takes about a second.
const MOST_WORK: usize = 1 << 22;
/// A formula that falls below this is on its way to −∞, and only the range of floats has stopped it.
const ABYSS: f64 = -1e300;

/// A box, with a bound below the values in it.
struct Piece {
    sides: Vec<Interval>,
    low: f64,
}

impl Formula {
    /// The least value in the `region`, to within `precision`, or else a place at which there is none.
    pub(crate) fn search(&self, region: &[Interval], precision: f64) -> Result<Bottom, Vec<f64>> {
        let program = &self.compiled.program;
        let read: BTreeSet<usize> = program.coordinates().collect();
        let all_rounds = HALVINGS * read.len();
        let affordable = MOST_WORK / program.instructions.len();
        let rounds = all_rounds.min(affordable / FEWEST_PIECES);
        let most_pieces = (affordable / rounds.max(1)).min(MOST_PIECES);

        let centre = middle(region);
        let mut best = Bottom {
            place: centre.clone(),
            value: f64::MAX,
            bound: f64::INFINITY,
        };
        let mut pieces = Vec::from_iter(self.examine(region.into(), &mut best));
        for &k in read.iter().cycle().take(rounds) {
            if best.value < ABYSS {
                break;
            }
            let halves = pieces.iter().flat_map(|piece| halves(&piece.sides, k));
            pieces = halves
                .filter_map(|half| self.examine(half, &mut best))
                .collect();
            pieces.retain(|piece| {
                piece.low < best.value - precision || piece.low == f64::NEG_INFINITY
            });
            let distance = |piece: &Piece| {
                let pairs = piece.sides.iter().zip(&centre);
                pairs
                    .map(|(side, x)| (side.middle() - x).abs())
                    .sum::<f64>()
            };
            pieces.sort_by(|a, b| {
                let by_bound = a.low.total_cmp(&b.low);
                by_bound.then_with(|| distance(a).total_cmp(&distance(b)))
            });
            if let Some(first_left_out) = pieces.get(most_pieces) {
                best.bound = best.bound.min(first_left_out.low);
            }
            pieces.truncate(most_pieces);
        }
        if best.value < ABYSS {
            return Err(self.brink(&centre, &best.place));
        }
        if rounds == all_rounds {
            // Each piece is now a point, whose value has been seen unless it is a pole.
            let pole = pieces.iter().find(|piece| self.is_pole(piece, region));
            if let Some(pole) = pole {
                return Err(middle(&pole.sides));
            }
            pieces.clear();
        }
        let open = pieces.iter().map(|piece| piece.low);
        best.bound = open.fold(best.bound.min(best.value), f64::min);
        Ok(best)
    }

    /// Bounds the box with these `sides`, and tries its middle as the `best`. There is no piece where
    /// the formula overflows.
    fn examine(&self, sides: Vec<Interval>, best: &mut Bottom) -> Option<Piece> {
        let (place, enclosure) = (middle(&sides), self.enclosure(&sides));
        let there = self.at(place.iter().copied());
        if !there.is_empty() && there.high < best.value {
            (best.place, best.value) = (place, there.high);
        }
        let mut low = enclosure.values.low;
        if let [side] = sides[..]
            && !enclosure.has_gaps
        {
            low = low.max(there.low - enclosure.slopes.abs().high * side.width() / 2.0);
        }
        let overflows = there.low == f64::NEG_INFINITY
            && self.at(sides.iter().map(|side| side.low)).low == f64::NEG_INFINITY
            && self.at(sides.iter().map(|side| side.high)).low == f64::NEG_INFINITY;
        (!overflows).then_some(Piece { sides, low })
    }

    /// Its value at a `point`, with what rounding may do to it.
    fn at(&self, point: impl Iterator<Item = f64>) -> Interval {
        let sides: Vec<Interval> = point.map(|x| Interval::new(x, x)).collect();
        self.enclosure(&sides).values
    }

    /// Where it becomes −∞, on the way from the `centre` to a `place` at which it is so.
    fn brink(&self, centre: &[f64], place: &[f64]) -> Vec<f64> {
        let on_the_way = |share: f64| {
            let pairs = centre.iter().zip(place);
            pairs.map(move |(from, to)| (1.0 - share) * from + share * to)
        };
        let is_finite = |share| self.at(on_the_way(share)).high >= ABYSS;
        on_the_way(linalg::bisect(0.0, 1.0, f64::EPSILON, is_finite).1).collect()
    }

    /// Intervals cannot bound x·log x or sin(x)/x at 0, but their values settle. Towards a pole they
    /// fall as far in the last three decades of the distance as in the three before, or farther.
    fn is_pole(&self, piece: &Piece, region: &[Interval]) -> bool {
        let falls = |k: usize, direction: f64| {
            let side = piece.sides[k];
            let nearest = 64.0 * side.width().max(f64::EPSILON * side.low.abs());
            let [near, between, far] = [1.0, 1e3, 1e6].map(|times| {
                let x = side.low + direction * times * nearest;
                let mut sides = piece.sides.clone();
                sides[k] = Interval::of([region[k].nearest(x)]);
                self.enclosure(&sides).values
            });
            let fall = between.low - near.high;
            fall.is_finite() && fall > 0.5 * (far.low - between.high).max(0.0)
        };
        piece.low == f64::NEG_INFINITY && (0..region.len()).any(|k| falls(k, -1.0) || falls(k, 1.0))
    }
}

fn middle(sides: &[Interval]) -> Vec<f64> {
    sides.iter().map(|side| side.middle()).collect()
}

/// The box cut across coordinate `k`. It stays whole if no float lies within that side.
fn halves(sides: &[Interval], k: usize) -> Vec<Vec<Interval>> {
    let (Interval { low, high }, middle) = (sides[k], sides[k].middle());
    if middle == low || middle == high {
        return vec![sides.into()];
    }
    let with = |side: Interval| [&sides[..k], &[side], &sides[k + 1..]].concat();
    vec![
        with(Interval::new(low, middle)),
        with(Interval::new(middle, high)),
    ]
}
