//! How many threads this process can use.

use crate::ram::reserve;
use std::sync::RwLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

const MIB: usize = 1 << 20;
/// The address space of a thread: 2 MiB of stack, and the 64 MiB that glibc sets aside as its heap.
const THREAD_SPACE: usize = 66 * MIB;
/// The address space that the threads must leave for the work.
const WORK_SPACE: usize = 128 * MIB;
/// Threads that a caller may need beside its pool: one for signals, and one that draws a progress bar.
const SPARE_THREADS: usize = 2;

/// The number of threads to give to `rayon::ThreadPoolBuilder::num_threads`: `RAYON_NUM_THREADS`
/// or else the cores, but no more than can be started with room left to work. It is at least 1.
///
/// A shared machine may limit a job's address space (`ulimit -v`) or its threads (`ulimit -u`).
/// Both are tried out, which takes some tens of microseconds for each thread. A number that has
/// passed is not tried again.
pub fn available_threads() -> usize {
    static PASSED: AtomicUsize = AtomicUsize::new(1);
    let wanted = wanted(&std::env::var("RAYON_NUM_THREADS").unwrap_or_default());
    if wanted > PASSED.load(Relaxed) {
        PASSED.fetch_max(that_start(that_fit(wanted)), Relaxed);
    }
    wanted.min(PASSED.load(Relaxed))
}

/// Rayon's own choice, given the text of `RAYON_NUM_THREADS`.
fn wanted(variable: &str) -> usize {
    match variable.parse::<usize>() {
        Ok(threads) if threads > 0 => threads.min(rayon::max_num_threads()),
        _ => thread::available_parallelism().map_or(1, usize::from),
    }
}

/// How many of these `threads` the address space holds, beside the work and the spare ones.
fn that_fit(threads: usize) -> usize {
    let Some(_rest) = reserve(WORK_SPACE + SPARE_THREADS * THREAD_SPACE) else {
        return 0;
    };
    let spaces: Vec<_> = (0..threads).map_while(|_| reserve(THREAD_SPACE)).collect();
    spaces.len()
}

/// All of these `threads` if they can run at once. Otherwise half of those that can, since other
/// processes draw on the same limit.
fn that_start(threads: usize) -> usize {
    if threads <= 1 {
        return threads;
    }
    let gate = RwLock::new(());
    let started = thread::scope(|scope| {
        let closed = gate.write();
        let wait = || drop(gate.read());
        let waiting: Vec<_> = (0..threads + SPARE_THREADS)
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, wait).ok())
            .collect();
        drop(closed);
        // Only a thread that has been joined has given back its stack.
        waiting.into_iter().flat_map(|thread| thread.join()).count()
    });
    if started == threads + SPARE_THREADS {
        threads
    } else {
        started / 2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variable_counts_if_it_is_a_positive_number() {
        let cores = thread::available_parallelism().unwrap().get();
        assert_eq!(wanted("7"), 7);
        for text in ["", "0", "-1", "many"] {
            assert_eq!(wanted(text), cores);
        }
    }

    #[test]
    fn a_few_threads_are_granted() {
        assert_eq!(that_start(that_fit(3)), 3);
    }

    /// Only Linux enforces `ulimit -v`. The test runs itself again under that limit.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_small_address_space_gets_fewer_threads() {
        if std::env::var_os("SWARMLAB_TEST_IS_LIMITED").is_some() {
            let threads = available_threads();
            // Their heaps alone, of 64 MiB each, would fill the limit.
            assert!((2..13).contains(&threads));
            let all = threads + SPARE_THREADS;
            let pool = rayon::ThreadPoolBuilder::new().num_threads(all).build();
            let pool = pool.unwrap();
            assert_eq!(pool.broadcast(|_| vec![1u8; MIB]).len(), all);
            // Guard pages and signal stacks take a little of it.
            assert!(reserve(WORK_SPACE - MIB).is_some());
            return;
        }
        let output = std::process::Command::new("sh")
            .args(["-c", r#"ulimit -v 800000 && exec "$0" "$1""#])
            .arg(std::env::current_exe().unwrap())
            .arg("a_small_address_space_gets_fewer_threads")
            .env("SWARMLAB_TEST_IS_LIMITED", "1")
            .env("RAYON_NUM_THREADS", "128")
            .output()
            .unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        assert!(text.contains("ok. 1 passed"), "{output:?}");
    }
}
