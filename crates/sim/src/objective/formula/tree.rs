//! A formula as it has been read.

use super::operation::Binary;

/// A piece of a formula, with its place as in [`Fault`](super::Fault).
#[derive(Debug)]
pub(super) struct Node {
    pub rest: usize,
    pub kind: Kind,
}

#[derive(Debug)]
pub(super) enum Kind {
    Number(f64),
    Name(String),
    /// `name[index]`.
    Coordinate(String, Box<Node>),
    Call(String, Vec<Node>),
    Negation(Box<Node>),
    /// Operations from left to right. A long sum is one node, so only nesting makes the tree deep.
    Chain(Box<Node>, Vec<(Binary, Node)>),
}

impl Node {
    pub fn chain(self, links: Vec<(Binary, Self)>) -> Self {
        if links.is_empty() {
            self
        } else {
            Self {
                rest: self.rest,
                kind: Kind::Chain(Box::new(self), links),
            }
        }
    }

    pub fn raised_to(self, exponent: f64) -> Self {
        let exponent = Self {
            rest: self.rest,
            kind: Kind::Number(exponent),
        };
        self.chain(vec![(Binary::Power, exponent)])
    }

    pub fn call(function: &str, operand: Self, rest: usize) -> Self {
        Self {
            rest,
            kind: Kind::Call(function.into(), vec![operand]),
        }
    }

    /// Whether it is a comparison, or made of them.
    pub fn is_condition(&self) -> bool {
        match &self.kind {
            Kind::Call(name, _) => name == "not",
            Kind::Chain(_, links) => {
                matches!(links[0].0, Binary::Compare(_) | Binary::And | Binary::Or)
            }
            _ => false,
        }
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            Kind::Number(_) | Kind::Name(_) => Vec::new(),
            Kind::Coordinate(_, inner) | Kind::Negation(inner) => vec![inner],
            Kind::Call(_, arguments) => arguments.iter().collect(),
            Kind::Chain(first, links) => {
                let others = links.iter().map(|(_, node)| node);
                std::iter::once(&**first).chain(others).collect()
            }
        }
    }
}
