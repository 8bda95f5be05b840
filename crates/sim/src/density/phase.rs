//! The density in phase space, for pictures.

use super::plane::Plane;
use std::f64::consts::TAU;
use std::ops::Range;

/// The law of one coordinate's position and velocity at one step.
#[derive(Debug, Clone, PartialEq)]
pub struct PhaseSpace {
    pub(super) plane: Plane,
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
        const REACH: f64 = 6.0;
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

impl PhaseSpace {
    /// The density at the centres of `columns` × `rows` pixels over these positions `x` and
    /// velocities `v`: row by row, from the lowest velocity.
    ///
    /// Each node's mass is smoothed over a pixel or over the grid's spacing, whichever is more. So a
    /// start at rest shows as a thin line, and the picture is less exact than the law's numbers.
    pub fn raster(&self, x: Range<f64>, v: Range<f64>, columns: usize, rows: usize) -> Vec<f64> {
        /// Bells of this many gaps add up to a ripple of 2·exp(−2π²·0.6²), or 0.2 %.
        const SMOOTHING: f64 = 0.6;
        let plane = &self.plane;
        let across = Pixels::new(x.start - plane.origin..x.end - plane.origin, columns);
        let up = Pixels::new(v, rows);
        let mut picture = vec![0.0; columns * rows];
        for (u, masses) in plane.columns() {
            let mut line = vec![0.0; columns];
            for (&offset, &mass) in plane.offsets.iter().zip(masses) {
                // The mass came from nodes a move away, which may lie further apart.
                let spacing = gap(&plane.offsets, offset).max(gap(&plane.offsets, offset - u));
                for (column, density) in across.bell(offset, SMOOTHING * spacing) {
                    line[column] += mass * density;
                }
            }
            let std = plane.blur.max(SMOOTHING * gap(&plane.moves, u));
            for (row, density) in up.bell(u / self.dt, std / self.dt) {
                for (pixel, part) in picture[row * columns..].iter_mut().zip(&line) {
                    *pixel += density * part;
                }
            }
        }
        picture.into_iter().map(|pixel| pixel.max(0.0)).collect()
    }
}
