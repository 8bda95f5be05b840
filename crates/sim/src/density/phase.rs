//! The density in phase space, for pictures.

use super::chain::Chain;
use super::plane::Plane;
use std::f64::consts::TAU;
use std::ops::Range;

/// The law of one coordinate's position and velocity at one step.
#[derive(Debug, Clone, PartialEq)]
pub struct PhaseSpace {
    pub(super) plane: Plane,
    /// The step that led here. A start has none.
    pub(super) chain: Option<Chain>,
    pub(super) dt: f64,
}

/// The pixels along one side of a picture.
struct Pixels {
    first: f64,
    size: f64,
    count: usize,
}

impl Pixels {
    fn new(span: Range<f64>, count: usize) -> Self {
        let size = (span.end - span.start) / count as f64;
        Self {
            first: span.start + 0.5 * size,
            size,
            count,
        }
    }

    /// A Gaussian's density at each pixel that it reaches. It is at least a pixel wide.
    fn bell(&self, centre: f64, std: f64) -> impl Iterator<Item = (usize, f64)> {
        const REACH: f64 = 5.0;
        let std = std.max(0.6 * self.size);
        let pixel = |y: f64| (((y - self.first) / self.size).ceil() as usize).min(self.count);
        (pixel(centre - REACH * std)..pixel(centre + REACH * std)).map(move |index| {
            let z = (self.first + index as f64 * self.size - centre) / std;
            (index, libm::exp(-0.5 * z * z) / (std * TAU.sqrt()))
        })
    }
}

/// The distance between the `nodes` near `y`.
fn gap(nodes: &[f64], y: f64) -> f64 {
    let above = nodes.partition_point(|&node| node < y);
    let pair = nodes.windows(2).take(above.max(1)).next_back();
    pair.map_or(0.0, |pair| pair[1] - pair[0])
}

/// The interval that leaves this `share` of the `masses` on each side. They lie at rising `places`.
fn central(places: &[f64], masses: &[f64], share: f64) -> Range<f64> {
    let end = |nodes: &mut dyn Iterator<Item = (&f64, &f64)>| {
        let mut outside = 0.0;
        let mut last = 0.0;
        for (&place, mass) in nodes {
            (last, outside) = (place, outside + mass);
            if outside > share {
                break;
            }
        }
        last
    };
    let nodes = places.iter().zip(masses);
    end(&mut nodes.clone())..end(&mut nodes.rev())
}

impl PhaseSpace {
    /// The positions and the velocities that leave about this `share` of the law on each side.
    pub fn extent(&self, share: f64) -> [Range<f64>; 2] {
        let plane = &self.plane;
        let mut by_offset = vec![0.0; plane.offsets.len()];
        let mut by_move = Vec::new();
        for (_, masses) in plane.columns() {
            by_move.push(masses.iter().sum());
            for (sum, mass) in by_offset.iter_mut().zip(masses) {
                *sum += mass;
            }
        }
        let x = central(&plane.offsets, &by_offset, share);
        let u = central(&plane.moves, &by_move, share);
        let blur = plane.blur * (-2.0 * libm::log(share)).sqrt();
        [
            plane.origin + x.start..plane.origin + x.end,
            (u.start - blur) / self.dt..(u.end + blur) / self.dt,
        ]
    }

    /// The density at the centres of `columns` × `rows` pixels over these positions `x` and
    /// velocities `v`: row by row, from the lowest velocity.
    ///
    /// Each node's mass is smoothed over a pixel or over the grid's spacing, whichever is more. So a
    /// start at rest shows as a thin line, and the picture is less exact than the law's numbers.
    pub fn raster(&self, x: Range<f64>, v: Range<f64>, columns: usize, rows: usize) -> Vec<f64> {
        /// Bells of this many gaps add up to a ripple of 2·exp(−2π²·0.6²), or 0.2 %.
        const SMOOTHING: f64 = 0.6;
        const NEGLIGIBLE: f64 = 1e-10;
        let plane = &self.plane;
        let across = Pixels::new(x.start - plane.origin..x.end - plane.origin, columns);
        let up = Pixels::new(v, rows);
        let mut picture = vec![0.0; columns * rows];
        for (u, masses) in plane.columns() {
            let least_in_u = plane.blur.max(SMOOTHING * gap(&plane.moves, u));
            let nodes = plane.offsets.iter().zip(masses);
            for (&offset, &mass) in nodes.filter(|(_, mass)| mass.abs() > NEGLIGIBLE) {
                // The mass came from nodes a move away, which may lie further apart. If its noise
                // resolved them, the moves lie as far apart as they do.
                let spacing = gap(&plane.offsets, offset).max(gap(&plane.offsets, offset - u));
                let noise = self
                    .chain
                    .map_or(0.0, |chain| chain.noise((offset - u).abs()));
                let in_u = least_in_u.max(SMOOTHING * spacing.min(noise));
                let line: Vec<_> = across.bell(offset, SMOOTHING * spacing).collect();
                for (row, height) in up.bell(u / self.dt, in_u / self.dt) {
                    let pixels = &mut picture[row * columns..][..columns];
                    for &(column, density) in &line {
                        pixels[column] += mass * height * density;
                    }
                }
            }
        }
        picture.into_iter().map(|pixel| pixel.max(0.0)).collect()
    }
}
