//! Tells whether a formula is a sum over single coordinates, Σₖ gₖ(xₖ), and which of its terms are
//! the same function.
//!
//! It reads the program and does no algebra, so `log(prod(x))` and `norm(x)^2` are not recognised.

use super::operation::{Binary, Operand, Operation, Unary};
use super::program::Program;
use std::collections::HashMap;

/// What an instruction has computed.
#[derive(Clone, Copy)]
enum Part {
    Constant(f64),
    /// A function of one coordinate. Equal functions have equal `shape`s.
    Single {
        k: usize,
        shape: u64,
    },
    /// The sum at this place in the list of sums.
    Sum(usize),
}

#[derive(Default)]
struct Reader {
    /// Each is a sum of two parts with their factors, and refers only to earlier ones.
    sums: Vec<[(f64, Part); 2]>,
    /// A number for each description that has been met.
    shapes: HashMap<String, u64>,
}

/// For each coordinate a label, which is equal for equal terms. `None` if it is no such sum.
pub(super) fn labels(program: &Program, dim: usize) -> Option<Vec<u64>> {
    let mut reader = Reader::default();
    let mut slots = HashMap::new();
    for instruction in &program.instructions {
        let part = reader.read(instruction.operation, &slots)?;
        slots.insert(instruction.slot, part);
    }
    let result = *slots.get(program.results.first()?)?;
    reader
        .sums
        .push([(1.0, result), (0.0, Part::Constant(0.0))]);

    // From the result backwards, each sum hands its factor on to its parts.
    let mut factors = vec![0.0; reader.sums.len()];
    *factors.last_mut()? = 1.0;
    let mut terms = vec![Vec::new(); dim];
    for (place, parts) in reader.sums.iter().enumerate().rev() {
        for &(factor, part) in parts {
            let factor = factor * factors[place];
            match part {
                Part::Constant(_) => {}
                Part::Single { k, shape } => terms[k].push((shape, factor.to_bits())),
                Part::Sum(inner) => factors[inner] += factor,
            }
        }
    }
    let label = |mut term: Vec<(u64, u64)>| {
        term.sort_unstable();
        reader.shape(format!("{term:?}"))
    };
    Some(terms.into_iter().map(label).collect())
}

impl Reader {
    fn shape(&mut self, description: String) -> u64 {
        let new = self.shapes.len() as u64 + 1;
        *self.shapes.entry(description).or_insert(new)
    }

    /// `None` if it joins coordinates in another way than by adding.
    fn read(&mut self, operation: Operation, slots: &HashMap<usize, Part>) -> Option<Part> {
        let part = |operand: Operand| match operand {
            Operand::Constant(value) => Some(Part::Constant(value)),
            Operand::Input { k, .. } => Some(Part::Single {
                k: k as usize,
                shape: 0,
            }),
            Operand::Slot(slot) => slots.get(&slot).copied(),
        };
        let (name, parts) = match operation {
            Operation::Unary(Unary::Copy, inner) => return part(inner),
            Operation::Unary(function, inner) => (format!("{function:?}"), vec![part(inner)?]),
            Operation::Binary(binary, left, right) => {
                (format!("{binary:?}"), vec![part(left)?, part(right)?])
            }
            Operation::Choice(a, b, c) => ("If".into(), vec![part(a)?, part(b)?, part(c)?]),
        };
        if let Some(single) = self.single(name, &parts) {
            return Some(single);
        }
        let Operation::Binary(binary, ..) = operation else {
            return None;
        };
        let nothing = (0.0, Part::Constant(0.0));
        self.sums.push(match (binary, parts[0], parts[1]) {
            (Binary::Add, left, right) => [(1.0, left), (1.0, right)],
            (Binary::Subtract, left, right) => [(1.0, left), (-1.0, right)],
            (Binary::Multiply, Part::Constant(factor), sum)
            | (Binary::Multiply, sum, Part::Constant(factor)) => [(factor, sum), nothing],
            (Binary::Divide, sum, Part::Constant(divisor)) => [(1.0 / divisor, sum), nothing],
            _ => return None,
        });
        Some(Part::Sum(self.sums.len() - 1))
    }

    /// The function of this `name` at these `parts`, if they hold only one coordinate.
    fn single(&mut self, name: String, parts: &[Part]) -> Option<Part> {
        let mut coordinate = None;
        let mut description = name;
        for part in parts {
            description += &match *part {
                Part::Constant(value) => format!(" {value:?}"),
                Part::Single { k, shape } if *coordinate.get_or_insert(k) == k => {
                    format!(" #{shape}")
                }
                _ => return None,
            };
        }
        Some(Part::Single {
            k: coordinate?,
            shape: self.shape(description),
        })
    }
}
