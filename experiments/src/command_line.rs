//! The command line of `swarmlab`: the paper's commands, beside those of the crate `cli`.

use crate::figures::Setting;
use crate::{claims, figures, report};
use clap::{Args, Parser};
use cli::{Ending, KeyFlags};
use lab::{Error, Result, Scenario, Table};
use std::path::{Path, PathBuf};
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
    #[command(after_help = "\
stability, heatmap, energy_decay and mass_concentration can be drawn for a setting of your own. Keys
change Table 1's settings, or those of --scenario. Then --out is needed.

Example: swarmlab figures energy_decay --gamma 0.3 --out gamma-0.3")]
    Figures {
        /// Figures to draw [default: all]
        #[arg(value_name = "NAME")]
        names: Vec<String>,
        /// A scenario file or a result.json, in place of Table 1
        #[arg(long, value_name = "FILE.toml")]
        scenario: Option<PathBuf>,
        /// Folder to write into [default: ., for the paper's setting only]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        #[command(flatten)]
        keys: KeyFlags,
    },
    /// Give a verdict on each statement of the paper
    Verify {
        /// Claims to check and show in detail, such as lemma-7 [default: a table of all]
        #[arg(value_name = "ID")]
        ids: Vec<String>,
        #[command(flatten)]
        seed: Seed,
        #[command(flatten)]
        style: claims::Style,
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
    let FolderAndSeed { out, seed } = FolderAndSeed::parse();
    let drawn = cli::prepare().and_then(|()| figures::command(&[name.into()], &out, seed.seed));
    cli::exit_code(drawn.map(|()| Ending::Done))
}

/// The keys of a scenario `file`, and the `keys` that change them. The seed changes no setting.
fn read_setting(file: Option<&Path>, mut keys: Table) -> Result<Setting> {
    let file = file.map(lab::read).transpose()?;
    let seed = keys.remove("seed");
    let seed = match seed.as_ref().and_then(|seed| seed.as_str()) {
        // Unlike a key, the seed of a figure may be any 64 bits.
        Some(text) => text
            .parse()
            .or_else(|_| lab::text::parse_count("seed", text))?,
        None => {
            let keys = Scenario::from_tables(file.as_slice())?.to_json();
            keys["seed"].as_u64().unwrap_or_default()
        }
    };
    Ok(Setting { file, keys, seed })
}

fn run(command: Command) -> Result<Ending> {
    cli::prepare()?;
    match command {
        Command::Figures {
            names,
            scenario,
            out,
            keys,
        } => {
            let setting = read_setting(scenario.as_deref(), keys.table)?;
            match out {
                _ if setting.is_paper() => {
                    figures::command(&names, &out.unwrap_or(".".into()), setting.seed)?;
                }
                Some(out) => figures::own_command(&names, &out, &setting, scenario.as_deref())?,
                None => {
                    let words = "give --out DIR, so that the figures of your own setting do not \
                        replace the paper's";
                    return Err(Error::Input(words.into()));
                }
            }
        }
        Command::Verify { ids, seed, style } => claims::command(&ids, seed.seed, style)?,
        Command::Report(options) => report::command(&options.out, options.seed.seed)?,
        Command::OwnProblem(command) => return command.run(),
    }
    Ok(Ending::Done)
}
