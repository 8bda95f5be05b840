//! Sums and their kin, written out term by term.

use super::super::column;
use super::super::functions::Function;
use super::super::operation::{Binary, Operand, Operation, Unary};
use super::super::reduction::{Limits, Reduction};
use super::super::shortened::{Indices, Shortened};
use super::super::tree::{Kind, Node};
use super::super::vocabulary::Meaning;
use super::{Compiler, Failure, Index, fault};

/// Inside another sum, one may be shortened in many ways. This many are told.
const MOST_SHORTENED: usize = 16;

/// The terms of a reduction, combined.
#[derive(Default)]
struct Terms {
    total: Option<Operand>,
    count: usize,
    kept: Indices,
    has_bare_vector: bool,
}

impl<'a> Compiler<'a> {
    /// Computes once each reduction that uses no outer index, inner ones first.
    /// Returns the indices that `node` takes from outside, where the `outer` ones have a value.
    pub(super) fn hoist(
        &mut self,
        node: &'a Node,
        outer: &[&str],
    ) -> Result<Vec<&'a str>, Failure> {
        if let Kind::Name(name) = &node.kind {
            return Ok(match self.vocabulary.find(name) {
                _ if outer.contains(&name.as_str()) => vec![name],
                Some(Meaning::Vector(_)) => vec!["i"],
                Some(Meaning::Number(_) | Meaning::Scalar(_)) => vec![],
                None => vec![name],
            });
        }
        let Some(reduction) = Reduction::of(node) else {
            let mut free = Vec::new();
            for child in node.children() {
                free.extend(self.hoist(child, outer)?);
            }
            return Ok(free);
        };
        // Stored formulas may have an index called inf, which hides the number.
        if self.vocabulary.find(reduction.index).is_some() && reduction.index != "inf" {
            let taken = reduction.index;
            return fault(
                node,
                format!("{taken} has a meaning; call the index j or k"),
            );
        }
        let inner = [outer, &[reduction.index]].concat();
        let mut free = self.hoist(reduction.term, &inner)?;
        free.retain(|&name| name != reduction.index);
        if let Some(Limits { from, to }) = reduction.limits {
            free.extend(self.hoist(from, outer)?);
            free.extend(self.hoist(to, outer)?);
        }
        if free.is_empty() {
            let result = self.reduce(node, &reduction, self.hoisted.len())?;
            self.hoisted.insert(node.rest, result);
        }
        Ok(free)
    }

    /// The value of `node`, which is this `reduction`.
    pub(super) fn reduce(
        &mut self,
        node: &Node,
        reduction: &Reduction<'a>,
        slot: usize,
    ) -> Result<Operand, Failure> {
        let dim = self.vocabulary.dim;
        let (from, to) = match reduction.limits {
            Some(Limits { from, to }) => (self.whole(from, slot)?, self.whole(to, slot)?),
            None => (1.0, dim as f64),
        };
        let terms = self.terms(reduction, from as i64..=to as i64, slot)?;
        let Some(total) = terms.total else {
            let problem = match reduction.function {
                _ if reduction.limits.is_none() => {
                    format!("no i keeps every index between 1 and d = {dim}; raise dim")
                }
                Function::Mean => "there is no mean of no terms; mend the limits".into(),
                Function::Product => return Ok(Operand::Constant(1.0)),
                _ => return Ok(Operand::Constant(0.0)),
            };
            return fault(reduction.term, problem);
        };
        let count = Operand::Constant(terms.count as f64);
        if reduction.limits.is_none() && terms.count < dim {
            self.note_shortened(node, terms);
        }
        Ok(match reduction.function {
            Function::Mean => self.listing.binary(Binary::Divide, total, count, slot),
            Function::Norm => self
                .listing
                .emit(Operation::Unary(Unary::Sqrt, total), slot),
            _ => total,
        })
    }

    fn terms(
        &mut self,
        reduction: &Reduction<'a>,
        range: std::ops::RangeInclusive<i64>,
        slot: usize,
    ) -> Result<Terms, Failure> {
        let operation = match reduction.function {
            Function::Product => Binary::Multiply,
            Function::Extreme(operation) => operation,
            _ => Binary::Add,
        };
        let may_skip = reduction.limits.is_none();
        let mut terms = Terms::default();
        for index in range {
            let start = self.listing.length();
            let place = slot + usize::from(terms.total.is_some());
            self.indices.push(Index {
                name: reduction.index,
                value: index as f64,
                may_skip,
                has_bare_vector: false,
            });
            let found = self.value(reduction.term, place);
            terms.has_bare_vector |= self.indices.pop().is_some_and(|own| own.has_bare_vector);
            let mut value = match found {
                Err(Failure::PastTheEnd) if may_skip => {
                    self.listing.truncate(start);
                    continue;
                }
                found => found?,
            };
            if let Function::Norm = reduction.function {
                value = self.listing.binary(Binary::Multiply, value, value, place);
            }
            if let Some(total) = terms.total {
                value = self.listing.binary(operation, total, value, slot);
            }
            terms.total = Some(value);
            terms.count += 1;
            terms.kept.push(index);
        }
        Ok(terms)
    }

    fn note_shortened(&mut self, node: &Node, terms: Terms) {
        if self.shortened.len() == MOST_SHORTENED {
            return;
        }
        let Kind::Call(function, _) = &node.kind else {
            return;
        };
        let shortened = Shortened {
            function: function.clone(),
            column: column(self.text, node.rest),
            kept: terms.kept,
            has_bare_vector: terms.has_bare_vector,
        };
        if !self.shortened.contains(&shortened) {
            self.shortened.push(shortened);
        }
    }
}
