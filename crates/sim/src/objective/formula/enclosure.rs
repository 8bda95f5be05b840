//! Runs a program on a box, and bounds both its values and, by the chain rule, its slopes.

use super::interval::Interval;
use super::listing::constant;
use super::operation::{Binary, Graph, Operand, Operation, Relation, Unary};
use super::program::Program;
use std::f64::consts::FRAC_PI_2;

const ZERO: Interval = Interval::new(0.0, 0.0);
const ONE: Interval = Interval::new(1.0, 1.0);

/// What a formula can do on a box.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Enclosure {
    /// It holds every value that is not NaN.
    pub values: Interval,
    /// It holds the slope of every chord. Across a jump that is any number.
    pub slopes: Interval,
    /// Whether a function may leave its domain.
    pub has_gaps: bool,
}

/// The `program` on the box with these `sides`. A coordinate that has none may be any number.
pub(super) fn enclose(program: &Program, sides: &[Interval]) -> Enclosure {
    program.interpret(|operation, slots| {
        let read = |operand| match operand {
            Operand::Constant(value) => Enclosure::steps(Interval::of([value])),
            Operand::Input { k, .. } => {
                Enclosure::new(*sides.get(k as usize).unwrap_or(&Interval::ALL), ONE)
            }
            Operand::Slot(slot) => slots[slot],
        };
        let [a, b, c] = operation.operands();
        let (a, b, c) = (read(a), read(b), read(c));
        // A piece of a step function is one number, which stays exact.
        let fixed = |part: Enclosure| {
            let is_fixed = part.slopes == ZERO && part.values.low == part.values.high;
            (is_fixed && !part.has_gaps).then_some(Operand::Constant(part.values.low))
        };
        if let (Some(a), Some(b), Some(c)) = (fixed(a), fixed(b), fixed(c)) {
            return Enclosure::steps(Interval::of(constant(operation.on([a, b, c]))));
        }
        match operation {
            Operation::Unary(function, _) => a.unary(function),
            Operation::Binary(Binary::Multiply, left, right) if left == right => {
                a.unary(Unary::WholePower(2))
            }
            Operation::Binary(binary, ..) => a.binary(binary, b),
            Operation::Choice(..) => a.choose(b, c),
        }
    })
}

impl Enclosure {
    fn new(values: Interval, slopes: Interval) -> Self {
        Self {
            values,
            slopes,
            has_gaps: values.is_empty(),
        }
    }

    /// A function that is constant but for its jumps.
    fn steps(values: Interval) -> Self {
        let jumps = values.low < values.high;
        Self::new(values, if jumps { Interval::ALL } else { ZERO })
    }

    fn with_gaps(mut self, has_gaps: bool) -> Self {
        self.has_gaps |= has_gaps;
        self
    }

    /// `then` where it is not 0, and else `otherwise`.
    fn choose(self, then: Self, otherwise: Self) -> Self {
        let chosen = match self.values {
            values if values.is_empty() => self,
            ZERO => otherwise,
            values if !values.contains(0.0) => then,
            _ => Self::new(then.values.hull(otherwise.values), Interval::ALL)
                .with_gaps(then.has_gaps || otherwise.has_gaps),
        };
        chosen.with_gaps(self.has_gaps)
    }

    fn unary(self, function: Unary) -> Self {
        let x = self.values;
        let chain = |values, derivative| Self::new(values, derivative * self.slopes);
        let rounded = |round: fn(f64) -> f64| Self::steps(Interval::of([x.low, x.high].map(round)));
        let (sin, cos) = (|| x.wave(libm::sin, FRAC_PI_2), || x.wave(libm::cos, 0.0));
        let result = match function {
            Unary::WholePower(0) => return Self::steps(ONE),
            _ if x.is_empty() => self,
            Unary::Copy => self,
            Unary::Not => self.choose(Self::steps(ZERO), Self::steps(ONE)),
            Unary::Abs => chain(x.abs(), Interval::of([x.low, x.high].map(f64::signum))),
            Unary::Floor => rounded(f64::floor),
            Unary::Ceil => rounded(f64::ceil),
            Unary::Sqrt => {
                let root = x.image(f64::sqrt);
                chain(root, ONE / (root + root)).with_gaps(x.low < 0.0)
            }
            Unary::Exp => {
                // Underflow stands for a number that is not 0.
                let Interval { low, high } = x.image(libm::exp);
                let low = (low - f64::MIN_POSITIVE).max(0.0);
                let values = Interval::new(low, high + f64::MIN_POSITIVE);
                chain(values, values)
            }
            Unary::Ln => chain(x.image(libm::log), ONE / x).with_gaps(x.low < 0.0),
            Unary::Sin => chain(sin(), cos()),
            Unary::Cos => chain(cos(), ZERO - sin()),
            Unary::WholePower(n) => self.power(n.into()),
            Unary::Scalar(f, Graph::Steps) => rounded(f),
            Unary::Scalar(_, Graph::Tangent) if x.meets_pole_of_tan() => Self::steps(Interval::ALL),
            Unary::Scalar(f, _) => {
                let has_gaps = f(x.low).is_nan() || f(x.high).is_nan();
                chain(x.image(f), derivative(f, x)).with_gaps(has_gaps)
            }
        };
        result.with_gaps(self.has_gaps)
    }

