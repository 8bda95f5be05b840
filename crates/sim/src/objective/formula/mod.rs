//! Objectives and update rules given as text: parsed to a tree, compiled for one dimension, and run
//! on whole blocks.

mod compile;
mod enclosure;
mod functions;
mod hints;
mod interval;
mod listing;
mod operation;
mod parity;
mod parse;
mod program;
mod reduction;
mod rule;
mod search;
mod shortened;
mod terms;
mod tokens;
mod tree;
mod vocabulary;

use super::{Block, Objective, Terms, value_by_block, values_by_block};
use crate::Error;
use crate::vector::{Pack, Spare};
use compile::Compiled;
pub use enclosure::Enclosure;
pub use interval::Interval;
pub(crate) use operation::Input;
pub use rule::Rule;
pub(crate) use rule::Variables;
pub use shortened::Shortened;
use std::sync::Arc;
use vocabulary::Vocabulary;

/// An objective written as a formula, such as `sum(x^2 - 10*cos(2*pi*x)) + 10*d` or `(x[1]-1)^2 +
/// abs(x[2])`.
///
/// `docs/scenarios.md` gives the language and its limits.
#[derive(Debug, Clone)]
pub struct Formula {
    compiled: Arc<Compiled>,
    pub(crate) dim: usize,
    minimizer: Option<Vec<f64>>,
}

impl Formula {
    /// Compiles `text` for dimension `dim`. `minimizer` declares x*, and does not move the
    /// function.
    pub fn new(text: &str, dim: usize, minimizer: Option<Vec<f64>>) -> Result<Self, Error> {
        Ok(Self {
            compiled: Arc::new(read(text, &Vocabulary::objective(dim))?),
            dim,
            minimizer,
        })
    }

    /// The value of a formula without `x` or `d`, such as `1/sqrt(3)`.
    pub fn constant(text: &str) -> Result<f64, Error> {
        Ok(read(text, &Vocabulary::CONSTANT)?.program.constant())
    }

    /// The same function with another declared minimizer. The two share their program.
    pub fn with_minimizer(self, minimizer: Option<Vec<f64>>) -> Self {
        Self { minimizer, ..self }
    }

    /// The bytes of its program.
    pub fn memory(&self) -> f64 {
        self.compiled.program.memory()
    }

    /// Its sums that leave out terms.
    pub fn shortened(&self) -> &[Shortened] {
        &self.compiled.shortened
    }

    /// Bounds on what it does in the box with these `sides`, one for each coordinate. The slopes
    /// are those at d = 1.
    pub fn enclosure(&self, sides: &[Interval]) -> Enclosure {
        enclosure::enclose(&self.compiled.program, sides)
    }

    /// The coordinates that the formula never reads, numbered from 1.
    pub fn unused_coordinates(&self) -> Vec<usize> {
        let mut used = vec![false; self.dim];
        for k in self.compiled.program.coordinates() {
            used[k] = true;
        }
        (1..=self.dim).filter(|number| !used[number - 1]).collect()
    }
}

impl Objective for Formula {
    fn value(&self, x: &[f64]) -> f64 {
        value_by_block(self, x)
    }

    fn values(&self, points: &[f64], values: &mut [f64]) {
        values_by_block(self, points, values);
    }

    fn minimizer(&self) -> Option<&[f64]> {
        self.minimizer.as_deref()
    }

    fn dim(&self) -> Option<usize> {
        Some(self.dim)
    }

    fn work(&self) -> f64 {
        self.compiled.program.work()
    }

    fn formula(&self) -> Option<&Formula> {
        Some(self)
    }

    fn terms(&self, dim: usize) -> Option<Terms> {
        if dim == 1 {
            return Terms::new([()], |()| Some(self.clone()));
        }
        let (reader, terms) = terms::Reader::of(&self.compiled.program, dim)?;
        Terms::new(terms, |term| {
            let compiled = Arc::new(Compiled {
                program: reader.program(term),
                shortened: Vec::new(),
            });
            Some(Self {
                compiled,
                dim: 1,
                minimizer: None,
            })
        })
    }

    fn is_even_about(&self, centre: &[f64]) -> bool {
        centre.len() == self.dim && parity::is_even(&self.compiled.program, centre)
    }

    fn evaluate(&self, block: Block<'_>, values: &mut [Pack], spare: &mut Spare) {
        let x = [Input::Rows(block.packs, block.width())];
        let program = &self.compiled.program;
        values.copy_from_slice(program.run(block.level, values.len(), &x, spare).row(0));
    }
}

fn read(text: &str, vocabulary: &Vocabulary<'_>) -> Result<Compiled, Error> {
    let tree = parse::parse(text).map_err(|fault| fault.located(text))?;
    compile::compile(text, &tree, vocabulary)
}

/// The column, in characters from 1, after which `text` has `rest` bytes left.
fn column(text: &str, rest: usize) -> usize {
    text[..text.len() - rest].chars().count() + 1
}

/// A problem in a formula. Its place is given by the number of bytes that follow it.
#[derive(Debug)]
struct Fault {
    rest: usize,
    problem: String,
}

impl Fault {
    fn new(rest: usize, problem: impl Into<String>) -> Self {
        Self {
            rest,
            problem: problem.into(),
        }
    }

    /// `wanted` is not what `input` begins with.
    fn expected(input: &str, wanted: &str) -> Self {
        let mut problem = format!("expected {wanted}");
        if let Some(found) = input.chars().next() {
            problem += &format!(", found {found:?}");
            if let Some(hint) = hints::for_symbol(found) {
                problem += &format!(" ({hint})");
            }
        }
        Self::new(input.len(), problem)
    }

    /// The error that points at this fault's column in `text`.
    fn located(self, text: &str) -> Error {
        Error::Formula {
            column: column(text, self.rest),
            problem: self.problem,
        }
    }
}
