//! One step of the law. Given its state, a particle's next move is Gaussian. So the next law is an
//! explicit mixture, with a bell for each node, which is then laid on a new grid.

use super::axis::{Axis, Bell, even_weights};
use super::chain::Chain;
use super::lattice::{Lattice, STENCIL};
use super::plane::Plane;
use super::profile::{Profile, Shape};
use crate::vector::{Level, dispatch};
use rayon::prelude::*;
use std::ops::Range;

/// The rows of one task. It is fixed, so that sums do not depend on the threads.
const ROWS_PER_TASK: usize = 8;
/// Clearing, copying and reading a node take about as long as laying this many vectors.
const NODE_WORK: usize = 4;

/// The law of (X − m, U⁺): the position before a step, and the step's move.
pub(super) struct Mixture {
    origin: f64,
    rows: Vec<Row>,
    floor: f64,
    level: Level,
}

/// The moves from one position.
struct Row {
    offset: f64,
    /// The standard deviation of the step's noise. The bells also hold that of a start's velocity.
    noise: f64,
    bells: Vec<Bell>,
    /// Where they lie.
    moves: Range<f64>,
}

impl Mixture {
    /// The `plane` after the `chain`'s step, without the masses below the `floor`. `spacing` is h.
    pub fn new(plane: Plane, chain: &Chain, floor: f64, spacing: f64, level: Level) -> Self {
        // A bell falls by e² over this share of its width, where it meets the floor.
        let tail_gap = 2.0 / (2.0 * Bell::depth(1.0, floor)).sqrt();
        let gap = spacing.sqrt().min(tail_gap);
        let counts = |&(_, mass): &(f64, f64)| mass.abs() > floor;
        let row = |(index, &offset): (usize, &f64)| {
            let variance = chain.variance(plane.distances[index], offset * offset);
            let std = (variance + (chain.inertia * plane.blur).powi(2)).sqrt();
            let point = |(u, masses): (f64, &[f64])| (chain.drift(offset, u), masses[index]);
            let mut points: Vec<_> = plane.columns().map(point).collect();
            points.retain(counts);
            thin(&mut points, gap * std);
            points.retain(counts);
            let bell = |(centre, mass)| Bell {
                centre,
                std,
                mass,
                depth: Bell::depth(mass, floor),
            };
            let bells: Vec<Bell> = points.into_iter().map(bell).collect();
            Some(Row {
                offset,
                noise: variance.sqrt(),
                moves: hull(bells.iter().map(Bell::span))?,
                bells,
            })
        };
        let rows = plane.offsets.par_iter().enumerate().filter_map(row);
        Self {
            origin: plane.origin,
            rows: rows.collect(),
            floor,
            level,
        }
    }

    /// Where the moves lie.
    pub fn moves(&self) -> Range<f64> {
        hull(self.rows.iter().map(|row| row.moves.clone())).unwrap_or_default()
    }

    /// Where X⁺ − `point` lies.
    pub fn positions(&self, point: f64) -> Range<f64> {
        let span = |row: &Row| shifted(&row.moves, row.offset + (self.origin - point));
        hull(self.rows.iter().map(span)).unwrap_or_default()
    }

    /// The law of X⁺. It adds what that takes to `work`.
    pub fn profile(&self, lattice: Lattice, work: &mut usize) -> Profile {
        let (axis, masses) = self.landings(self.origin, lattice, work);
        Profile {
            origin: self.origin,
            shape: Shape::on(&axis, masses),
        }
    }

    /// The law of X⁺ − m with U⁺ = 0, which is all that a step without inertia needs.
    pub fn at_rest(&self, m: f64, lattice: Lattice, work: &mut usize) -> Plane {
        let (offsets, masses) = self.landings(m, lattice, work);
        Plane::on(offsets, vec![0.0], m, masses)
    }

    /// The masses of X⁺ − `point`.
    fn landings(&self, point: f64, lattice: Lattice, work: &mut usize) -> (Axis, Vec<f64>) {
        let axis = Axis::new(lattice, &self.positions(point));
        let task = |rows: &[Row]| {
            let mut masses = vec![0.0; axis.nodes.len()];
            let mut brush = axis.brush(&mut masses);
            dispatch!(self.level, simd => for row in rows {
                for bell in &row.bells {
                    brush.bell(simd, bell.shifted(row.offset + (self.origin - point)));
                }
            });
            (brush.work, masses)
        };
        let parts: Vec<_> = self.rows.par_chunks(ROWS_PER_TASK).map(task).collect();
        let mut masses = vec![0.0; axis.nodes.len()];
        for (part_work, part) in parts {
            *work += part_work;
            for (sum, mass) in masses.iter_mut().zip(part) {
                *sum += mass;
            }
        }
        (axis, masses)
    }

