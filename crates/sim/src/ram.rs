//! The limit on the computer's memory, which is checked before anything is allocated.

use crate::error::{Error, require};
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

const GIB: f64 = (1u64 << 30) as f64;
const DEFAULT_LIMIT_GIB: f64 = 16.0;
/// Room for the threads' stacks and heaps.
const RESERVE: f64 = GIB / 4.0;
/// A need below this is not tried out.
const SMALL_NEED: f64 = RESERVE / 4.0;
/// Allows for the allocator's own records, and for the small things that no estimate counts.
const OVERHEAD: f64 = 1.05;
/// The program itself, or Python with NumPy, takes up to this many bytes of the limit.
const PROGRAM: f64 = (48 << 20) as f64;
/// A limit below 0.1 GiB may not hold the program. It gives up only this share, and still admits small work.
const MOST_FOR_PROGRAM: f64 = 0.5;
/// The allocator's records and the pages that it has not yet given back take this share of the work's bytes.
const SLACK: f64 = 0.02;

/// The limit of this process's control group in bytes, or ∞. Slurm and Docker set one, and kill a
/// process that passes it.
static CGROUP_LIMIT: LazyLock<f64> = LazyLock::new(|| {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    cgroup_limit(&groups, Path::new("/sys/fs/cgroup"))
});

/// The bytes that work may take: `SWARMLAB_MEMORY_GIB`, 16 GiB by default, or the limit of the
/// process's control group (cgroup) if that is less.
pub fn memory_limit() -> Result<f64, Error> {
    Ok(Limits::of_process()?.least())
}

/// Refuses a need of more `bytes` than the [`memory_limit`] leaves beside the program itself, or
/// than the operating system grants. `what` names the sizes behind the need.
pub fn require_memory(bytes: f64, what: impl FnOnce() -> String) -> Result<(), Error> {
    let limits = Limits::of_process()?;
    let in_all = (1.0 + SLACK) * bytes + PROGRAM.min(MOST_FOR_PROGRAM * limits.least());
    if in_all > limits.least() || bytes.is_nan() {
        return Err(limits.refusal(in_all, what()));
    }
    if bytes > SMALL_NEED && reserve((OVERHEAD * bytes + RESERVE) as usize).is_none() {
        return Err(Error::Allocation {
            what: what(),
            needed: bytes / GIB,
        });
    }
    Ok(())
}

/// A reservation that is never written to costs no memory, but meets the same limits as work would.
pub(crate) fn reserve(bytes: usize) -> Option<Vec<u8>> {
    let mut trial = Vec::new();
    trial.try_reserve_exact(bytes).ok()?;
    Some(std::hint::black_box(trial))
}

/// Both limits, in bytes.
struct Limits {
    chosen: f64,
    cgroup: f64,
}

impl Limits {
    fn of_process() -> Result<Self, Error> {
        let text = std::env::var("SWARMLAB_MEMORY_GIB").unwrap_or_default();
        let gib = if text.is_empty() {
            DEFAULT_LIMIT_GIB
        } else {
            text.trim().parse().unwrap_or(f64::NAN)
        };
        require(
            "SWARMLAB_MEMORY_GIB",
            &text,
            gib > 0.0 && gib.is_finite(),
            "a number of GiB above 0",
        )?;
        Ok(Self {
            chosen: gib * GIB,
            cgroup: *CGROUP_LIMIT,
        })
    }

    fn least(&self) -> f64 {
        self.chosen.min(self.cgroup)
    }

    /// Names the lower limit, since raising the other would not help.
    fn refusal(&self, bytes: f64, what: String) -> Error {
        // Rounded up, so that it is never printed as less than the limit.
        let needed = (100.0 * bytes / GIB).ceil() / 100.0;
        let limit = self.least() / GIB;
        if self.cgroup <= self.chosen {
            Error::Cgroup {
                what,
                needed,
                limit,
            }
        } else {
            Error::Memory {
                what,
                needed,
                limit,
            }
        }
    }
}

/// The least limit of the `groups` and their parents, or ∞. Each line of `groups` reads
/// `number:controllers:path`, and their files lie below `root`.
fn cgroup_limit(groups: &str, root: &Path) -> f64 {
    let mut least = f64::INFINITY;
    for line in groups.lines() {
        let fields: Vec<&str> = line.splitn(3, ':').collect();
        let [_, controllers, path] = fields[..] else {
            continue;
        };
        // Version 2 has one tree for all controllers, and version 1 a tree for each.
        let (tree, file) = if controllers.is_empty() {
            (root.to_path_buf(), "memory.max")
        } else if controllers.split(',').any(|name| name == "memory") {
            (root.join(controllers), "memory.limit_in_bytes")
        } else {
            continue;
        };
        // A container may see only the top of its path, so a missing file is no error.
        for group in Path::new(path.trim_start_matches('/')).ancestors() {
            let text = fs::read_to_string(tree.join(group).join(file)).unwrap_or_default();
            if let Ok(bytes) = text.trim().parse::<u64>() {
                least = least.min(bytes as f64);
            }
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_with(groups: &str, files: &[(&str, &str)]) -> f64 {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        cgroup_limit(groups, root.path())
    }

    #[test]
    fn version_2_takes_the_least_of_a_group_and_its_parents() {
        let files = [
            ("slurm/memory.max", "9000\n"),
            ("slurm/job/memory.max", "5000\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("slurm/other/memory.max", "10\n"),
        ];
        assert_eq!(limit_with("0::/slurm/job/step\n", &files), 5000.0);
        assert_eq!(limit_with("0::/slurm\n", &files), 9000.0);
        assert_eq!(limit_with("0::/\n", &files), f64::INFINITY);
        assert_eq!(limit_with("0::/\n", &[("memory.max", "70\n")]), 70.0);
    }

    #[test]
    fn version_1_reads_the_memory_controller_alone() {
        let groups = "5:cpu,cpuacct:/other\n4:memory:/docker/a:b\n0::/\n";
        let files = [
            ("memory/memory.limit_in_bytes", "3000\n"),
            ("memory/other/memory.limit_in_bytes", "10\n"),
        ];
        assert_eq!(limit_with(groups, &files), 3000.0);
    }

    #[test]
    fn what_cannot_be_read_is_no_limit() {
        assert_eq!(limit_with("", &[]), f64::INFINITY);
        let files = [("a/memory.max", "plenty")];
        assert_eq!(limit_with("nonsense\n0::/a\n", &files), f64::INFINITY);
    }

    #[test]
    fn a_refusal_names_the_lower_limit_and_its_remedy() {
        let refusal = |chosen: f64, cgroup: f64| {
            let limits = Limits {
                chosen: chosen * GIB,
                cgroup: cgroup * GIB,
            };
            limits.refusal(20.0 * GIB, "this".into()).to_string()
        };
        let text = refusal(16.0, f64::INFINITY);
        assert!(text.contains("16 GiB") && text.contains("raise SWARMLAB_MEMORY_GIB"));
        let text = refusal(16.0, 2.0);
        assert!(text.contains("2.00 GiB") && text.contains("--mem"));
        assert!(!text.contains("SWARMLAB_MEMORY_GIB"));
    }
}
