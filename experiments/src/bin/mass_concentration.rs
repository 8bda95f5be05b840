//! Regenerates the figure `mass_concentration`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("mass_concentration")
}
