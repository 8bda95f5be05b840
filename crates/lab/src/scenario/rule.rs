//! The key `rule`: an update written as a formula, which reads other keys as they were given.

use super::Scenario;
use super::formulas::point_at;
use crate::error::Result;
use sim::{Rule, Settings};

/// A rule's text, its dimension, and the keys that it names.
pub(super) type Source = (String, usize, Vec<(&'static str, f64)>);

impl Scenario {
    /// Whether a formula takes the place of the system's own update.
    pub fn has_rule(&self) -> bool {
        self.rule.is_some()
    }

    /// The rule of a resolved scenario.
    pub(super) fn compiled_rule(&self) -> Result<Option<Rule>> {
        let Some(text) = &self.rule else {
            return Ok(None);
        };
        let keys = [
            ("gamma", self.gamma),
            ("lambda", Some(self.base.lambda)),
            ("sigma", Some(self.base.sigma)),
            ("sigma0", self.sigma0),
            ("inertia", self.inertia),
            ("dt", Some(self.base.dt)),
            ("c1", Some(self.c1)),
            ("c2", Some(self.c2)),
            ("steps", Some(self.base.steps as f64)),
        ];
        let with_value = |(name, value): (_, Option<f64>)| Some((name, value?));
        let constants: Vec<_> = keys.into_iter().filter_map(with_value).collect();
        let letters = text.to_lowercase();
        let mut named = constants.clone();
        named.retain(|(name, _)| letters.contains(name));
        let source = (text.clone(), self.base.dim, named);
        let compile = |(text, dim, _): &Source| Rule::new(text, *dim, &constants);
        let rule = self.latest_rule.get(source, compile);
        Ok(Some(rule.map_err(|error| point_at("rule", text, error))?))
    }
}

/// Shows the place of a name that the rule of these `settings` reads, and their system lacks.
pub(super) fn require_fit(settings: &Settings) -> Result<()> {
    if let Some(rule) = &settings.rule
        && let Err(error @ sim::Error::Formula { .. }) = settings.validate()
    {
        return Err(point_at("rule", rule.text(), error));
    }
    Ok(())
}
