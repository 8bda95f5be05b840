//! Regenerates the figure `heatmap`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("heatmap")
}
