//! The command line.

use crate::error::{Error, Result};
use crate::scenario::{self, KEYS, NOISES, Scenario};
use crate::words::{choose, parse_count, parse_number, plain};
use crate::{analyze, claims, figures, output, report, simulate, sweep};
use clap::{Arg, ArgMatches, Args, CommandFactory, FromArgMatches, Parser};
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Parser)]
#[command(
    name = "swarmlab",
    version,
    args_override_self = true,
    after_help = "\
Exit codes: 0 done, 1 a claim failed or the work could not be done, 2 bad input.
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
    /// Say what the theory predicts for a setting, without simulating
    Analyze(Setting),
    /// Run a scenario from a TOML file, flags, or both
    #[command(
        after_help = "Example: swarmlab simulate --objective '(x[1]-1)^2 + abs(x[2])' --dim 2 --minimizer 1,0 --runs 20"
    )]
    Simulate {
        /// A scenario file; flags override its keys
        #[arg(value_name = "FILE.toml")]
        file: Option<PathBuf>,
        /// Also write the series, the resolved scenario and plots there
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Run a grid of scenarios; the same command resumes an interrupted sweep
    Sweep {
        /// A scenario with a table "sweep", such as sigma = { from = 0.01, to = 1, count = 20, log = true }
        #[arg(value_name = "FILE.toml")]
        file: PathBuf,
        /// Folder for sweep.csv and the diagram
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Write report.html: findings, verdicts and figures in one file
    Report(FolderAndSeed),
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

#[derive(Args)]
struct Setting {
    /// Friction γ
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    gamma: String,
    /// Attraction λ
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    lambda: String,
    /// Noise scale σ
    #[arg(long, value_name = "S", allow_hyphen_values = true, default_value = "0")]
    sigma: String,
    /// Noise floor σ₀ [default: give the error floor as a multiple of σ₀²]
    #[arg(long, value_name = "S0", allow_hyphen_values = true)]
    sigma0: Option<String>,
    /// Dimension d
    #[arg(long, value_name = "D", allow_hyphen_values = true, default_value = "1")]
    dim: String,
    /// Step Δt
    #[arg(long, value_name = "H", allow_hyphen_values = true, default_value = "1")]
    dt: String,
    /// isotropic or anisotropic
    #[arg(long, value_name = "KIND", default_value = "isotropic")]
    noise: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The whole of `swarmlab`.
pub fn main() -> ExitCode {
    let defaults = Scenario::default().to_json();
    let flags = KEYS.iter().map(|key| {
        let default = if key.name == "minimizer" {
            String::new()
        } else {
            format!(" [default: {}]", defaults[key.name]).replace('"', "")
        };
        let flag =
            Arg::new(key.name).long(key.name.replace('_', "-")).value_name("VALUE").allow_hyphen_values(true);
        flag.help(format!("{}{default}", key.help)).help_heading("Scenario keys")
    });
    let command = Command::command().about(
        "Reproduces and checks \"Long-time Stability and Convergence of Particle Swarm Optimization\"",
    );
    let matches = command
        .mut_subcommand("simulate", |simulate| simulate.args(flags))
        .get_matches_from(std::env::args_os().map(plain_flag));
    finish(run(Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()), &matches))
}

/// The whole of one figure's own binary.
pub fn figure_main(name: &str) -> ExitCode {
    let options = FolderAndSeed::parse();
    finish(
        check_environment().and_then(|()| figures::command(&[name.into()], &options.out, options.seed.seed)),
    )
}

/// Flags are as lenient as keys: `--Init_Mean` is `--init-mean`.
fn plain_flag(argument: OsString) -> OsString {
    let Some(flag) = argument.to_str().and_then(|text| text.strip_prefix("--")) else { return argument };
    let (name, value) = flag.split_at(flag.find('=').unwrap_or(flag.len()));
    format!("--{}{value}", plain(name).replace('_', "-")).into()
}

/// A bad `SWARMLAB_` variable is bad input, and must not surface as a failed claim.
fn check_environment() -> Result<()> {
    sim::Simulation::new(sim::Settings::default(), sim::Benchmark::Sphere.standard())?;
    Ok(())
}

fn run(command: Command, matches: &ArgMatches) -> Result<()> {
    check_environment()?;
    match command {
        Command::Figures { names, options } => figures::command(&names, &options.out, options.seed.seed),
        Command::Verify { ids, seed, json, markdown } => {
            let style = if json {
                claims::Style::Json
            } else if markdown {
                claims::Style::Markdown
            } else {
                claims::Style::Text
            };
            claims::command(&ids, seed.seed, style)
        }
        Command::Analyze(setting) => setting.analyze(),
        Command::Simulate { file, out, json } => {
            let load = |path: &PathBuf| {
                scenario::read(path)
                    .and_then(|table| Scenario::from_table(&table))
                    .map_err(|error| error.within(path.display()))
            };
            let mut scenario = file.as_ref().map_or_else(|| Ok(Scenario::default()), load)?;
            for key in &KEYS {
                if let Some(text) =
                    matches.subcommand().and_then(|(_, flags)| flags.get_one::<String>(key.name))
                {
                    key.set(&mut scenario, &text.as_str().into())?;
                }
            }
            simulate::command(&scenario, out.as_deref(), json)
        }
        Command::Sweep { file, out } => sweep::command(&file, &out),
        Command::Report(options) => report::command(&options.out, options.seed.seed),
    }
}

impl Setting {
    fn analyze(&self) -> Result<()> {
        let (gamma, lambda) = (parse_number("gamma", &self.gamma)?, parse_number("lambda", &self.lambda)?);
        let dynamics = linalg::Dynamics::new(gamma, lambda, parse_number("dt", &self.dt)?)?;
        let (dim, kind) = (
            parse_count("dim", &self.dim)? as usize,
            choose("noise", &self.noise, &NOISES, |entry| entry.0)?.1,
        );
        let noise = linalg::Noise::new(parse_number("sigma", &self.sigma)?, dim, kind)?;
        let sigma0 = self.sigma0.as_deref().map(|text| parse_number("sigma0", text)).transpose()?;
        if let Some(negative) = sigma0.filter(|&sigma0| sigma0 < 0.0) {
            return Err(Error::Input(format!(
                "sigma0 = {negative} is not allowed: use a number of at least 0"
            )));
        }
        let analysis = analyze::Analysis::new(&dynamics, &noise, sigma0);
        if self.json { output::print_json(&analysis) } else { output::print(&analysis.in_words()) }
    }
}

fn finish(result: Result<()>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    output::tell("error", &error);
    ExitCode::from(if matches!(error, Error::Input(_)) { 2 } else { 1 })
}
