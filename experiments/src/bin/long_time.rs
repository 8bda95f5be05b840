//! Regenerates the figure `long_time`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("long_time")
}
