//! The coupling error against N, plainly and times √N. The paper's figures draw it too.

use lab::couple::{Crossover, LEVEL, Point, Study};
use plot::theme::{BLACK, SERIES};
use plot::{Axis, Canvas, Panel, Pen, Rect, power_of_ten};

const CROSSOVER: Pen = Pen::dotted(BLACK).width(1.2);
const RATE: Pen = Pen::dashed(BLACK).width(1.0);

/// One study in the picture.
pub struct Curve<'a> {
    /// Its name in the legend.
    pub label: &'a str,
    /// Its points and its crossover.
    pub study: &'a Study,
    /// The C of a line C/√N, which is drawn from the crossover on.
    pub constant: Option<f64>,
}

/// A panel that shows the error times Nᵖ, for this `power`.
struct View {
    left: f64,
    title: &'static str,
    label: &'static str,
    power: f64,
}

const VIEWS: [View; 2] = [
    View {
        left: 62.0,
        title: "(a) the coupling error",
        label: "coupling error",
        power: 0.0,
    },
    View {
        left: 420.0,
        title: "(b) rescaled: flat means $N$^{−1/2}",
        label: "√$N$ × coupling error",
        power: 0.5,
    },
];

/// `line` is what the legend calls the curves' lines C/√N.
pub fn draw(curves: &[Curve<'_>], line: &str) -> Canvas {
    let mut canvas = Canvas::new(345.0);
    for view in VIEWS {
        view.draw(&mut canvas, curves);
    }
    let mut legend = Vec::new();
    for (series, curve) in curves.iter().enumerate() {
        legend.push((marker(series), curve.legend()));
    }
    if curves.iter().any(|curve| curve.crossover().is_some()) {
        legend.push((CROSSOVER, "$N$*".into()));
    }
    if curves.iter().any(|curve| curve.constant.is_some()) {
        legend.push((RATE, line.into()));
    }
    canvas.legend(329.0, &legend);
    canvas
}

fn marker(series: usize) -> Pen {
    Pen::marker(SERIES[series % SERIES.len()], series).width(2.4)
}

impl Curve<'_> {
    fn legend(&self) -> String {
        let (relation, size) = match self.study.crossover {
            Crossover::Known(size) => ("=", size),
            Crossover::AtLeast(f64::INFINITY) => return self.label.into(),
            Crossover::AtLeast(size) => ("≥", size),
        };
        format!("{}, $N$* {relation} {}", self.label, power_of_ten(size, 2))
    }

    /// N*, if it lies among the sizes.
    fn crossover(&self) -> Option<f64> {
        let points = &self.study.points;
        let sizes = points.first()?.particles as f64..=points.last()?.particles as f64;
        let known = self.study.crossover.known();
        known.filter(|size| sizes.contains(size))
    }

    /// The points at which no run diverged.
    fn points(&self) -> impl Iterator<Item = &Point> {
        self.study.points.iter().filter(|point| point.diverged == 0)
    }
}

impl View {
    fn place(&self, particles: f64, error: f64) -> plot::Point {
        (particles, error * libm::pow(particles, self.power))
    }

    fn place_of(&self, point: &Point) -> plot::Point {
        self.place(point.particles as f64, point.error.value)
    }

    fn draw(&self, canvas: &mut Canvas, curves: &[Curve<'_>]) {
        let all = curves.iter().flat_map(|curve| &curve.study.points);
        let sizes = all.map(|point| point.particles as f64);
        let finite = curves.iter().flat_map(Curve::points);
        let heights = finite.map(|point| self.place_of(point).1);
        let x = Axis::around("particles $N$", sizes);
        let y = Axis::around(self.label, heights);
        let rect = Rect::new(self.left, 28.0, 265.0, 245.0);
        canvas.panel(rect, self.title, x, y, |panel| {
            for (series, curve) in curves.iter().enumerate() {
                self.draw_curve(panel, curve, marker(series));
            }
        });
    }

    fn draw_curve(&self, panel: &mut Panel<'_>, curve: &Curve<'_>, marker: Pen) {
        let colour = marker.colour;
        if let Some(crossover) = curve.crossover() {
            panel.vertical(crossover, CROSSOVER.coloured(colour));
        }
        if let Some(constant) = curve.constant {
            let ends = [curve.study.crossover.least(), panel.x.high];
            let line = ends.map(|size| self.place(size, constant / size.sqrt()));
            panel.plot(line, RATE);
        }
        for point in curve.points().filter(|point| point.runs > 1) {
            let size = point.particles as f64;
            let (low, high) = point.error.interval(LEVEL);
            let bar = (self.place(size, low).1, self.place(size, high).1);
            panel.error_bar(size, bar, colour);
        }
        let places = || curve.points().map(|point| self.place_of(point));
        panel.plot(places(), Pen::solid(colour).width(1.0));
        panel.plot(places(), marker);
    }
}
