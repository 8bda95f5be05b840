//! Lets Ctrl-C or SIGTERM cancel the work, so that what there is can be kept. A second signal ends
//! the program at once.

use crate::progress;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use sim::Watch;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(50);
/// A signal that comes again this soon is no second one: `timeout` sends each twice.
const ECHO: Duration = Duration::from_millis(100);

static LISTENING: Once = Once::new();
/// The first signal that came, or 0.
static SIGNAL: AtomicU8 = AtomicU8::new(0);

/// The watch of the latest work.
fn current() -> MutexGuard<'static, Option<Watch>> {
    static CURRENT: Mutex<Option<Watch>> = Mutex::new(None);
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does `work` and shows its progress. Its watch is cancelled by a signal, also by one that came
/// earlier. From the first call on, one signal no longer ends the program, so all long work that
/// follows must come through here too.
pub fn watching<T>(template: &str, work: impl FnOnce(&Watch) -> T) -> T {
    LISTENING.call_once(listen);
    progress::watching(template, |watch| {
        *current() = Some(watch.clone());
        if SIGNAL.load(SeqCst) != 0 {
            watch.cancel();
        }
        work(watch)
    })
}

/// Leaves signals to end the program at once. A launcher sends them to all ranks, and rank 0 must not
/// wait for workers that are dead.
#[cfg(feature = "mpi")]
pub fn never_listen() {
    LISTENING.call_once(|| {});
}

/// The exit code of a program that the signal ended, by the shells' convention: 130 for Ctrl-C.
pub fn exit_code() -> u8 {
    128 + SIGNAL.load(SeqCst)
}

/// A signal, and whether it has come since the last look.
type Flag = (i32, Arc<AtomicBool>);

/// Without a thread or a handler, a signal ends the program at once, as it does any other.
fn listen() {
    let flags = [SIGINT, SIGTERM].map(|signal| (signal, Arc::default()));
    let watched = flags.clone();
    let thread = std::thread::Builder::new().spawn(move || answer(&watched));
    for (signal, has_come) in flags {
        if thread.is_ok() && !is_ignored(signal) {
            drop(flag::register(signal, has_come));
        }
    }
}

fn answer(flags: &[Flag]) {
    SIGNAL.store(next_signal(flags) as u8, SeqCst);
    if let Some(watch) = &*current() {
        watch.cancel();
    }
    std::thread::sleep(ECHO);
    for (_, has_come) in flags {
        has_come.store(false, SeqCst);
    }
    next_signal(flags);
    low_level::exit(exit_code().into());
}

fn next_signal(flags: &[Flag]) -> i32 {
    loop {
        if let Some((signal, _)) = flags.iter().find(|(_, has_come)| has_come.load(SeqCst)) {
            return *signal;
        }
        std::thread::sleep(TICK);
    }
}

/// Whether our parent has told us to ignore the `signal`, as a script does for a job that it starts
/// with `&`. Only Linux tells that without `unsafe`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok())
        .is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
