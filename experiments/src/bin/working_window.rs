//! Regenerates the figure `working_window`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("working_window")
}