    fn power(self, exponent: f64) -> Self {
        let x = self.values;
        let derivative = Interval::of([exponent]) * x.power(exponent - 1.0);
        Self::new(x.power(exponent), derivative * self.slopes)
            .with_gaps(x.low < 0.0 && exponent.fract() != 0.0)
    }

    fn binary(self, binary: Binary, other: Self) -> Self {
        let (x, y, dx, dy) = (self.values, other.values, self.slopes, other.slopes);
        let [no, yes] = [ZERO, ONE].map(Self::steps);
        let result = match binary {
            Binary::And => return self.choose(other.choose(yes, no), no),
            Binary::Or => return self.choose(yes, other.choose(yes, no)),
            // Even NaN to the power 0 is 1, and so is 1 to the power NaN.
            Binary::Power if self.has_gaps && y.contains(0.0) || other.has_gaps => {
                Self::steps(Interval::ALL)
            }
            _ if x.is_empty() || y.is_empty() => Self::steps(Interval::EMPTY),
            Binary::Add => Self::new(x + y, dx + dy),
            Binary::Subtract => Self::new(x - y, dx - dy),
            Binary::Multiply => Self::new(x * y, dx * y + x * dy),
            Binary::Divide => Self::new(x / y, (dx - x / y * dy) / y),
            Binary::Power if y.low == y.high && y.low.is_finite() && dy == ZERO => {
                self.power(y.low)
            }
            Binary::Power if x.low > 0.0 => {
                let exponent = self.unary(Unary::Ln).binary(Binary::Multiply, other);
                exponent.unary(Unary::Exp)
            }
            Binary::Power => Self::steps(Interval::ALL).with_gaps(true),
            Binary::Min if x.high < y.low => self,
            Binary::Min if y.high < x.low => other,
            Binary::Min => Self::new(
                Interval::new(x.low.min(y.low), x.high.min(y.high)),
                dx.hull(dy),
            ),
            Binary::Max if x.low > y.high => self,
            Binary::Max if y.low > x.high => other,
            Binary::Max => Self::new(
                Interval::new(x.low.max(y.low), x.high.max(y.high)),
                dx.hull(dy),
            ),
            Binary::Compare(relation) => Self::steps(answers(relation, x, y)),
        };
        result.with_gaps(self.has_gaps || other.has_gaps)
    }
}

/// The answers, 0 and 1, that a comparison may give.
fn answers(relation: Relation, x: Interval, y: Interval) -> Interval {
    let may_be = [
        x.low < y.high,
        x.low <= y.high && y.low <= x.high,
        x.high > y.low,
    ];
    let when_below_equal_above = match relation {
        Relation::Below => [1.0, 0.0, 0.0],
        Relation::AtMost => [1.0, 1.0, 0.0],
        Relation::Equal => [0.0, 1.0, 0.0],
        Relation::Unequal => [1.0, 0.0, 1.0],
        Relation::AtLeast => [0.0, 1.0, 1.0],
        Relation::Above => [0.0, 0.0, 1.0],
    };
    let cases = may_be.into_iter().zip(when_below_equal_above);
    Interval::of(cases.filter_map(|(may_be, answer)| may_be.then_some(answer)))
}

/// The derivative of `f` on `x`. Between its zeros and poles and on either side of 0, each function
/// without vector code is convex or concave. There it lies between the chords to the left and right.
fn derivative(f: fn(f64) -> f64, x: Interval) -> Interval {
    let around = Interval::new(x.low - x.width(), x.high + x.width());
    let places = [around.low, x.low, x.high, around.high].map(|place| Interval::of([place]));
    let [a, b, c, d] = places.map(|place| place.image(f));
    let values = a.hull(b).hull(c).hull(d);
    let is_defined = !a.is_empty() && !d.is_empty();
    if around.contains(0.0) || values.contains(0.0) || !is_defined {
        return Interval::ALL;
    }
    ((b - a) / (places[1] - places[0])).hull((d - c) / (places[3] - places[2]))
}
