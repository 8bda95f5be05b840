//! The command line of `swarmlab`: the paper's commands, beside those of the crate `cli`.

use crate::{claims, figures, report};
use clap::{Args, Parser};
use cli::Ending;
use lab::Result;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Parser)]
#[command(
    name = "swarmlab",
    version,
    about = "Reproduces and checks \"Long-time Stability and Convergence of Particle Swarm \
             Optimization\"",
    args_override_self = true,
    after_help = "\
Exit codes: 0 done, 1 a claim failed or the work could not be done, 2 bad input, 130 or 143 interrupted.
Environment: RAYON_NUM_THREADS, SWARMLAB_SIMD=baseline|avx2|avx512, SWARMLAB_MEMORY_GIB."
)]
enum Command {
    /// Draw the paper's figures and ours, with their data
    Figures {
        /// Figures to draw [default: all]
        #[arg(value_name = "NAME")]
        names: Vec<String>,
        #[command(flatten)]
        options: FolderAndSeed,
    },
    /// Give a verdict on each statement of the paper
    Verify {
        /// Claims to check and show in detail, such as lemma-7 [default: a table of all]
        #[arg(value_name = "ID")]
        ids: Vec<String>,
        #[command(flatten)]
        seed: Seed,
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Print Markdown, as in docs/claims.md
        #[arg(long, conflicts_with = "json")]
        markdown: bool,
    },
    /// Write report.html: findings, verdicts and figures in one file
    Report(FolderAndSeed),
    #[command(flatten)]
    OwnProblem(cli::Command),
}

#[derive(Args)]
struct Seed {
    /// Seed of all random numbers
    #[arg(long, value_name = "S", default_value_t = sim::Settings::default().seed)]
    seed: u64,
}

/// Regenerates one figure, with its data
#[derive(Parser)]
struct FolderAndSeed {
    /// Folder to write into
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    #[command(flatten)]
    seed: Seed,
}

/// The whole of `swarmlab`.
pub fn main() -> ExitCode {
    cli::exit_code(cli::parse().and_then(run))
}

/// The whole of one figure's own binary.
pub fn figure_main(name: &str) -> ExitCode {
    let options = FolderAndSeed::parse();
    cli::exit_code(run(Command::Figures {
        names: vec![name.into()],
        options,
    }))
}

fn run(command: Command) -> Result<Ending> {
    cli::prepare()?;
    match command {
        Command::Figures { names, options } => {
            figures::command(&names, &options.out, options.seed.seed)?;
        }
        Command::Verify {
            ids,
            seed,
            json,
            markdown,
        } => {
            let style = if json {
                claims::Style::Json
            } else if markdown {
                claims::Style::Markdown
            } else {
                claims::Style::Text
            };
            claims::command(&ids, seed.seed, style)?;
        }
        Command::Report(options) => report::command(&options.out, options.seed.seed)?,
        Command::OwnProblem(command) => return command.run(),
    }
    Ok(Ending::Done)
}
