//! From a canvas to SVG with plotters, and from that to PDF and PNG. The font is built in.

use super::canvas::Mark;
use super::theme::{PAGE, Stroke, WHITE};
use super::{Align, Canvas, Point, markup};
use crate::error::{Result, failed};
use crate::output::NamedFile;
use plotters::element::{PathElement, Polygon, Text};
use plotters::prelude::{Color, FontTransform, IntoDrawingArea, IntoFont, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use resvg::{tiny_skia, usvg};

/// plotters rounds to whole units, so it draws this many times larger.
const FINE: f64 = 20.0;
/// plotters divides a font size by this.
const PLOTTERS_EM: f64 = 1.24;
const PNG_DOTS_PER_INCH: f32 = 300.0;
/// Stands for a label while plotters, which would escape its markup, writes the document.
const PLACEHOLDER: &str = "@";

fn fine(length: f64) -> u32 {
    (length * FINE).round() as u32
}

fn pixel((x, y): Point) -> (i32, i32) {
    ((x * FINE).round() as i32, (y * FINE).round() as i32)
}

fn pixels(points: &[Point]) -> Vec<(i32, i32)> {
    points.iter().copied().map(pixel).collect()
}

impl Canvas {
    /// `stem.svg`, `stem.pdf` and `stem.png`.
    pub fn files(&self, stem: &str) -> Result<Vec<NamedFile>> {
        let svg = self.svg()?;
        let mut options = usvg::Options::default();
        for font in [dejavu::sans::regular(), dejavu::sans::oblique()] {
            options.fontdb_mut().load_font_data(font.to_vec());
        }
        let tree = usvg::Tree::from_str(&svg, &options).map_err(failed)?;
        let page = svg2pdf::PageOptions { dpi: options.dpi };
        // Text becomes outlines: svg2pdf writes embedded fonts in hash order, which changes from run to run.
        let conversion = svg2pdf::ConversionOptions { embed_text: false, ..Default::default() };
        let pdf = sort_resources(&svg2pdf::to_pdf(&tree, conversion, page).map_err(failed)?);

        let zoom = PNG_DOTS_PER_INCH / options.dpi;
        let [width, height] =
            [tree.size().width(), tree.size().height()].map(|length| (length * zoom).round() as u32);
        let mut image =
            tiny_skia::Pixmap::new(width, height).ok_or_else(|| failed("the figure has no area"))?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(zoom, zoom), &mut image.as_mut());
        let png = image.encode_png().map_err(failed)?;
        Ok([("svg", svg.into_bytes()), ("pdf", pdf), ("png", png)]
            .map(|(kind, bytes)| (format!("{stem}.{kind}"), bytes))
            .into())
    }

    pub fn svg(&self) -> Result<String> {
        let size = (fine(PAGE), fine(self.height));
        let drawn = self.draw_marks(size)?.replacen(
            &format!(r#"width="{}" height="{}""#, size.0, size.1),
            &format!(
                r#"width="{}in" height="{}in" stroke-linejoin="round""#,
                PAGE / 100.0,
                self.height / 100.0
            ),
            1,
        );
        let mut labels = self.marks.iter().filter_map(|mark| match mark {
            Mark::Text { label, size, .. } => Some(markup::to_svg(label, size * FINE)),
            _ => None,
        });
        let around = format!("\n{PLACEHOLDER}\n");
        Ok(drawn.split(&around).map(|part| part.to_owned() + &labels.next().unwrap_or_default()).collect())
    }

    fn draw_marks(&self, size: (u32, u32)) -> Result<String> {
        let mut svg = String::new();
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        area.fill(&WHITE).map_err(failed)?;
        for mark in &self.marks {
            match mark {
                Mark::Line { points, pen } => {
                    let pieces = if let Stroke::Dashed(on, off) = pen.stroke {
                        dashes(points, on, off)
                    } else {
                        vec![points.clone()]
                    };
                    let style = pen.colour.stroke_width(fine(pen.width));
                    pieces.iter().try_for_each(|piece| area.draw(&PathElement::new(pixels(piece), style)))
                }
                Mark::Area { points, colour, opacity } => {
                    area.draw(&Polygon::new(pixels(points), colour.mix(*opacity)))
                }
                Mark::Text { at, size, align, colour, .. } => {
                    let (anchor, turn) = match align {
                        Align::Left => (HPos::Left, FontTransform::None),
                        Align::Centre => (HPos::Center, FontTransform::None),
                        Align::Right => (HPos::Right, FontTransform::None),
                        Align::Upright => (HPos::Center, FontTransform::Rotate270),
                    };
                    let font = ("DejaVu Sans, Verdana, sans-serif", size * FINE * PLOTTERS_EM)
                        .into_font()
                        .transform(turn);
                    area.draw(&Text::new(
                        PLACEHOLDER,
                        pixel(*at),
                        font.color(colour).pos(Pos::new(anchor, VPos::Center)),
                    ))
                }
            }
            .map_err(failed)?;
        }
        area.present().map_err(failed)?;
        drop(area);
        Ok(svg)
    }
}

/// svg2pdf lists the resources of translucent shapes in hash order too. Sorting those lines moves no object.
fn sort_resources(pdf: &[u8]) -> Vec<u8> {
    let is_resource = |line: &[u8]| {
        matches!(line.trim_ascii_start(), [b'/', b'x', b'o', ..] | [b'/', b'g', b's', ..])
            && line.ends_with(b" 0 R")
    };
    let mut lines: Vec<&[u8]> = pdf.split(|&byte| byte == b'\n').collect();
    lines.chunk_by_mut(|a, b| is_resource(a) && is_resource(b)).for_each(<[_]>::sort_unstable);
    lines.join(&b'\n')
}

/// Cuts a line into dashes of even length, however close its points are.
fn dashes(points: &[Point], on: f64, off: f64) -> Vec<Vec<Point>> {
    let (mut pieces, mut left) = (vec![Vec::from_iter(points.first().copied())], on);
    for pair in points.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let (length, mut walked) = ((to.0 - from.0).hypot(to.1 - from.1), 0.0);
        while walked + left < length {
            walked += left;
            let cut =
                (from.0 + (to.0 - from.0) * walked / length, from.1 + (to.1 - from.1) * walked / length);
            pieces.last_mut().into_iter().for_each(|piece| piece.push(cut));
            left = if pieces.len() % 2 == 1 { off } else { on };
            pieces.push(vec![cut]);
        }
        left -= length - walked;
        pieces.last_mut().into_iter().for_each(|piece| piece.push(to));
    }
    pieces.into_iter().step_by(2).collect()
}
