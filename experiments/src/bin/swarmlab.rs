//! The one binary that people install.

fn main() -> std::process::ExitCode {
    experiments::main()
}
