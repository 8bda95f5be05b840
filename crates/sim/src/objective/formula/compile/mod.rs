//! Turns a formula's tree into a program for one dimension: sums are unrolled and constants are
//! folded.

mod names;
mod reduce;

use super::Fault;
use super::functions::{self, Function};
use super::listing::Listing;
use super::operation::{Binary, Operand, Operation};
use super::program::{Instruction, Program};
use super::reduction::Reduction;
use super::shortened::Shortened;
use super::tree::{Kind, Node};
use super::vocabulary::{Purpose, Vocabulary};
use crate::{Error, require_memory};
use std::collections::HashMap;

/// The most nodes that a formula may have with its sums written out.
const MOST_TERMS: usize = 10_000_000;
/// A longer program is compiled twice: to learn its size, and again if that fits the memory.
const SHORT_PROGRAM: usize = 512;

/// Why a node has no value.
enum Failure {
    Fault(Fault),
    /// An index such as `i+1` has left 1…d. The enclosing sum over the coordinates leaves that term
    /// out.
    PastTheEnd,
}

fn fault<T>(node: &Node, problem: String) -> Result<T, Failure> {
    Err(Failure::Fault(Fault::new(node.rest, problem)))
}

/// A program, with what its author should be told about it.
#[derive(Debug)]
pub(super) struct Compiled {
    pub program: Program,
    pub shortened: Vec<Shortened>,
}

/// Compiles the `tree` of `text`.
pub(super) fn compile(
    text: &str,
    tree: &Node,
    vocabulary: &Vocabulary<'_>,
) -> Result<Compiled, Error> {
    let mut room = SHORT_PROGRAM;
    loop {
        let mut compiler = Compiler::new(text, vocabulary, room);
        let results = compiler.results(tree).map_err(|failure| match failure {
            Failure::Fault(fault) => fault.located(text),
            Failure::PastTheEnd => Fault::new(tree.rest, "an index is out of range").located(text),
        })?;
        room = compiler.listing.length();
        if let Some(instructions) = compiler.listing.into_instructions() {
            return Ok(Compiled {
                program: Program::new(instructions, results),
                shortened: compiler.shortened,
            });
        }
        require_memory((room * size_of::<Instruction>()) as f64, || {
            format!("the formula, written out for dim = {},", vocabulary.dim)
        })?;
    }
}

/// An index that has a value at the place which is being compiled.
struct Index<'a> {
    name: &'a str,
    value: f64,
    /// Whether a term is left out if it leads past the coordinates, as in a sum without limits.
    may_skip: bool,
    /// Whether a bare `x` has stood for its coordinate.
    has_bare_vector: bool,
}

struct Compiler<'a> {
    text: &'a str,
    vocabulary: &'a Vocabulary<'a>,
    listing: Listing,
    /// The result of each reduction that uses no outer index, by its place. They take the lowest
    /// slots.
    hoisted: HashMap<usize, Operand>,
    /// The innermost is the last.
    indices: Vec<Index<'a>>,
    terms: usize,
    /// How often an index that may skip has been read.
    open_uses: usize,
    shortened: Vec<Shortened>,
}

impl<'a> Compiler<'a> {
    fn new(text: &'a str, vocabulary: &'a Vocabulary<'a>, room: usize) -> Self {
        Self {
            text,
            vocabulary,
            listing: Listing::with_room(room),
            hoisted: HashMap::new(),
            indices: Vec::new(),
            terms: 0,
            open_uses: 0,
            shortened: Vec::new(),
        }
    }

    /// The slots that hold the formula's value, or a rule's for each coordinate.
    fn results(&mut self, tree: &'a Node) -> Result<Vec<usize>, Failure> {
        self.hoist(tree, &[])?;
        let first = self.hoisted.len();
        if self.vocabulary.purpose != Purpose::Rule {
            let result = self.value(tree, first)?;
            return Ok(vec![self.listing.stored(result, first)]);
        }
        let mut results = Vec::new();
        for k in 0..self.vocabulary.dim {
            self.indices = vec![Index {
                name: "i",
                value: (k + 1) as f64,
                may_skip: false,
                has_bare_vector: false,
            }];
            let result = self.value(tree, first + k)?;
            results.push(self.listing.stored(result, first + k));
        }
        Ok(results)
    }

    /// The value of `node`. It may use `slot` and those above.
    fn value(&mut self, node: &'a Node, slot: usize) -> Result<Operand, Failure> {
        self.terms += 1;
        if self.terms > MOST_TERMS {
            return fault(
                node,
                format!(
                    "written out for d = {} it has over {MOST_TERMS} terms; shorten it, or \
                     lower dim",
                    self.vocabulary.dim
                ),
            );
        }
        match &node.kind {
            Kind::Number(number) => Ok(Operand::Constant(*number)),
            Kind::Name(name) => self.name(node, name),
            Kind::Coordinate(name, index) => self.coordinate(node, name, index, slot),
            Kind::Call(name, arguments) => self.call(node, name, arguments, slot),
            Kind::Negation(inner) => {
                let inner = self.value(inner, slot)?;
                let minus_one = Operand::Constant(-1.0);
                Ok(self
                    .listing
                    .binary(Binary::Multiply, inner, minus_one, slot))
            }
            Kind::Chain(first, links) => self.fold(
                first,
                links.iter().map(|(operation, right)| (*operation, right)),
                slot,
            ),
        }
    }

    fn fold(
        &mut self,
        first: &'a Node,
        links: impl Iterator<Item = (Binary, &'a Node)>,
        slot: usize,
    ) -> Result<Operand, Failure> {
        let mut left = self.value(first, slot)?;
        for (operation, right) in links {
            // A condition that cannot matter may hold an index out of range.
            let right = match (operation, left.truth()) {
                (Binary::And, Some(false)) | (Binary::Or, Some(true)) => left,
                _ => self.value(right, slot + 1)?,
            };
            left = self.listing.binary(operation, left, right, slot);
        }
        Ok(left)
    }

    fn call(
        &mut self,
        node: &'a Node,
        name: &str,
        arguments: &'a [Node],
        slot: usize,
    ) -> Result<Operand, Failure> {
        if let Some(reduction) = Reduction::of(node) {
            return match self.hoisted.get(&node.rest) {
                Some(&result) => Ok(result),
                None => self.reduce(node, &reduction, slot),
            };
        }
        match (functions::find(name), arguments) {
            (Some(Function::OfOne(function)), [argument]) => {
                let argument = self.value(argument, slot)?;
                Ok(self
                    .listing
                    .emit(Operation::Unary(function, argument), slot))
            }
            (Some(Function::OfTwo(operation)), [first, others @ ..]) if others.len() == 1 => {
                self.fold(first, others.iter().map(|other| (operation, other)), slot)
            }
            (Some(Function::Extreme(operation)), [first, others @ ..]) => {
                self.fold(first, others.iter().map(|other| (operation, other)), slot)
            }
            (Some(Function::If), [condition, then, otherwise]) => {
                let condition = self.value(condition, slot)?;
                // The branch that is not taken may hold an index out of range.
                if let Some(holds) = condition.truth() {
                    return self.value(if holds { then } else { otherwise }, slot);
                }
                let then = self.value(then, slot + 1)?;
                let otherwise = self.value(otherwise, slot + 2)?;
                let choice = Operation::Choice(condition, then, otherwise);
                Ok(self.listing.emit(choice, slot))
            }
            (None, _) if name == "i" || self.vocabulary.find(name).is_some() => fault(
                node,
                format!("{name} is no function; write '*' before the parenthesis"),
            ),
            _ => fault(node, functions::refusal(name, arguments.len())),
        }
    }
}
