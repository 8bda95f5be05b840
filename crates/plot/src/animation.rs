//! An animation as a GIF: frames that are drawn over one backdrop.
//!
//! All frames share one table of colours, so nothing flickers. Each holds only the pixels that
//! changed.

use crate::{Canvas, Error, Rect, failed, render};
use resvg::tiny_skia::Pixmap;
use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

const DOTS_PER_INCH: f32 = 150.0;
/// The last of a GIF's 256 places stands for a pixel that stays as it was.
const UNCHANGED: u8 = u8::MAX;

type Rgb = [u8; 3];

/// A GIF that plays in a loop, while it is being written.
pub struct Animation {
    page: Rect,
    backdrop: Pixmap,
    table: ColourTable,
    /// The last frame.
    shown: Option<Pixmap>,
    encoder: gif::Encoder<Vec<u8>>,
}

/// One picture of an [`Animation`].
pub struct Frame(Pixmap);

impl Animation {
    /// The frames get their colours from this `backdrop`, so it needs their legend and colour bars.
    pub fn new(backdrop: &Canvas) -> Result<Self, Error> {
        let image = render::raster(&render::parse(&backdrop.svg()?)?, DOTS_PER_INCH)?;
        let table = ColourTable::of(&image);
        let width = image.width().try_into().map_err(failed)?;
        let height = image.height().try_into().map_err(failed)?;
        let mut colours = table.colours.clone();
        colours.resize(usize::from(UNCHANGED) + 1, Rgb::default());
        let mut encoder =
            gif::Encoder::new(Vec::new(), width, height, colours.as_flattened()).map_err(failed)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(failed)?;
        Ok(Self {
            page: backdrop.page(),
            backdrop: image,
            table,
            shown: None,
            encoder,
        })
    }

    /// The backdrop with these `marks` on it. Several frames can be rendered side by side.
    pub fn render(&self, marks: &Canvas) -> Result<Frame, Error> {
        let tree = render::parse(&marks.svg_on(self.page, "none")?)?;
        let mut image = self.backdrop.clone();
        render::paint(&tree, DOTS_PER_INCH, &mut image);
        Ok(Frame(image))
    }

    /// Shows a frame next, for this many hundredths of a second.
    pub fn add(&mut self, Frame(image): Frame, hundredths: u16) -> Result<(), Error> {
        let mut before = self.shown.iter().flat_map(render::colours);
        let place = |colour: Rgb| {
            if before.next() == Some(colour) {
                UNCHANGED
            } else {
                self.table.nearest(colour)
            }
        };
        let frame = gif::Frame {
            delay: hundredths,
            transparent: self.shown.is_some().then_some(UNCHANGED),
            width: image.width() as u16,
            height: image.height() as u16,
            buffer: Cow::Owned(render::colours(&image).map(place).collect()),
            ..gif::Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(failed)?;
        drop(before);
        self.shown = Some(image);
        Ok(())
    }

    /// The file. It has the same bytes on every run.
    pub fn finish(self) -> Result<Vec<u8>, Error> {
        self.encoder.into_inner().map_err(failed)
    }
}

/// The commonest colours of an image.
struct ColourTable {
    colours: Vec<Rgb>,
    /// The place of the nearest of them, for each colour that has been asked for.
    known: BTreeMap<Rgb, u8>,
}

impl ColourTable {
    fn of(image: &Pixmap) -> Self {
        let mut counts: BTreeMap<Rgb, usize> = BTreeMap::new();
        for colour in render::colours(image) {
            *counts.entry(colour).or_default() += 1;
        }
        let mut colours: Vec<Rgb> = counts.keys().copied().collect();
        colours.sort_by_key(|colour| Reverse(counts[colour]));
        colours.truncate(UNCHANGED.into());
        Self {
            colours,
            known: BTreeMap::new(),
        }
    }

    fn nearest(&mut self, colour: Rgb) -> u8 {
        let square_distance = |other: &Rgb| -> u32 {
            let gaps = other.iter().zip(colour).map(|(a, b)| a.abs_diff(b));
            gaps.map(|gap| u32::from(gap).pow(2)).sum()
        };
        let search = || {
            let places = self.colours.iter().zip(0..UNCHANGED);
            let best = places.min_by_key(|(other, _)| square_distance(other));
            best.map_or(0, |(_, place)| place)
        };
        *self.known.entry(colour).or_insert_with(search)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theme::{BLUE, Colour, RED, WHITE};

    /// Plays the GIF as a viewer does, and reads one pixel of each frame.
    fn colours_at(gif: &[u8], (x, y): (usize, usize)) -> Vec<Colour> {
        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        let mut decoder = options.read_info(gif).unwrap();
        let mut seen: Vec<Colour> = Vec::new();
        while let Some(frame) = decoder.read_next_frame().unwrap() {
            assert_eq!(frame.dispose, gif::DisposalMethod::Keep);
            let (pixels, _) = frame.buffer.as_chunks::<4>();
            seen.push(match pixels[y * usize::from(frame.width) + x] {
                [.., 0] => *seen.last().unwrap(),
                [red, green, blue, _] => Colour(red, green, blue),
            });
        }
        seen
    }

    #[test]
    fn a_mark_moves_over_the_backdrop_and_leaves_nothing_behind() {
        let square = |canvas: &mut Canvas, left: f64, colour: Colour| {
            canvas.fill(Rect::new(left, 0.0, 10.0, 10.0).outline(), colour, 1.0);
        };
        let mut backdrop = Canvas::new(10.0);
        square(&mut backdrop, 0.0, BLUE);
        square(&mut backdrop, 90.0, RED);
        let mut animation = Animation::new(&backdrop).unwrap();
        for left in [0.0, 0.0, 20.0, 40.0] {
            let mut marks = Canvas::new(10.0);
            square(&mut marks, left, RED);
            let frame = animation.render(&marks).unwrap();
            animation.add(frame, 10).unwrap();
        }
        let gif = animation.finish().unwrap();
        assert_eq!(colours_at(&gif, (7, 7)), [RED, RED, BLUE, BLUE]);
        assert_eq!(colours_at(&gif, (37, 7)), [WHITE, WHITE, RED, WHITE]);
    }
}
