//! Turns a formula's tree into a program for one dimension: sums are unrolled and constants are folded.

use super::Fault;
use super::parse::{Kind, Node};
use super::program::{Binary, Instruction, Operand, Operation, Program, Unary};
use std::collections::HashMap;
use std::f64::consts::{E, PI};

/// The most nodes that a formula may have with its sums written out.
const MOST_TERMS: usize = 10_000_000;

const REDUCTIONS: [(&str, Binary); 5] = [
    ("sum", Binary::Add),
    ("mean", Binary::Add),
    ("prod", Binary::Multiply),
    ("min", Binary::Min),
    ("max", Binary::Max),
];
const OF_TWO: [(&str, Binary); 3] = [("min", Binary::Min), ("max", Binary::Max), ("pow", Binary::Power)];
const OF_ONE: [(&str, Unary); 20] = [
    ("abs", Unary::Abs),
    ("sqrt", Unary::Sqrt),
    ("exp", Unary::Exp),
    ("log", Unary::Ln),
    ("ln", Unary::Ln),
    ("sin", Unary::Sin),
    ("cos", Unary::Cos),
    ("log2", Unary::Scalar(libm::log2)),
    ("log10", Unary::Scalar(libm::log10)),
    ("tan", Unary::Scalar(libm::tan)),
    ("asin", Unary::Scalar(libm::asin)),
    ("acos", Unary::Scalar(libm::acos)),
    ("atan", Unary::Scalar(libm::atan)),
    ("sinh", Unary::Scalar(libm::sinh)),
    ("cosh", Unary::Scalar(libm::cosh)),
    ("tanh", Unary::Scalar(libm::tanh)),
    ("floor", Unary::Scalar(libm::floor)),
    ("ceil", Unary::Scalar(libm::ceil)),
    ("round", Unary::Scalar(libm::round)),
    ("sign", Unary::Scalar(|x| if x == 0.0 { 0.0 } else { x.signum() })),
];

/// Why a node has no value.
enum Failure {
    Fault(Fault),
    /// An index such as `i+1` has left 1…d. The enclosing sum leaves that term out.
    PastTheEnd,
}

fn fault<T>(node: &Node, problem: String) -> Result<T, Failure> {
    Err(Failure::Fault(Fault::new(node.rest, problem)))
}

pub(super) fn compile(tree: &Node, dim: usize) -> Result<Program, Fault> {
    let mut compiler = Compiler { dim, ..Compiler::default() };
    match compiler.reductions(tree).and_then(|()| compiler.value(tree, None, compiler.reduced.len())) {
        Ok(result) => Ok(Program::new(compiler.instructions, result)),
        Err(Failure::Fault(fault)) => Err(fault),
        Err(Failure::PastTheEnd) => Err(Fault::new(tree.rest, "an index is out of range")),
    }
}

#[derive(Default)]
struct Compiler {
    dim: usize,
    instructions: Vec<Instruction>,
    /// The result of each reduction, by its place. They take the lowest slots.
    reduced: HashMap<usize, Operand>,
    terms: usize,
    uses_of_i: usize,
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

impl Compiler {
    /// Computes every reduction once, inner ones first. Each has its own `i`, so none depends on an outer one.
    fn reductions(&mut self, node: &Node) -> Result<(), Failure> {
        match &node.kind {
            Kind::Number(_) | Kind::Name(_) => Ok(()),
            Kind::Coordinate(inner) | Kind::Negation(inner) => self.reductions(inner),
            Kind::Chain(first, links) => {
                self.reductions(first)?;
                links.iter().try_for_each(|(_, operand)| self.reductions(operand))
            }
            Kind::Call(name, arguments) => {
                arguments.iter().try_for_each(|argument| self.reductions(argument))?;
                if let (Some(operation), [term]) = (find(&REDUCTIONS, name), arguments.as_slice()) {
                    let result = self.reduce(term, operation, name == "mean")?;
                    self.reduced.insert(node.rest, result);
                }
                Ok(())
            }
        }
    }

    fn reduce(&mut self, term: &Node, operation: Binary, mean: bool) -> Result<Operand, Failure> {
        let (slot, mut total, mut count) = (self.reduced.len(), None, 0.0);
        for k in 0..self.dim {
            let start = self.instructions.len();
            match self.value(term, Some(k), slot + usize::from(total.is_some())) {
                Ok(value) => {
                    total = Some(total.map_or(value, |total| self.binary(operation, total, value, slot)));
                    count += 1.0;
                }
                Err(Failure::PastTheEnd) => self.instructions.truncate(start),
                Err(fault) => return Err(fault),
            }
        }
        match total {
            Some(total) if mean => Ok(self.binary(Binary::Divide, total, Operand::Constant(count), slot)),
            Some(total) => Ok(total),
            None => fault(term, format!("no i keeps every index between 1 and d = {}; raise dim", self.dim)),
        }
    }

