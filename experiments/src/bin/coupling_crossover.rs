//! Regenerates the figure `coupling_crossover`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("coupling_crossover")
}
