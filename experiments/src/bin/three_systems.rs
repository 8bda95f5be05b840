//! Regenerates the figure `three_systems`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("three_systems")
}