    /// The value of `node` for the coordinate `k` of the enclosing reduction. It may use `slot` and those above.
    fn value(&mut self, node: &Node, k: Option<usize>, slot: usize) -> Result<Operand, Failure> {
        self.terms += 1;
        if self.terms > MOST_TERMS {
            return fault(
                node,
                format!("written out for d = {} it has over {MOST_TERMS} terms; shorten it", self.dim),
            );
        }
        match &node.kind {
            Kind::Number(number) => Ok(Operand::Constant(*number)),
            Kind::Name(name) => self.name(node, name, k),
            Kind::Coordinate(index) => self.coordinate(index, k, slot),
            Kind::Call(name, arguments) => self.call(node, name, arguments, k, slot),
            Kind::Negation(inner) => {
                let inner = self.value(inner, k, slot)?;
                Ok(self.binary(Binary::Multiply, inner, Operand::Constant(-1.0), slot))
            }
            Kind::Chain(first, links) => {
                let first = self.value(first, k, slot)?;
                links.iter().try_fold(first, |left, (operation, right)| {
                    let right = self.value(right, k, slot + 1)?;
                    Ok(self.binary(*operation, left, right, slot))
                })
            }
        }
    }

    fn name(&mut self, node: &Node, name: &str, k: Option<usize>) -> Result<Operand, Failure> {
        match (name, k) {
            ("pi" | "π", _) => Ok(Operand::Constant(PI)),
            ("e", _) => Ok(Operand::Constant(E)),
            ("d", _) => Ok(Operand::Constant(self.dim as f64)),
            ("x", Some(k)) => Ok(Operand::Coordinate(k)),
            ("x", None) if self.dim == 1 => Ok(Operand::Coordinate(0)),
            ("x", None) => {
                fault(node, format!("x has {} coordinates: write x[1], or use sum, mean or prod", self.dim))
            }
            ("i", Some(k)) => {
                self.uses_of_i += 1;
                Ok(Operand::Constant(k as f64 + 1.0))
            }
            ("i", None) => fault(node, "i has a value only inside sum, mean, prod, min or max".into()),
            _ => fault(
                node,
                format!("unknown name '{name}': use x, x[1], i, d, pi, e or a function such as cos(x)"),
            ),
        }
    }

    fn coordinate(&mut self, index: &Node, k: Option<usize>, slot: usize) -> Result<Operand, Failure> {
        let uses_before = self.uses_of_i;
        let number = match self.value(index, k, slot)? {
            Operand::Constant(number) if number.fract() == 0.0 => number,
            _ => return fault(index, "an index must be a whole number, made of numbers, i and d".into()),
        };
        if (1.0..=self.dim as f64).contains(&number) {
            Ok(Operand::Coordinate(number as usize - 1))
        } else if self.uses_of_i > uses_before {
            Err(Failure::PastTheEnd)
        } else {
            fault(index, format!("there is no x[{number}]: coordinates run from 1 to dim = {}", self.dim))
        }
    }

    fn call(
        &mut self,
        node: &Node,
        name: &str,
        arguments: &[Node],
        k: Option<usize>,
        slot: usize,
    ) -> Result<Operand, Failure> {
        match (arguments, find(&OF_ONE, name), find(&OF_TWO, name)) {
            _ if self.reduced.contains_key(&node.rest) => Ok(self.reduced[&node.rest]),
            ([argument], Some(function), _) => {
                let argument = self.value(argument, k, slot)?;
                Ok(self.emit(Operation::Unary(function, argument), slot))
            }
            ([left, right], _, Some(operation)) => {
                let (left, right) = (self.value(left, k, slot)?, self.value(right, k, slot + 1)?);
                Ok(self.binary(operation, left, right, slot))
            }
            _ => {
                let names = OF_ONE
                    .iter()
                    .map(|entry| entry.0)
                    .chain(REDUCTIONS.iter().chain(&OF_TWO).map(|entry| entry.0));
                match names.min_by_key(|known| strsim::damerau_levenshtein(known, name)).unwrap_or_default() {
                    known if known == name => fault(
                        node,
                        format!("{name} does not take {} arguments (decimals take a point)", arguments.len()),
                    ),
                    nearest => fault(node, format!("unknown function '{name}'; the nearest is '{nearest}'")),
                }
            }
        }
    }

    fn binary(&mut self, operation: Binary, left: Operand, right: Operand, slot: usize) -> Operand {
        let operation = match (operation, right) {
            (Binary::Power, Operand::Constant(2.0)) => Operation::Binary(Binary::Multiply, left, left),
            (Binary::Power, Operand::Constant(0.5)) => Operation::Unary(Unary::Sqrt, left),
            (Binary::Power, Operand::Constant(n)) if n.fract() == 0.0 && n.abs() <= 16.0 => {
                Operation::Unary(Unary::WholePower(n as i32), left)
            }
            _ => Operation::Binary(operation, left, right),
        };
        self.emit(operation, slot)
    }

    fn emit(&mut self, operation: Operation, slot: usize) -> Operand {
        operation.constant().map(Operand::Constant).unwrap_or_else(|| {
            self.instructions.push(Instruction { operation, slot });
            Operand::Slot(slot)
        })
    }
}
