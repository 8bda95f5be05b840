//! The one theme. Lengths are in hundredths of an inch; the colours are Okabe and Ito's, and
//! viridis.

pub use plotters::style::RGBColor as Colour;

/// Frames and text.
pub const BLACK: Colour = Colour(0, 0, 0);
/// The page, and the rim that sets a mark off from a coloured ground.
pub const WHITE: Colour = Colour(255, 255, 255);
/// What is of second importance.
pub const GREY: Colour = Colour(110, 110, 110);
/// Where there is no value.
pub const PALE: Colour = Colour(232, 232, 232);
/// Okabe and Ito's blue.
pub const BLUE: Colour = Colour(0, 114, 178);
/// Their orange.
pub const ORANGE: Colour = Colour(230, 159, 0);
/// Their vermilion.
pub const RED: Colour = Colour(213, 94, 0);
/// Their bluish green.
pub const GREEN: Colour = Colour(0, 158, 115);
/// Their reddish purple.
pub const PURPLE: Colour = Colour(204, 121, 167);
/// The colours of several series, in order.
pub const SERIES: [Colour; 5] = [BLUE, ORANGE, GREEN, RED, PURPLE];

/// The text width of a journal page.
pub const PAGE: f64 = 700.0;
/// The font size of titles.
pub const LABEL: f64 = 12.0;
/// The font size of ticks, legends and notes.
pub const SMALL: f64 = 10.5;

pub(crate) const STEP_LABEL: &str = "step $n$";

/// The colour at this share of a colour bar.
pub fn viridis(share: f64) -> Colour {
    let colour = colorous::VIRIDIS.eval_continuous(share.clamp(0.0, 1.0));
    Colour(colour.r, colour.g, colour.b)
}

/// The colours of a quantity over a plane, in bands.
#[derive(Debug, Clone, Copy)]
pub enum Palette {
    /// From dark to bright.
    Viridis,
    /// From the white of the page to blue, for what is absent from most of the plane.
    Blues,
}

impl Palette {
    /// The number of its colours.
    pub(crate) const fn bands(self) -> usize {
        match self {
            Self::Viridis => 60,
            Self::Blues => 16,
        }
    }

    /// The colour of this band, counted from the lowest.
    pub(crate) fn band(self, band: usize) -> Colour {
        let share = (band as f64 + 0.5) / self.bands() as f64;
        match self {
            Self::Viridis => viridis(share),
            Self::Blues if band == 0 => WHITE,
            Self::Blues => {
                // The darkest blues would hide black marks.
                let colour = colorous::BLUES.eval_continuous(0.85 * share);
                Colour(colour.r, colour.g, colour.b)
            }
        }
    }

    /// The colour at this share of a colour bar.
    pub fn at(self, share: f64) -> Colour {
        let band = (share * self.bands() as f64) as usize;
        self.band(band.min(self.bands() - 1))
    }
}

/// The outline of a marker.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// A regular polygon with this many corners.
    Polygon(usize),
    /// A star with five points and a black edge.
    Star,
    /// A diagonal cross.
    Cross,
}

/// What a pen leaves behind.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stroke {
    /// A whole line.
    Solid,
    /// A broken line.
    Dashed {
        /// The length of a dash.
        dash: f64,
        /// The length of the gap after it.
        gap: f64,
    },
    /// A marker at each point, and no line.
    Marker(Shape),
}

/// How a series is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Pen {
    /// Its colour.
    pub colour: Colour,
    /// The width of a line, or the radius of a marker.
    pub width: f64,
    /// The kind of line or marker.
    pub stroke: Stroke,
}

impl Pen {
    /// A whole line.
    pub const fn solid(colour: Colour) -> Self {
        Self {
            colour,
            width: 1.6,
            stroke: Stroke::Solid,
        }
    }

    /// A line of dashes.
    pub const fn dashed(colour: Colour) -> Self {
        Self {
            stroke: Stroke::Dashed {
                dash: 6.0,
                gap: 3.5,
            },
            ..Self::solid(colour)
        }
    }

    /// A line of dots.
    pub const fn dotted(colour: Colour) -> Self {
        Self {
            stroke: Stroke::Dashed {
                dash: 1.8,
                gap: 2.4,
            },
            ..Self::solid(colour)
        }
    }

    /// Circles, diamonds, triangles and pentagons in turn, so that series differ without colour.
    pub const fn marker(colour: Colour, shape: usize) -> Self {
        Self {
            colour,
            width: 3.2,
            stroke: Stroke::Marker(Shape::Polygon([16, 4, 3, 5][shape % 4])),
        }
    }

    /// Stars, which no series has.
    pub const fn star(colour: Colour) -> Self {
        Self {
            stroke: Stroke::Marker(Shape::Star),
            ..Self::marker(colour, 0)
        }
    }

    /// Crosses, which no series has.
    pub const fn cross(colour: Colour) -> Self {
        Self {
            stroke: Stroke::Marker(Shape::Cross),
            ..Self::marker(colour, 0)
        }
    }

    /// The white pen that, drawn first, sets this one off from a coloured ground.
    pub const fn rim(self) -> Self {
        match self.stroke {
            Stroke::Marker(Shape::Cross) => Self::marker(WHITE, 0).width(1.6 * self.width),
            Stroke::Marker(_) => self.width(1.15 * self.width + 0.35).coloured(WHITE),
            Stroke::Solid | Stroke::Dashed { .. } => Self::solid(WHITE).width(self.width + 1.0),
        }
    }

    /// The same with another width.
    pub const fn width(self, width: f64) -> Self {
        Self { width, ..self }
    }

    /// The same in another colour.
    pub const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }
}
