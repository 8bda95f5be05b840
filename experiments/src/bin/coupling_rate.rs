//! Regenerates the figure `coupling_rate`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("coupling_rate")
}
