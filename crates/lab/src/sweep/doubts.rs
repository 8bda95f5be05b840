//! The [warnings](crate::Problem::warnings) about a sweep's input.

use super::Grid;
use crate::text::Warning;

impl Grid {
    /// Those that hold whichever way the choices are made, and those about a named case's own keys.
    pub fn warnings(&self) -> Vec<Warning> {
        let common = self.common_doubts(&self.point(0), None);
        let mut own = Vec::new();
        for (axis, range) in self
            .ranges()
            .iter()
            .enumerate()
            .filter(|(_, it)| it.is_named)
        {
            for (case, &value) in range.cases.iter().zip(&range.values) {
                let mut point = self.point(0);
                point[axis] = value;
                for doubt in self.common_doubts(&point, Some(axis)) {
                    let is_own = case.iter().any(|(key, _)| doubt.key == Some(key.name));
                    if is_own && !common.contains(&doubt) {
                        own.push(Warning::new(format!("{}: {doubt}", range.header(value))));
                    }
                }
            }
        }
        [common, own].concat()
    }

    /// Those at this `point` that stay with each choice along every axis but the `fixed` one.
    fn common_doubts(&self, point: &[f64], fixed: Option<usize>) -> Vec<Warning> {
        let mut common = self.doubts(point);
        for (axis, range) in self.ranges().iter().enumerate() {
            for &choice in range.values.iter().take(range.choices.len()) {
                if fixed == Some(axis) || common.is_empty() {
                    break;
                }
                let mut point = point.to_vec();
                point[axis] = choice;
                let others = self.doubts(&point);
                common.retain(|doubt| others.iter().any(|other| other.key == doubt.key));
            }
        }
        common
    }

    fn doubts(&self, point: &[f64]) -> Vec<Warning> {
        let keys = self.ranges().iter().flat_map(|range| &range.keys);
        let swept: Vec<&str> = keys.map(|key| key.name).collect();
        let doubts = self.problem(point).map(|problem| problem.doubts(&swept));
        doubts.unwrap_or_default()
    }
}
