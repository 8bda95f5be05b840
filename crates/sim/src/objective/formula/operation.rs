//! What one instruction of a program does to a row, on the vector path.

use crate::vector::{Pack, Vector, math};
use fearless_simd::prelude::*;

#[derive(Debug, Clone, Copy)]
pub(super) enum Unary {
    Copy,
    Not,
    Abs,
    Floor,
    Ceil,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    WholePower(i32),
    /// A function without vector code.
    Scalar(fn(f64) -> f64, Graph),
}

/// What such a function looks like, for its enclosure and its parity.
#[derive(Debug, Clone, Copy)]
pub(super) enum Graph {
    /// Smooth, with no symmetry.
    Plain,
    /// Smooth and even.
    Even,
    /// Smooth and odd.
    Odd,
    /// Odd, and constant between its jumps upwards.
    Steps,
    /// Odd, with poles at π/2 plus the multiples of π.
    Tangent,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    /// 1 if the relation holds, and else 0.
    Compare(Relation),
    /// The right side counts only where the left does not decide, and may be NaN elsewhere.
    And,
    Or,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Relation {
    Below,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Above,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Operand {
    Constant(f64),
    /// Coordinate `k` of one of the program's inputs.
    Input {
        input: u32,
        k: u32,
    },
    /// The row that an earlier instruction wrote.
    Slot(usize),
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Operation {
    Unary(Unary, Operand),
    Binary(Binary, Operand, Operand),
    /// The second operand where the first is not 0, and else the third.
    Choice(Operand, Operand, Operand),
}

/// The values of a variable, coordinate by coordinate.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    /// Each particle has its own. The rows begin this many packs apart.
    Rows(&'a [Pack], usize),
    /// All particles share them.
    Shared(&'a [f64]),
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Constant(f64),
    Row(&'a [Pack]),
}

impl Operand {
    pub fn input(input: usize, k: usize) -> Self {
        Self::Input {
            input: input as u32,
            k: k as u32,
        }
    }

    /// The slot that it reads, if it reads one.
    pub fn slot(self) -> Option<usize> {
        match self {
            Self::Slot(slot) => Some(slot),
            _ => None,
        }
    }

    /// Whether it holds as a condition, if that is known before the program runs.
    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Constant(value) if !value.is_nan() => Some(value != 0.0),
            _ => None,
        }
    }

    #[inline(always)]
    fn source<'a>(
        self,
        inputs: &[Input<'a>],
        slots: &'a [&mut [Pack]],
        width: usize,
    ) -> Source<'a> {
        match self {
            Self::Constant(value) => Source::Constant(value),
            Self::Input { input, k } => match inputs[input as usize] {
                Input::Rows(packs, stride) => Source::Row(&packs[k as usize * stride..][..width]),
                Input::Shared(numbers) => Source::Constant(numbers[k as usize]),
            },
            Self::Slot(slot) => Source::Row(&slots[slot][..width]),
        }
    }
}

impl Source<'_> {
    #[inline(always)]
    fn get<S: Simd>(self, simd: S, j: usize) -> Vector<S> {
        match self {
            Self::Constant(value) => Vector::splat(simd, value),
            Self::Row(row) => row[j].get(simd),
        }
    }
}

impl Operation {
    /// Its cost for one point, in steps of one coordinate. A power or a function without vector code
    /// makes a step about 14 times as long as a product does.
    pub fn work(self) -> f64 {
        match self {
            Self::Binary(Binary::Power, ..) | Self::Unary(Unary::Scalar(..), _) => 14.0,
            Self::Unary(Unary::Sqrt | Unary::Exp | Unary::Ln | Unary::Sin | Unary::Cos, _) => 0.4,
            _ => 1.0 / 16.0,
        }
    }

    /// The operands, with the last repeated if there are fewer than three.
    pub fn operands(self) -> [Operand; 3] {
        match self {
            Self::Unary(_, x) => [x; 3],
            Self::Binary(_, x, y) => [x, y, y],
            Self::Choice(x, y, z) => [x, y, z],
        }
    }

    /// The same operation on other [`operands`](Self::operands).
    pub fn on(self, [x, y, z]: [Operand; 3]) -> Self {
        match self {
            Self::Unary(function, _) => Self::Unary(function, x),
            Self::Binary(binary, ..) => Self::Binary(binary, x, y),
            Self::Choice(..) => Self::Choice(x, y, z),
        }
    }

