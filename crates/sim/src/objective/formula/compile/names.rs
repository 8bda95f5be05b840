//! The value of a name, or of one coordinate of a vector.

use super::super::hints;
use super::super::operation::Operand;
use super::super::tree::Node;
use super::super::vocabulary::Meaning;
use super::{Compiler, Failure, fault};

impl<'a> Compiler<'a> {
    pub(super) fn name(&mut self, node: &Node, name: &str) -> Result<Operand, Failure> {
        if let Some(index) = self.indices.iter().rfind(|index| index.name == name) {
            self.open_uses += usize::from(index.may_skip);
            return Ok(Operand::Constant(index.value));
        }
        let dim = self.vocabulary.dim;
        let problem = match (self.vocabulary.find(name), self.indices.last_mut()) {
            (Some(Meaning::Number(number)), _) => return Ok(Operand::Constant(number)),
            (Some(Meaning::Scalar(input)), _) => return Ok(Operand::input(input, 0)),
            (Some(Meaning::Vector(input)), Some(index)) if index.name == "i" => {
                index.has_bare_vector = true;
                let number = index.value;
                return self.entry(node, name, input, number);
            }
            (Some(Meaning::Vector(input)), _) if dim == 1 => return Ok(Operand::input(input, 0)),
            (Some(Meaning::Vector(_)), Some(index)) => {
                format!(
                    "say which coordinate is meant: write {name}[{}]",
                    index.name
                )
            }
            (Some(Meaning::Vector(_)), None) => {
                format!("{name} has {dim} coordinates: write {name}[1], or use sum, mean or prod")
            }
            (None, _) => self.vocabulary.refusal(name),
        };
        fault(node, problem)
    }

    /// The value of `node`, which is `name[index]`.
    pub(super) fn coordinate(
        &mut self,
        node: &Node,
        name: &str,
        index: &'a Node,
        slot: usize,
    ) -> Result<Operand, Failure> {
        let Some(Meaning::Vector(input)) = self.vocabulary.find(name) else {
            self.name(node, name)?;
            let problem = format!("{name} has no coordinates; group with parentheses");
            return fault(node, problem);
        };
        let uses_before = self.open_uses;
        let number = self.whole(index, slot)?;
        if self.open_uses > uses_before && !self.is_coordinate(number) {
            return Err(Failure::PastTheEnd);
        }
        self.entry(index, name, input, number)
    }

    pub(super) fn whole(&mut self, node: &'a Node, slot: usize) -> Result<f64, Failure> {
        match self.value(node, slot)? {
            Operand::Constant(number) if number.fract() == 0.0 => Ok(number),
            _ => fault(
                node,
                "an index must be a whole number, made of numbers, i and d; \
                 for a product write '*'"
                    .into(),
            ),
        }
    }

    fn is_coordinate(&self, number: f64) -> bool {
        (1.0..=self.vocabulary.dim as f64).contains(&number)
    }

    /// The coordinate of this `number` of the vector `name`, which is this `input`.
    fn entry(
        &self,
        place: &Node,
        name: &str,
        input: usize,
        number: f64,
    ) -> Result<Operand, Failure> {
        if self.is_coordinate(number) {
            return Ok(Operand::input(input, number as usize - 1));
        }
        let dim = self.vocabulary.dim;
        let shown = format!("{number:?}");
        let shown = shown.trim_end_matches(".0");
        let hint = hints::for_index(number);
        fault(
            place,
            format!("there is no {name}[{shown}]: coordinates run from 1 to dim = {dim}{hint}"),
        )
    }
}
