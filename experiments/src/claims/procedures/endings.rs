//! Whether plain runs meet the fate that a window predicts.

use crate::claims::{Bound, Measured};
use crate::studies::window::Ending;

/// For a share of the runs.
pub const MOST: Bound = Bound::at_least(0.5);

/// The share of these `endings` that are this `fate`.
pub fn share_of(endings: Vec<Ending>, fate: Ending) -> Measured {
    Measured::share(endings.into_iter().map(|ending| ending == fate))
}
