//! The windows of curves that do not all share one: a bar for each, which says whose it is.

use super::UNDER_PANEL;
use super::layout::{Curve, Layout};
use crate::sweep::edges::Kind;
use plot::theme::{BLACK, Colour, SMALL};
use plot::{Align, Axis, Canvas, Panel, Pen, Rect};

const ROW_HEIGHT: f64 = 18.0;
const BAR_WIDTH: f64 = 10.0;
/// The distance between the markers of the curves that share a bar.
const MARKER_SPACING: f64 = 10.0;
const STALLS: Pen = Pen::solid(Colour(240, 215, 150)).width(BAR_WIDTH);
const ARRIVES: Pen = Pen::solid(plot::theme::GREEN).width(BAR_WIDTH);
const EXPLODES: Pen = Pen::solid(Colour(200, 200, 200)).width(BAR_WIDTH);

/// The curves that share a window.
struct Group<'a>(Vec<&'a Curve<'a>>);

/// Adds a panel at the foot of the `canvas`, under the frame `above`.
pub fn draw(
    canvas: &mut Canvas,
    above: Rect,
    letter: char,
    layout: &Layout<'_>,
    curves: &[Curve<'_>],
) {
    let groups = groups(curves);
    let rect = Rect {
        top: canvas.height + 26.0,
        height: ROW_HEIGHT * groups.len() as f64,
        ..above
    };
    let title = format!("({letter}) the swarm's window, from a distant start");
    let rows = Axis::named("", vec![String::new(); groups.len()]);
    let middle = |row: usize| (groups.len() - 1 - row) as f64;
    canvas.panel(
        rect,
        &title,
        layout.side.axis.clone(),
        rows.clone(),
        |panel| {
            for (row, group) in groups.iter().enumerate() {
                group.draw_bar(panel, middle(row));
            }
        },
    );
    for (row, group) in groups.iter().enumerate() {
        let (right, y) = rect.at((1.0, rows.share(middle(row))));
        group.draw_name(canvas, right + 14.0, y, curves);
    }
    let bottom = rect.top + rect.height + UNDER_PANEL;
    canvas.height = bottom + 16.0;
    let legend = [
        (STALLS, "swarm stalls"),
        (ARRIVES, "swarm converges"),
        (EXPLODES, "swarm explodes"),
    ];
    canvas.legend(bottom - 4.0, &legend);
}

fn groups<'a>(curves: &'a [Curve<'a>]) -> Vec<Group<'a>> {
    let mut groups: Vec<Group<'a>> = Vec::new();
    for curve in curves {
        let shares_window = |group: &&mut Group<'a>| group.0[0].limits == curve.limits;
        match groups.iter_mut().find(shares_window) {
            Some(group) => group.0.push(curve),
            None => groups.push(Group(vec![curve])),
        }
    }
    groups
}

impl Group<'_> {
    fn draw_bar(&self, panel: &mut Panel<'_>, y: f64) {
        let limits = &self.0[0].limits;
        let edge = |kind: Kind| limits.iter().find(|limit| limit.boundary.kind == kind);
        let (Some(lower), Some(upper)) = (edge(Kind::LowerEdge), edge(Kind::UpperEdge)) else {
            let middle = (panel.x.value(0.5), y);
            return panel.label(middle, "not measured", Align::Centre, BLACK);
        };
        let ends = [panel.x.low, panel.x.high];
        let mut borders = [&ends[..], &lower.crossings, &upper.crossings].concat();
        borders.sort_by(f64::total_cmp);
        for stretch in borders.windows(2) {
            let middle = stretch[0].midpoint(stretch[1]);
            let pen = if !upper.is_below(middle) {
                EXPLODES
            } else if lower.is_below(middle) {
                STALLS
            } else {
                ARRIVES
            };
            panel.plot([(stretch[0], y), (stretch[1], y)], pen);
        }
    }

    /// The markers of its curves, and the choices that they share and that not `all` curves do.
    fn draw_name(&self, canvas: &mut Canvas, mut x: f64, y: f64, all: &[Curve<'_>]) {
        for curve in &self.0 {
            canvas.draw(vec![(x, y)], curve.marker());
            x += MARKER_SPACING;
        }
        let is_its_own = |choice: &&String| {
            let has_it = |curve: &Curve<'_>| curve.choices.contains(choice);
            self.0.iter().copied().all(has_it) && !all.iter().all(has_it)
        };
        let own: Vec<String> = self.0[0]
            .choices
            .iter()
            .filter(is_its_own)
            .cloned()
            .collect();
        canvas.text((x, y), &own.join(", "), SMALL, Align::Left, BLACK);
    }
}
