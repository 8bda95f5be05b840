//! Regenerates the figure `density`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("density")
}