    /// The law of (X⁺ − m, U⁺) on these lattices. It adds what that takes to `work`.
    ///
    /// A row's bells lie on the line X⁺ = X + U⁺. Where the nodes of X⁺ resolve the noise, a bell is
    /// sampled on them, which keeps the density smooth around m. That leaves gaps between the moves,
    /// which only so much noise fills again. So any other bell, as of a small step, is laid on the
    /// nodes of U⁺. Then each mass is shared among the nodes of the other direction.
    pub fn on_grid(&self, m: f64, offsets: Lattice, moves: Lattice, work: &mut usize) -> Plane {
        let start = |row: &Row| row.offset + (self.origin - m);
        let spans: Vec<_> = self
            .rows
            .iter()
            .map(|row| moves.widen(&row.moves))
            .collect();
        let ends = self.rows.iter().zip(&spans);
        let ends = ends.map(|(row, span)| shifted(span, start(row)));
        let offsets = Axis::new(offsets, &hull(ends).unwrap_or_default());
        let moves = Axis::new(moves, &hull(spans.iter().cloned()).unwrap_or_default());
        let (height, width) = (offsets.nodes.len(), moves.nodes.len());

        let mut at_offsets = vec![0.0; self.rows.len() * height];
        let mut at_moves = vec![0.0; self.rows.len() * width];
        let lay_row = |(row, at_offsets, at_moves): (&Row, &mut [f64], &mut [f64])| {
            let mut on_offsets = offsets.brush(at_offsets);
            let mut on_moves = moves.brush(at_moves);
            dispatch!(self.level, simd => for &bell in &row.bells {
                let landing = bell.shifted(start(row));
                if on_offsets.resolves(landing.centre, row.noise) {
                    on_offsets.bell(simd, landing);
                } else {
                    on_moves.bell(simd, bell);
                }
            });
            on_offsets.work + on_moves.work
        };
        let rows = (
            &self.rows,
            at_offsets.par_chunks_mut(height),
            at_moves.par_chunks_mut(width),
        );
        *work += rows.into_par_iter().map(lay_row).sum::<usize>();

        let starts: Vec<f64> = self.rows.iter().map(start).collect();
        let move_to = |row: usize, x: f64| Some(x - starts[row]).filter(|u| spans[row].contains(u));
        let end_of = |row: usize, u: f64| spans[row].contains(&u).then(|| starts[row] + u);
        let by_offset = self.share(&at_offsets, &offsets, &moves, move_to, work);
        let mut masses = self.share(&at_moves, &moves, &offsets, end_of, work);
        for (index, column) in masses.chunks_mut(height).enumerate() {
            for (mass, row) in column.iter_mut().zip(by_offset.chunks(width)) {
                *mass += row[index];
            }
        }
        *work += NODE_WORK * masses.len();
        Plane::on(offsets, moves.nodes, m, masses)
    }

    /// The `table` has each row's masses at the nodes of `from`. For each of those nodes, this lays
    /// them on the axis `onto`, at the `place` that the row and the node give.
    fn share(
        &self,
        table: &[f64],
        from: &Axis,
        onto: &Axis,
        place: impl Fn(usize, f64) -> Option<f64> + Sync,
        work: &mut usize,
    ) -> Vec<f64> {
        let mut shared = vec![0.0; from.nodes.len() * onto.nodes.len()];
        let lay = |(index, masses): (usize, &mut [f64])| {
            let mut brush = onto.brush(masses);
            dispatch!(self.level, simd => for row in 0..self.rows.len() {
                let mass = table[row * from.nodes.len() + index];
                if mass.abs() > self.floor && let Some(y) = place(row, from.nodes[index]) {
                    brush.point(simd, y, mass);
                }
            });
            brush.work
        };
        let lines = shared.par_chunks_mut(onto.nodes.len()).enumerate();
        *work += lines.map(lay).sum::<usize>();
        shared
    }
}

/// Replaces the stretch of `points`, each a place and a mass, that lie closer than `gap` by fewer
/// at that distance with the same moments. Bells far wider than `gap` cannot tell them apart.
fn thin(points: &mut Vec<(f64, f64)>, gap: f64) {
    let is_close = |pair: &[(f64, f64)]| (pair[1].0 - pair[0].0).abs() < gap;
    let first = points.windows(2).position(is_close);
    let Some((first, last)) = first.zip(points.windows(2).rposition(is_close)) else {
        return;
    };
    let close = first..last + 2;
    let low = points[first].0.min(points[last + 1].0);
    let gaps = (points[last + 1].0 - points[first].0).abs() / gap;
    if gaps + STENCIL as f64 >= close.len() as f64 {
        return;
    }
    let mut masses = vec![0.0; gaps as usize + STENCIL];
    for &(place, mass) in &points[close.clone()] {
        let index = (place - low) / gap;
        let weights = even_weights(index - index as usize as f64);
        for (sum, weight) in masses[index as usize..].iter_mut().zip(weights) {
            *sum += mass * weight;
        }
    }
    let place = |index: usize| low + (index as f64 - (STENCIL / 2 - 1) as f64) * gap;
    let fewer = masses.into_iter().enumerate();
    points.splice(close, fewer.map(|(index, mass)| (place(index), mass)));
}

fn shifted(span: &Range<f64>, by: f64) -> Range<f64> {
    span.start + by..span.end + by
}

/// The least interval that holds all of these.
fn hull(spans: impl Iterator<Item = Range<f64>>) -> Option<Range<f64>> {
    spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}
