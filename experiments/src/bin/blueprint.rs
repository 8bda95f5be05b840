//! Regenerates the figure `blueprint`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("blueprint")
}
