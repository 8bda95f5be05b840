//! Arithmetic on intervals. A result holds every value that the operation gives on its operands,
//! both exactly and as it is rounded. Values that are NaN are left out.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::{Add, Div, Mul, Sub};

/// The relative error of an elementary function, be it ours or that of `libm`.
const FUNCTION_ERROR: f64 = 4.0 * f64::EPSILON;

/// The numbers from `low` to `high`. It is empty if `low` is the larger.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    /// The lower end.
    pub low: f64,
    /// The upper end.
    pub high: f64,
}

impl Interval {
    /// Every number.
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub(super) const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);

    /// The interval with these ends.
    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// The least interval that holds those of the `numbers` that are not NaN.
    pub(crate) fn of(numbers: impl IntoIterator<Item = f64>) -> Self {
        let with = |all: Self, x: f64| all.hull(Self::new(x, x));
        numbers.into_iter().fold(Self::EMPTY, with)
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub(super) fn is_empty(self) -> bool {
        self.low > self.high
    }

    /// Whether `x` lies in it.
    pub fn contains(self, x: f64) -> bool {
        self.low <= x && x <= self.high
    }

    /// The number in it that is nearest to `x`.
    pub(crate) fn nearest(self, x: f64) -> f64 {
        x.clamp(self.low, self.high)
    }

    pub(super) fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    pub(crate) fn width(self) -> f64 {
        (self.high - self.low).max(0.0)
    }

    /// Each end moves outward by this `share` of itself. A lower end that has overflowed stands for a
    /// number, whose logarithm is far from ∞.
    pub(crate) fn widened(self, share: f64) -> Self {
        let moved = |end: f64, side: f64| end * (1.0 + side * end.signum() * share);
        Self::new(moved(self.low, -1.0).min(f64::MAX), moved(self.high, 1.0))
    }

    pub(crate) fn abs(self) -> Self {
        let zero = self.contains(0.0).then_some(0.0);
        Self::of([self.low.abs(), self.high.abs()].into_iter().chain(zero))
    }

    /// Its image under a `function` that turns, and whose domain ends, only at −1, 0 or 1.
    pub(super) fn image(self, function: impl Fn(f64) -> f64) -> Self {
        let inner = [-1.0, 0.0, 1.0].into_iter().filter(|&x| self.contains(x));
        Self::of(inner.chain([self.low, self.high]).map(function)).widened(FUNCTION_ERROR)
    }

    pub(super) fn power(self, exponent: f64) -> Self {
        if exponent < 0.0 {
            return Self::of([1.0]) / self.power(-exponent);
        }
        // A whole power is a product, which is rounded once for each factor.
        let products = exponent.min(16.0) * f64::EPSILON;
        self.image(|x| libm::pow(x, exponent)).widened(products)
    }

    /// Whether it may hold `phase` plus a multiple of `period`.
    fn meets(self, phase: f64, period: f64) -> bool {
        let turns = (self - Self::of([phase])) / Self::of([period]);
        turns.low.ceil() <= turns.high
    }

    pub(super) fn meets_pole_of_tan(self) -> bool {
        self.meets(FRAC_PI_2, PI)
    }

    /// Its image under sin or cos, which is the `function` with a crest at `crest`.
    pub(super) fn wave(self, function: fn(f64) -> f64, crest: f64) -> Self {
        let crests = [(crest, 1.0), (crest + PI, -1.0)].into_iter();
        let met = crests.filter_map(|(phase, value)| self.meets(phase, TAU).then_some(value));
        let values = Self::of(met.chain([self.low, self.high].map(function)));
        let error = FUNCTION_ERROR * (self.abs().high + values.abs().high).min(1.0);
        values + Self::new(-error, error)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        // Where ∞ − ∞ is NaN, the end becomes infinite.
        let low = (self.low + other.low).max(f64::NEG_INFINITY);
        Self::new(low, (self.high + other.high).min(f64::INFINITY)).widened(f64::EPSILON)
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self::new(-other.high, -other.low)
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let times = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let [low, high] =
            [self.low, self.high].map(|a| [times(a, other.low), times(a, other.high)]);
        Self::of(low.into_iter().chain(high)).widened(f64::EPSILON)
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.contains(0.0) {
            return Self::ALL;
        }
        let inverse = Self::new(other.high.recip(), other.low.recip());
        self.mul(inverse.widened(f64::EPSILON))
    }
}
