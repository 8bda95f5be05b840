//! From a canvas to SVG, with plotters.

use crate::canvas::{Image, Mark, Text};
use crate::theme::{Pen, Stroke};
use crate::{Align, Canvas, Error, Point, Rect, failed, markup, render};
use base64::prelude::{BASE64_STANDARD, Engine};
use plotters::coord::Shift;
use plotters::element::{self, PathElement, Polygon};
use plotters::prelude::{Color, DrawingArea, IntoDrawingArea, IntoFont, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// plotters rounds to whole units, so it draws this many times larger.
const FINE: f64 = 20.0;
/// plotters divides a font size by this.
const PLOTTERS_EM: f64 = 1.24;
/// Stands for a label or an image while plotters, which would escape it, writes the document.
const PLACEHOLDER: &str = "@";
const FONTS: &str = "DejaVu Sans, Verdana, sans-serif";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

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
    /// The figure as an SVG document.
    pub fn svg(&self) -> Result<String, Error> {
        self.svg_on(self.page(), "white")
    }

    /// The same on this `page`, whose `background` is a colour or "none".
    pub(crate) fn svg_on(&self, page: Rect, background: &str) -> Result<String, Error> {
        let drawn = self.draw_marks(page)?;
        let body = drawn.split_once('\n').map_or("", |(_, body)| body);
        let mut contents = Vec::new();
        for mark in &self.marks {
            match mark {
                Mark::Text(text) => contents.push(label_element(text)),
                Mark::Image(image) => contents.push(image_element(image)?),
                Mark::Line { .. } | Mark::Area { .. } => {}
            }
        }
        let mut svg = opening(page, background);
        for (index, part) in body.split(&format!(">\n{PLACEHOLDER}\n")).enumerate() {
            svg += part;
            if let Some(content) = contents.get(index) {
                svg += content;
            }
        }
        Ok(svg)
    }

    fn draw_marks(&self, page: Rect) -> Result<String, Error> {
        let mut svg = String::new();
        // plotters moves points onto the border of its page, so the page reaches past any mark.
        let size = (2 * fine(page.width), 2 * fine(page.height));
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        for mark in &self.marks {
            draw_mark(&area, mark)?;
        }
        area.present().map_err(failed)?;
        drop(area);
        Ok(svg)
    }
}

/// The root element's tag and the background, in place of plotters' first line.
fn opening(page: Rect, background: &str) -> String {
    let (left, top) = pixel((page.left, page.top));
    let width = fine(page.width);
    let height = fine(page.height);
    // Without xml:space, librsvg drops the spaces at the ends of a label's spans.
    format!(
        "<svg width=\"{}in\" height=\"{}in\" viewBox=\"{left} {top} {width} {height}\" \
         stroke-linejoin=\"round\" xml:space=\"preserve\" xmlns=\"http://www.w3.org/2000/svg\" \
         xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n\
         <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"{background}\"/>\n",
        page.width / 100.0,
        page.height / 100.0,
    )
}

/// The end of a label's opening tag, and its text.
fn label_element(text: &Text) -> String {
    let content = markup::to_svg(&text.label, text.size * FINE);
    if !matches!(text.align, Align::Upright) {
        return format!(">{content}");
    }
    // A quarter turn about the label's place. `rotate` would ask the system for a cosine, whose
    // last bits would then be in the PDF. plotters has moved that place onto the page.
    let (x, y) = pixel((text.at.0.max(0.0), text.at.1));
    format!(
        " transform=\"matrix(0 -1 1 0 {} {})\">{content}",
        x - y,
        x + y
    )
}

/// An image stands between the two halves of an empty label.
fn image_element(image: &Image) -> Result<String, Error> {
    let (x, y) = pixel((image.rect.left, image.rect.top));
    let width = fine(image.rect.width);
    let height = fine(image.rect.height);
    let png = BASE64_STANDARD.encode(render::png(&image.colours, image.columns)?);
    Ok(format!(
        "></text><image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
         preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\" \
         xlink:href=\"data:image/png;base64,{png}\"/><text>"
    ))
}

fn draw_mark(area: &Area<'_>, mark: &Mark) -> Result<(), Error> {
    match mark {
        Mark::Line { points, pen } => draw_line(area, points, *pen),
        Mark::Area {
            points,
            colour,
            opacity,
        } => {
            let polygon = Polygon::new(pixels(points), colour.mix(*opacity));
            area.draw(&polygon).map_err(failed)
        }
        Mark::Text(text) => draw_placeholder(area, text),
        Mark::Image(_) => {
            let placeholder = element::Text::new(PLACEHOLDER, (0, 0), ("DejaVu Sans", 1));
            area.draw(&placeholder).map_err(failed)
        }
    }
}

fn draw_line(area: &Area<'_>, points: &[Point], pen: Pen) -> Result<(), Error> {
    let pieces = match pen.stroke {
        Stroke::Dashed { dash, gap } => dashes(points, dash, gap),
        Stroke::Solid | Stroke::Marker(_) => vec![points.to_vec()],
    };
    let style = pen.colour.stroke_width(fine(pen.width));
    for piece in pieces {
        area.draw(&PathElement::new(pixels(&piece), style))
            .map_err(failed)?;
    }
    Ok(())
}

/// The placeholder of `text`, in its place and style.
fn draw_placeholder(area: &Area<'_>, text: &Text) -> Result<(), Error> {
    let anchor = match text.align {
        Align::Left => HPos::Left,
        Align::Centre | Align::Upright => HPos::Center,
        Align::Right => HPos::Right,
    };
    let font = (FONTS, text.size * FINE * PLOTTERS_EM).into_font();
    let style = font.color(&text.colour).pos(Pos::new(anchor, VPos::Center));
    area.draw(&element::Text::new(PLACEHOLDER, pixel(text.at), style))
        .map_err(failed)
}

/// Cuts a line into dashes of even length, however close its points are.
fn dashes(points: &[Point], dash: f64, gap: f64) -> Vec<Vec<Point>> {
    // Dashes and gaps take turns.
    let mut pieces = Vec::new();
    let mut piece: Vec<Point> = points.iter().copied().take(1).collect();
    let mut remaining = dash;
    for (&(x0, y0), &(x1, y1)) in points.iter().zip(points.iter().skip(1)) {
        let length = libm::hypot(x1 - x0, y1 - y0);
        let mut walked = 0.0;
        while walked + remaining < length {
            walked += remaining;
            let cut = (
                x0 + (x1 - x0) * walked / length,
                y0 + (y1 - y0) * walked / length,
            );
            piece.push(cut);
            pieces.push(piece);
            piece = vec![cut];
            remaining = if pieces.len() % 2 == 1 { gap } else { dash };
        }
        remaining -= length - walked;
        piece.push((x1, y1));
    }
    pieces.push(piece);
    pieces.into_iter().step_by(2).collect()
}
