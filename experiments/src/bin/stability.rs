//! Regenerates the figure `stability`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("stability")
}
