//! The names that a formula may use, beside those of its functions and indices.

use super::{functions, hints};
use std::f64::consts::{E, PI};

/// The numbers that every formula knows.
const NUMBERS: [(&str, f64); 3] = [("pi", PI), ("e", E), ("inf", f64::INFINITY)];

/// What a formula stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// One number, which depends on nothing.
    Constant,
    /// One number for each point.
    Objective,
    /// One number for each coordinate of each particle. The index i runs over them.
    Rule,
}

/// A name whose value is given when the program runs.
#[derive(Clone, Copy)]
pub(super) enum Variable {
    /// It has d coordinates.
    Vector(&'static str),
    Scalar(&'static str),
}

impl Variable {
    pub fn name(self) -> &'static str {
        match self {
            Self::Vector(name) | Self::Scalar(name) => name,
        }
    }
}

/// What a name stands for. A variable is known by its place among a program's inputs.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Number(f64),
    Vector(usize),
    Scalar(usize),
}

pub(super) struct Vocabulary<'a> {
    pub purpose: Purpose,
    pub dim: usize,
    pub variables: &'a [Variable],
    pub constants: &'a [(&'a str, f64)],
}

impl Vocabulary<'_> {
    pub const CONSTANT: Self = Self {
        purpose: Purpose::Constant,
        dim: 1,
        variables: &[],
        constants: &[],
    };

    pub fn objective(dim: usize) -> Self {
        Self {
            purpose: Purpose::Objective,
            dim,
            variables: &[Variable::Vector("x")],
            constants: &[],
        }
    }

    pub fn find(&self, name: &str) -> Option<Meaning> {
        for (input, variable) in self.variables.iter().enumerate() {
            match *variable {
                Variable::Vector(own) if own == name => return Some(Meaning::Vector(input)),
                Variable::Scalar(own) if own == name => return Some(Meaning::Scalar(input)),
                _ => {}
            }
        }
        if name == "d" && self.purpose != Purpose::Constant {
            return Some(Meaning::Number(self.dim as f64));
        }
        let mut numbers = NUMBERS.iter().chain(self.constants);
        let (_, number) = numbers.find(|(own, _)| *own == name)?;
        Some(Meaning::Number(*number))
    }

    /// Why `name`, which has no meaning here, is refused, and what to write.
    pub fn refusal(&self, name: &str) -> String {
        if name == "i" {
            return "i has a value only inside sum, mean, prod, min or max".into();
        }
        if functions::find(name).is_some() {
            return format!("{name} needs parentheses, as in {name}(x)");
        }
        let remedy = match self.purpose {
            Purpose::Constant => "use numbers, pi, e and functions such as sqrt(3)".into(),
            Purpose::Objective => hints::for_name(name)
                .unwrap_or("use x, x[1], i, d, pi, e or a function such as cos(x)")
                .into(),
            Purpose::Rule => hints::for_name_in_rule(name).map_or_else(|| self.list(), Into::into),
        };
        format!("unknown name '{name}': {remedy}")
    }

    fn list(&self) -> String {
        let variables = self.variables.iter().map(|variable| variable.name());
        let constants = self.constants.iter().map(|(name, _)| *name);
        let names: Vec<&str> = variables.chain(constants).collect();
        format!("use {}, i, d, pi or e", names.join(", "))
    }
}
