//! Regenerates the figure `small_step`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("small_step")
}
