//! A swarm in one dimension, over a density in the plane of position and velocity.

use plot::theme::{BLACK, GREY, Palette, RED};
use plot::{Axis, Canvas, Panel, Pen, Point, Rect};
use sim::PhaseSpace;

/// A particle, in every picture of a swarm.
pub const PARTICLE: Pen = Pen::marker(RED, 0).width(1.5);
/// Its consensus point.
pub const CONSENSUS: Pen = Pen::marker(BLACK, 1).width(3.0);
const MINIMIZER: Pen = Pen::dashed(GREY).width(0.9);
/// The least density that has a colour, over the peak.
const FAINTEST: f64 = 1e-4;
/// The density is sampled at this many pixels each way.
const PIXELS: usize = 300;

/// A law of position and velocity, in the user's units.
#[derive(Clone, Copy)]
pub struct Density<'a> {
    /// In the simulator's units.
    pub space: &'a PhaseSpace,
    /// The simulator's velocity over the user's.
    pub divisor: f64,
}

impl Density<'_> {
    /// On the pixels of these ranges of `x` and `v`, row by row from the lowest v.
    pub(crate) fn raster(self, x: [f64; 2], v: [f64; 2]) -> Vec<f64> {
        let v = v.map(|end| end * self.divisor);
        let raster = self.space.raster(x[0]..x[1], v[0]..v[1], PIXELS, PIXELS);
        raster.iter().map(|value| value * self.divisor).collect()
    }
}

/// The axes and the colours, which several steps can share.
pub struct PhasePlane {
    x: Axis,
    v: Axis,
    scale: Axis,
}

/// What one step shows.
#[derive(Default)]
pub struct Scene<'a> {
    /// The mean field's density.
    pub density: Option<Density<'a>>,
    /// The (x, v) of each particle.
    pub particles: &'a [Point],
    /// The consensus point, which is drawn at v = 0.
    pub consensus: Option<f64>,
    /// x*.
    pub minimizer: Option<f64>,
}

impl PhasePlane {
    /// Over these ranges of `x` and `v`, with logarithmic colours up to the density `peak`.
    pub fn new(x: [f64; 2], v: [f64; 2], peak: f64) -> Self {
        Self {
            x: Axis::linear("position $x$", x[0], x[1]),
            v: Axis::linear("velocity $v$", v[0], v[1]),
            scale: Axis::log("density of the mean field", FAINTEST * peak, peak),
        }
    }

    /// A panel that shows this `scene`.
    pub fn draw(&self, canvas: &mut Canvas, rect: Rect, title: &str, scene: &Scene<'_>) {
        canvas.panel(rect, title, self.x.clone(), self.v.clone(), |panel| {
            self.fill(panel, scene);
        });
    }

    /// Adds a `scene` to a panel that has been drawn without one.
    pub(crate) fn draw_over(&self, canvas: &mut Canvas, rect: Rect, scene: &Scene<'_>) {
        self.fill(&mut canvas.inside(rect, &self.x, &self.v), scene);
        canvas.frame(rect);
    }

    /// The key to the colours, to the right of the panel in `rect`.
    pub fn colour_bar(&self, canvas: &mut Canvas, rect: Rect) {
        canvas.colour_bar(rect, &self.scale, Palette::Blues);
    }

    fn fill(&self, panel: &mut Panel<'_>, scene: &Scene<'_>) {
        if let Some(density) = scene.density {
            let [x, v] = [&self.x, &self.v].map(|axis| [axis.low, axis.high]);
            let values = density.raster(x, v);
            panel.raster(&values, |value| Palette::Blues.at(self.scale.share(value)));
        }
        if let Some(minimizer) = scene.minimizer {
            panel.vertical(minimizer, MINIMIZER);
        }
        panel.plot_rimmed(scene.particles, PARTICLE);
        if let Some(consensus) = scene.consensus {
            panel.plot_rimmed(&[(consensus, 0.0)], CONSENSUS);
        }
    }
}

/// The entries for a legend of this `scene`.
pub fn legend(scene: &Scene<'_>) -> Vec<(Pen, &'static str)> {
    let particles = (!scene.particles.is_empty()).then_some((PARTICLE, "particles"));
    let consensus = scene.consensus.map(|_| (CONSENSUS, "consensus point"));
    let minimizer = scene.minimizer.map(|_| (MINIMIZER, "$x$*"));
    [particles, consensus, minimizer]
        .into_iter()
        .flatten()
        .collect()
}
