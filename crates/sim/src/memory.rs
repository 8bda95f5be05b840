//! The memory limit, which is checked before anything is allocated.

use crate::error::{Error, require};

const GIB: f64 = (1u64 << 30) as f64;
const DEFAULT_LIMIT_GIB: f64 = 16.0;

/// Refuses a need of more `bytes` than `SWARMLAB_MEMORY_GIB` allows, 16 GiB by default.
/// `what` names the sizes behind the need.
pub fn require_memory(bytes: f64, what: impl FnOnce() -> String) -> Result<(), Error> {
    let text = std::env::var("SWARMLAB_MEMORY_GIB").unwrap_or_default();
    let limit = if text.is_empty() { DEFAULT_LIMIT_GIB } else { text.trim().parse().unwrap_or(f64::NAN) };
    require("SWARMLAB_MEMORY_GIB", &text, limit > 0.0 && limit.is_finite(), "a number of GiB above 0")?;
    if bytes / GIB <= limit {
        Ok(())
    } else {
        Err(Error::Memory { what: what(), needed: bytes / GIB, limit })
    }
}
