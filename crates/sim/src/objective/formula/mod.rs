//! Objectives given as text: parsed to a tree, compiled for one dimension, and run on whole blocks.

mod compile;
mod parse;
mod program;

use super::{Block, Objective, value_by_block};
use crate::Error;
use crate::vector::Pack;
use program::Program;

/// An objective written as a formula, such as `sum(x^2 - 10*cos(2*pi*x)) + 10*d` or `(x[1]-1)^2 + abs(x[2])`.
///
/// `docs/scenarios.md` gives the language and its limits.
#[derive(Debug, Clone)]
pub struct Formula {
    program: Program,
    dim: usize,
    minimizer: Option<Vec<f64>>,
}

impl Formula {
    /// Compiles `text` for dimension `dim`. `minimizer` declares x*, and does not move the function.
    pub fn new(text: &str, dim: usize, minimizer: Option<Vec<f64>>) -> Result<Self, Error> {
        let program = parse::parse(text).and_then(|tree| compile::compile(&tree, dim)).map_err(|fault| {
            let column = text[..text.len() - fault.rest].chars().count() + 1;
            Error::Formula { column, problem: fault.problem }
        })?;
        Ok(Self { program, dim, minimizer })
    }
}

impl Objective for Formula {
    fn value(&self, x: &[f64]) -> f64 {
        value_by_block(self, x)
    }

    fn minimizer(&self) -> Option<&[f64]> {
        self.minimizer.as_deref()
    }

    fn dim(&self) -> Option<usize> {
        Some(self.dim)
    }

    fn evaluate(&self, block: Block<'_>, values: &mut [Pack]) {
        self.program.run(block, values);
    }
}

/// A problem in a formula. Its place is given by the number of bytes that follow it.
#[derive(Debug)]
struct Fault {
    rest: usize,
    problem: String,
}

impl Fault {
    fn new(rest: usize, problem: impl Into<String>) -> Self {
        Self { rest, problem: problem.into() }
    }
}
