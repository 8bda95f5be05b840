//! A sample's histogram over an axis, scaled as a probability density.

use super::theme::Colour;
use super::{Axis, Panel};

const OPACITY: f64 = 0.45;

struct Bar {
    from: f64,
    to: f64,
    density: f64,
}

/// Values off the axis are in no bar, but count toward the whole.
fn bars(axis: &Axis, sample: &[f64], bins: usize) -> Vec<Bar> {
    let mut counts = vec![0.0; bins];
    for &value in sample {
        let share = axis.share(value);
        if (0.0..1.0).contains(&share) {
            counts[(share * bins as f64) as usize] += 1.0;
        }
    }
    let border = |bin: usize| axis.value(bin as f64 / bins as f64);
    let bar = |(bin, count): (usize, f64)| {
        let from = border(bin);
        let to = border(bin + 1);
        let density = count / sample.len() as f64 / (to - from);
        Bar { from, to, density }
    };
    let occupied = |&(_, count): &(usize, f64)| count > 0.0;
    let counts = counts.into_iter().enumerate();
    counts.filter(occupied).map(bar).collect()
}

/// The height of the highest bar that [`Panel::histogram`] draws over this `axis`.
pub fn histogram_peak(axis: &Axis, sample: &[f64], bins: usize) -> f64 {
    let bars = bars(axis, sample, bins);
    bars.iter().map(|bar| bar.density).fold(0.0, f64::max)
}

impl Panel<'_> {
    /// The density of a `sample`, in this many equal `bins` across the panel.
    pub fn histogram(&mut self, sample: &[f64], bins: usize, colour: Colour) {
        let floor = self.y.low;
        for Bar { from, to, density } in bars(&self.x, sample, bins) {
            let corners = [(from, floor), (from, density), (to, density), (to, floor)];
            let outline = corners.map(|corner| self.clamped(corner));
            self.canvas.fill(outline.into(), colour, OPACITY);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two of five values lie in a bin of width ½.
    #[test]
    fn values_off_the_axis_count_toward_the_whole() {
        let sample = [0.1, 1.6, 1.7, 9.0, f64::NAN];
        let peak = histogram_peak(&Axis::linear("", 0.0, 2.0), &sample, 4);
        assert_eq!(peak, 0.8);
    }
}
