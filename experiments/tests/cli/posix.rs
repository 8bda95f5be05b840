//! Limits and signals, through any POSIX shell.

use super::*;
use signal_hook::consts::SIGINT;
use std::io::Read;
use std::process::{Child, Stdio};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

const DEADLINE: Duration = Duration::from_secs(120);
/// The work that is interrupted takes hours, and has this long to get under way.
const HEAD_START: Duration = Duration::from_millis(1500);

/// `swarmlab` with the arguments of this `line`, in a shell that has run the `script`.
pub fn after_script(script: &str, line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{script}; exec \"$@\" {line}"), "sh"]);
    command.args(launcher());
    command
}

/// The same with a limit on the size of a file, which acts like a full disk. A block has 512 bytes
/// in some shells and 1024 in others, so a test must leave room for both.
pub fn on_a_small_disk(folder: &Path, blocks: usize, line: &str) -> Command {
    let mut command = after_script(&format!("trap '' XFSZ; ulimit -f {blocks}"), line);
    command.current_dir(folder);
    command
}

#[track_caller]
pub fn wait_until(mut is_ready: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_ready() {
        assert!(start.elapsed() < DEADLINE, "the deadline has passed");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A command that is at work.
pub struct Running(Child);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        // Tests that run in the background ignore SIGINT, and a child would inherit that. It does
        // not inherit a handler.
        let always = Arc::new(AtomicBool::new(true));
        signal_hook::flag::register_conditional_default(SIGINT, always).unwrap();
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(command.spawn().unwrap())
    }

    /// Starts a command that prints a warning just before its work begins, and lets it get under way.
    pub fn under_way(command: &mut Command) -> Self {
        let mut running = Self::start(command);
        let mut stderr = running.0.stderr.take().unwrap();
        let reader = std::thread::spawn(move || stderr.read_exact(&mut [0]).map(|()| stderr));
        wait_until(|| reader.is_finished());
        running.0.stderr = Some(reader.join().unwrap().unwrap());
        std::thread::sleep(HEAD_START);
        running
    }

    /// Sends these `signals`, such as INT, one right after the other.
    pub fn send(self, signals: &str) -> Self {
        let script = format!("for s in {signals}; do kill -$s {}; done", self.0.id());
        Command::new("sh").args(["-c", &script]).status().unwrap();
        self
    }

    #[track_caller]
    pub fn end(mut self) -> Output {
        wait_until(|| self.0.try_wait().unwrap().is_some());
        self.0.wait_with_output().unwrap()
    }
}

/// Sends Ctrl-C's signal to a command that is [under way](Running::under_way).
#[track_caller]
pub fn interrupted(command: &mut Command) -> Printed {
    Printed::of(130, Running::under_way(command).send("INT").end())
}
