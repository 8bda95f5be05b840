//! Recognises the calls that combine one term over an index, such as `sum(x^2)`.

use super::functions::{self, Function};
use super::tree::{Kind, Node};

/// The names that cannot be an index.
const RESERVED: [&str; 4] = ["x", "d", "e", "pi"];

/// A sum, mean, product, norm or extreme of one term.
pub(super) struct Reduction<'a> {
    pub function: Function,
    pub term: &'a Node,
    pub index: &'a str,
    /// Without limits, the index runs over the coordinates.
    pub limits: Option<Limits<'a>>,
}

/// The first and the last value of an index.
#[derive(Clone, Copy)]
pub(super) struct Limits<'a> {
    pub from: &'a Node,
    pub to: &'a Node,
}

impl<'a> Reduction<'a> {
    pub fn of(node: &'a Node) -> Option<Self> {
        use Function::{Extreme, Mean, Norm, Product, Sum};
        let Kind::Call(name, arguments) = &node.kind else {
            return None;
        };
        let function = functions::find(name)?;
        match (function, arguments.as_slice()) {
            (Sum | Mean | Product | Norm | Extreme(_), [term]) => Some(Self {
                function,
                term,
                index: "i",
                limits: None,
            }),
            (Sum | Mean | Product, [term, index, from, to]) => Some(Self {
                function,
                term,
                index: index_name(index)?,
                limits: Some(Limits { from, to }),
            }),
            _ => None,
        }
    }
}

/// The name that `node` is, if an index may have it.
fn index_name(node: &Node) -> Option<&str> {
    match &node.kind {
        Kind::Name(name) if !RESERVED.contains(&name.as_str()) => Some(name),
        _ => None,
    }
}
