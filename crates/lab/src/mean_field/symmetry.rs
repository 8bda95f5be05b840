//! If the objective, the start and the bounds are all symmetric about one point, so is ρₙ at every
//! step. The mean field's consensus point is then that point, exactly, if it exists.

use super::start;
use sim::{Bounds, Error, Formula, Interval, Simulation};

/// The point at which symmetry holds the consensus point of this `swarm`'s mean field. It refuses a
/// formula that is found to fall to −∞.
pub(super) fn centre(swarm: &Simulation) -> Result<Option<Vec<f64>>, Error> {
    let settings = swarm.settings();
    let centre = start::Law::of(settings).centre;
    let is_centred = |bounds: &Bounds| {
        centre.iter().enumerate().all(|(k, centre)| {
            let (lower, upper) = bounds.of(k);
            upper - centre == centre - lower
        })
    };
    // A rule need not treat a point and its mirror image alike.
    let is_symmetric = settings.rule.is_none()
        && settings.bounds.as_ref().is_none_or(is_centred)
        && swarm.objective().is_even_about(&centre);
    // At α = ∞ the consensus point is a minimizer, and not the mean of two.
    let is_mean = settings.alpha.is_finite() || swarm.minimizer() == Some(&centre);
    Ok((is_symmetric && is_mean && has_lower_bound(swarm)?).then_some(centre))
}

/// Whether the objective is known to have one, so that the weights have an integral. Intervals may
/// show that for all of space at once, which saves the search.
fn has_lower_bound(swarm: &Simulation) -> Result<bool, Error> {
    let everywhere = vec![Interval::ALL; swarm.settings().dim];
    let is_in_doubt = |formula: &Formula| formula.enclosure(&everywhere).values.low.is_infinite();
    if !swarm.objective().formula().is_some_and(is_in_doubt) {
        return Ok(true);
    }
    Ok(swarm
        .bottom()?
        .is_some_and(|bottom| bottom.bound.is_finite()))
}