    #[inline(always)]
    pub fn apply<S: Simd>(
        self,
        simd: S,
        inputs: &[Input<'_>],
        slots: &[&mut [Pack]],
        out: &mut [Pack],
    ) {
        // One loop for each operation, so that the choice is made once per row.
        macro_rules! each {
            ($($operand:ident),+ => $result:expr) => {{
                $(let $operand = $operand.source(inputs, slots, out.len());)+
                for (j, out) in out.iter_mut().enumerate() {
                    $(let $operand = $operand.get(simd, j);)+
                    out.set($result);
                }
            }};
        }
        // Arithmetic is so cheap that asking for each pack whether an operand is a constant would
        // take as long. So it has a loop for each case.
        macro_rules! arithmetic {
            ($x:ident $operator:tt $y:ident) => {
                match [$x.source(inputs, slots, out.len()), $y.source(inputs, slots, out.len())] {
                    [Source::Row(xs), Source::Row(ys)] => {
                        for (out, (x, y)) in out.iter_mut().zip(xs.iter().zip(ys)) {
                            out.set(x.get(simd) $operator y.get(simd));
                        }
                    }
                    [Source::Row(xs), Source::Constant(y)] => {
                        for (out, x) in out.iter_mut().zip(xs) {
                            out.set(x.get(simd) $operator y);
                        }
                    }
                    [Source::Constant(x), Source::Row(ys)] => {
                        for (out, y) in out.iter_mut().zip(ys) {
                            out.set(Vector::splat(simd, x) $operator y.get(simd));
                        }
                    }
                    [Source::Constant(x), Source::Constant(y)] => out.fill(Pack::splat(x $operator y)),
                }
            };
        }
        let zero = Vector::splat(simd, 0.0);
        let one = Vector::splat(simd, 1.0);
        match self {
            Self::Unary(Unary::Copy, x) => each!(x => x),
            Self::Unary(Unary::Not, x) => each!(x => choose(x, zero, one)),
            Self::Unary(Unary::Abs, x) => each!(x => x.abs()),
            Self::Unary(Unary::Floor, x) => each!(x => x.floor()),
            Self::Unary(Unary::Ceil, x) => each!(x => x.ceil()),
            Self::Unary(Unary::Sqrt, x) => each!(x => x.sqrt()),
            Self::Unary(Unary::Exp, x) => each!(x => math::exp(x)),
            Self::Unary(Unary::Ln, x) => each!(x => math::ln(x)),
            Self::Unary(Unary::Sin, x) => each!(x => math::sin(x)),
            Self::Unary(Unary::Cos, x) => each!(x => math::cos(x)),
            Self::Unary(Unary::WholePower(n), x) => each!(x => whole_power(x, n)),
            Self::Unary(Unary::Scalar(function, _), x) => each!(x => math::by_lane(x, function)),
            Self::Binary(Binary::Add, x, y) => arithmetic!(x + y),
            Self::Binary(Binary::Subtract, x, y) => arithmetic!(x - y),
            Self::Binary(Binary::Multiply, x, y) => arithmetic!(x * y),
            Self::Binary(Binary::Divide, x, y) => arithmetic!(x / y),
            Self::Binary(Binary::Power, x, y) => {
                each!(x, y => Vector::from_fn(simd, |i| libm::pow(x[i], y[i])))
            }
            Self::Binary(Binary::Min, x, y) => {
                each!(x, y => (x.simd_lt(y) | x.is_nan()).select(x, y))
            }
            Self::Binary(Binary::Max, x, y) => {
                each!(x, y => (x.simd_gt(y) | x.is_nan()).select(x, y))
            }
            Self::Binary(Binary::Compare(relation), x, y) => each!(x, y => compare(relation, x, y)),
            Self::Binary(Binary::And, x, y) => each!(x, y => choose(x, choose(y, one, zero), zero)),
            Self::Binary(Binary::Or, x, y) => each!(x, y => choose(x, one, choose(y, one, zero))),
            Self::Choice(c, x, y) => each!(c, x, y => choose(c, x, y)),
        }
    }
}

/// A `condition` that is NaN gives NaN.
#[inline(always)]
fn choose<S: Simd>(condition: Vector<S>, then: Vector<S>, otherwise: Vector<S>) -> Vector<S> {
    let chosen = condition.simd_eq(0.0).select(otherwise, then);
    condition.is_nan().select(condition, chosen)
}

/// A NaN stays one, so that it is counted and not hidden.
#[inline(always)]
fn compare<S: Simd>(relation: Relation, x: Vector<S>, y: Vector<S>) -> Vector<S> {
    let holds = match relation {
        Relation::Below => x.simd_lt(y),
        Relation::AtMost => x.simd_le(y),
        Relation::Equal => x.simd_eq(y),
        Relation::Unequal => !x.simd_eq(y),
        Relation::AtLeast => x.simd_ge(y),
        Relation::Above => x.simd_gt(y),
    };
    let answer = holds.select(Vector::splat(x.simd, 1.0), Vector::splat(x.simd, 0.0));
    (x.is_nan() | y.is_nan()).select(x + y, answer)
}

#[inline(always)]
fn whole_power<S: Simd>(x: Vector<S>, n: i32) -> Vector<S> {
    let mut power = Vector::splat(x.simd, 1.0);
    for _ in 0..n.abs() {
        power *= x;
    }
    if n < 0 { power.recip() } else { power }
}
