//! Tells from a program's structure whether it is even about a point c: f(c − y) = f(c + y).
//!
//! It does no algebra, so it misses `(x-1)^2*(x+1)^2`.

use super::operation::{Binary, Graph, Operand, Operation, Unary};
use super::program::Program;

/// How a result depends on the sign of y.
#[derive(Clone, Copy, PartialEq)]
enum Parity {
    Constant(f64),
    Even,
    /// An odd function of y, plus this number.
    Odd(f64),
    Unknown,
}
use Parity::{Constant, Even, Odd, Unknown};

pub(super) fn is_even(program: &Program, centre: &[f64]) -> bool {
    let parity = program.interpret(|operation, slots| {
        let [a, b, c] = operation.operands().map(|operand| match operand {
            Operand::Constant(value) => Constant(value),
            Operand::Input { k, .. } => Odd(centre[k as usize]),
            Operand::Slot(slot) => slots[slot],
        });
        match operation {
            _ if [a, b, c]
                .iter()
                .all(|part| matches!(part, Constant(_) | Even)) =>
            {
                Even
            }
            Operation::Unary(function, _) if a == Odd(0.0) => of_odd(function),
            Operation::Binary(binary, ..) => of_two(binary, a, b),
            _ => Unknown,
        }
    });
    parity == Even
}

fn of_odd(function: Unary) -> Parity {
    match function {
        Unary::Abs | Unary::Cos => Even,
        Unary::WholePower(n) if n % 2 == 0 => Even,
        Unary::WholePower(_) | Unary::Sin => Odd(0.0),
        Unary::Scalar(_, Graph::Even) => Even,
        Unary::Scalar(_, Graph::Odd | Graph::Steps | Graph::Tangent) => Odd(0.0),
        _ => Unknown,
    }
}

fn of_two(binary: Binary, left: Parity, right: Parity) -> Parity {
    use Binary::{Add, Divide, Multiply, Subtract};
    match (binary, left, right) {
        (Add, Odd(a) | Constant(a), Odd(b) | Constant(b)) => Odd(a + b),
        (Subtract, Odd(a) | Constant(a), Odd(b) | Constant(b)) => Odd(a - b),
        (Multiply, Odd(a), Constant(b)) | (Multiply, Constant(a), Odd(b)) => Odd(a * b),
        (Divide, Odd(a), Constant(b)) => Odd(a / b),
        (Multiply | Divide, Odd(0.0), Odd(0.0)) => Even,
        (Multiply | Divide, Odd(0.0), Even) | (Multiply | Divide, Even | Constant(_), Odd(0.0)) => {
            Odd(0.0)
        }
        _ => Unknown,
    }
}
