//! Regenerates the figure `energy_decay`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("energy_decay")
}
