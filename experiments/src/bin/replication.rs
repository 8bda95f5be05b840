//! Regenerates the figure `replication`.

fn main() -> std::process::ExitCode {
    experiments::figure_main("replication")
}
