//! The commands, and how any command begins and ends.

use crate::flags::KeyFlags;
use crate::{couple, density, output, progress, simulate, sweep};
use clap::{Args, Subcommand};
use lab::{Analysis, Error, Result, Scenario, Table};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// A command for a user's own problem.
#[derive(Subcommand)]
pub enum Command {
    /// Say whether a swarm will stall, converge or explode, and what the theory predicts
    #[command(after_help = "\
With a file or --particles, the swarm is measured, which usually takes about a second. Without, the
answer is instant and about the linearized system alone. Then σ = 0 and d = 1 by default, and the
stationary error is a multiple of σ₀² unless --sigma0 is given.

Example: swarmlab analyze --gamma 0.6 --lambda 0.8 --sigma 0.2 --dim 5 --particles 300")]
    Analyze {
        /// With a swarm, also print the whole linear theory
        #[arg(long)]
        theory: bool,
        /// The scenario, and the form of the answer
        #[command(flatten)]
        common: Common,
    },
    /// Run a scenario from a TOML file, flags, or both
    #[command(after_help = "\
Example: swarmlab simulate --objective '(x[1]-1)^2 + abs(x[2])' --dim 2 --minimizer 1,0 --runs 20")]
    Simulate {
        /// Also write the series, the resolved scenario and plots there
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// With --out, also write the first run as swarm.gif, for d = 1 or 2
        #[arg(long, requires = "out")]
        animate: bool,
        /// The scenario, and the form of the answer
        #[command(flatten)]
        common: Common,
    },
    /// Solve the mean field itself, without sampling
    #[command(after_help = "\
It covers d = 1, and any d with anisotropic noise and an objective that is a sum over single
coordinates. It also says whether the mean field describes a swarm of the scenario's size.

Example: swarmlab density --dim 1 --lambda 0.4 --sigma 0.3 --alpha 50 --init-mean 4 --init-std 1")]
    Density {
        /// The error allowed in the second moments, as a share of them, and in the consensus
        /// point, in standard deviations of the law [default: 0.001]
        #[arg(long, value_name = "T", allow_hyphen_values = true)]
        tolerance: Option<String>,
        /// Also write the series, the density and plots there
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// The scenario, and the form of the answer
        #[command(flatten)]
        common: Common,
    },
    /// Measure how far N particles are from their mean field, as in Theorem 2
    #[command(after_help = "\
The scenario's runs are made at each size. Sizes and runs that are not given are chosen, for about
ten seconds of work.

Example: swarmlab couple --objective rastrigin --dim 1 --init-mean 1 --init-std 1 --steps 20")]
    Couple {
        /// The numbers of particles [default: around the crossover]
        #[arg(long, value_name = "N,N,…", allow_hyphen_values = true)]
        sizes: Option<String>,
        /// Also write the table and a plot there
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// The scenario, and the form of the answer
        #[command(flatten)]
        common: Common,
    },
    /// Run a grid of scenarios, or compare variants; the same command resumes an interrupted sweep
    #[command(after_help = "\
Under [sweep], write sigma = { from = 0.1, to = 1, count = 10 } or noise = [\"isotropic\", \"anisotropic\"].
A named case is a header such as [sweep.variant.paper], with its own keys under it.

Example: swarmlab sweep examples/variants.toml --series --out variants")]
    Sweep {
        /// A scenario with a table "sweep" of ranges, lists or named cases; flags override its
        /// other keys
        #[arg(value_name = "FILE.toml")]
        file: PathBuf,
        /// Folder for sweep.csv and the picture
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Also write the cells' series, and draw them over each other
        #[arg(long)]
        series: bool,
        /// The keys that were given as flags
        #[command(flatten)]
        keys: KeyFlags,
    },
}

/// The arguments of every command that takes one scenario.
#[derive(Args)]
#[group(skip)]
pub struct Common {
    /// A scenario file or a result.json; flags override its keys
    #[arg(value_name = "FILE.toml")]
    file: Option<PathBuf>,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    keys: KeyFlags,
}

impl Common {
    fn file(&self) -> Result<Option<Table>> {
        self.file.as_deref().map(read).transpose()
    }

    fn scenario(&self) -> Result<Scenario> {
        Scenario::from_tables(&[self.file()?.unwrap_or_default(), self.keys.table.clone()])
    }
}

/// How a command ended, if not with an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// The work is done.
    Done,
    /// Ctrl-C or SIGTERM stopped it, and what there was has been kept.
    Interrupted,
}

impl Command {
    /// Does the work, and prints its result.
    pub fn run(self) -> Result<Ending> {
        match self {
            Self::Analyze { theory, common } => {
                let file = common.file()?;
                let analysis = progress::watching(progress::SEARCH, |watch| {
                    Analysis::from_tables(file, common.keys.table, watch)
                })?;
                output::warn(analysis.warnings());
                if common.json {
                    output::print_json(analysis.to_json())?;
                } else if theory {
                    output::print(&analysis.theory_in_words())?;
                } else {
                    output::print(&analysis.in_words())?;
                }
                Ok(Ending::Done)
            }
            Self::Simulate {
                out,
                animate,
                common,
            } => {
                let problem = common.scenario()?.problem()?;
                simulate::command(&problem, out.as_deref(), common.json, animate)
            }
            Self::Density {
                tolerance,
                out,
                common,
            } => {
                let scenario = common.scenario()?;
                density::command(&scenario, tolerance.as_deref(), out.as_deref(), common.json)
            }
            Self::Couple { sizes, out, common } => {
                let scenario = common.scenario()?;
                let request = lab::couple::Request::new(sizes.as_deref(), &scenario)?;
                couple::command(&scenario, &request, out.as_deref(), common.json)
            }
            Self::Sweep {
                file,
                out,
                series,
                keys,
            } => sweep::command(&file, &out, keys.table, series),
        }
    }
}

/// The keys of a scenario file. An error in them names the file.
fn read(path: &Path) -> Result<Table> {
    let table = lab::read(path)?;
    Scenario::from_tables(std::slice::from_ref(&table))
        .map_err(|error| error.within(path.display()))?;
    Ok(table)
}

/// Starts the threads, and checks the `SWARMLAB_` variables. A bad one is bad input, and must not
/// surface as a failed claim.
pub fn prepare() -> Result<()> {
    rayon::ThreadPoolBuilder::new()
        .build_global()
        .map_err(lab::no_threads)?;
    sim::Simulation::new(sim::Settings::default(), sim::Benchmark::Sphere.standard())?;
    Ok(())
}

/// Prints the error, if there is one, and gives the exit code.
pub fn exit_code(result: Result<Ending>) -> ExitCode {
    if let Err(error) = &result {
        output::tell("error", error);
    }
    ExitCode::from(match result {
        Ok(Ending::Done) => 0,
        Err(Error::Failed(_) | Error::NoReference(_)) => 1,
        Err(Error::Input(_)) => 2,
        Ok(Ending::Interrupted) => crate::interrupt::exit_code(),
    })
}
