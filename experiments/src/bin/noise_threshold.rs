//! Regenerates the figure `noise_threshold`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("noise_threshold")
}
