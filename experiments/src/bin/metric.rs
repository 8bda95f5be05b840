//! Regenerates the figure `metric`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("metric")
}
