//! The warnings about input, values and cells, with their words.

use crate::words::{number, rounded};
use sim::Shortened;
use std::fmt::{self, Display, Formatter};

/// A warning names at most this many of the coordinates that a formula does not use.
const SHOWN_COORDINATES: usize = 5;

pub(crate) fn in_words(items: &[impl Display]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

/// Something that a user should know, and that needs no trial to be said.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Warning {
    IdleKey {
        key: &'static str,
        obstacle: String,
    },
    /// The coordinates are numbered from 1.
    UnusedCoordinates {
        dim: usize,
        unused: Vec<usize>,
    },
    /// A sum in the formula of this `key` leaves out terms, and has a bare `x`.
    ShortenedSum {
        key: &'static str,
        sum: Shortened,
    },
    CbxpysPull,
    UnusedFunction {
        name: String,
        objective: String,
    },
    Unfinished {
        finished: usize,
        runs: usize,
    },
    ThinProxy {
        least_ess: f64,
        trusted_ess: f64,
        remedy: ProxyRemedy,
    },
    NoUsableValue,
    /// The rule has stopped `count` of the `runs`.
    UndefinedMove {
        count: usize,
        runs: usize,
    },
    UnusableValues {
        count: usize,
    },
    NoMinimum,
    BeatenMinimizer {
        lowest: f64,
        declared: f64,
    },
    /// Runs ended in other minima that are as low as the declared one.
    Ties {
        count: usize,
        runs: usize,
        /// One of their points.
        example: String,
    },
    NanAtMinimizer,
    MinimizerOutsideBounds,
    /// The noise floor keeps the spread above `stop_spread`. It would pass `reachable`.
    NeverStops {
        stop_spread: f64,
        reachable: f64,
    },
    InCells {
        event: CellEvent,
        count: usize,
        cells: usize,
    },
}

impl Warning {
    /// The key that a warning about the input is about.
    pub fn key(&self) -> &'static str {
        match self {
            Self::IdleKey { key, .. } | Self::ShortenedSum { key, .. } => key,
            Self::CbxpysPull => "lambda_memory",
            _ => "objective",
        }
    }
}

/// What to do about a proxy whose weights rest on too few particles.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ProxyRemedy {
    Density,
    Linearized,
    /// About this many particles would do.
    Particles(f64),
    /// Its sample cannot tell how many would do.
    Alpha,
    /// For a sweep, whose cells may differ.
    AskForCell,
}

impl Display for ProxyRemedy {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Density => "`swarmlab density` solves this mean field without sampling",
            Self::Linearized => {
                "the objective and the start are symmetric about x*, so system = \"linearized\" is \
                 this mean field exactly"
            }
            Self::Particles(count) => {
                return write!(out, "try proxy_particles = {}", rounded(*count, 2));
            }
            Self::Alpha => {
                "the weights rest on its few best particles, and may do so in any proxy that fits \
                 the memory; lower alpha"
            }
            Self::AskForCell => {
                "see the column proxy_least_ess, and `swarmlab simulate` on such a cell for a remedy"
            }
        })
    }
}

/// What may be amiss in a cell of a sweep.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum CellEvent {
    Exploded,
    EarlierVersion,
    NoUsableValue,
    UndefinedMove,
    WrongMinimum,
}

impl CellEvent {
    pub const ALL: [Self; 5] = [
        Self::Exploded,
        Self::EarlierVersion,
        Self::NoUsableValue,
        Self::UndefinedMove,
        Self::WrongMinimum,
    ];
}

impl Display for Warning {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::IdleKey { key, obstacle } => write!(out, "{key} has no effect with {obstacle}"),
            Self::UnusedCoordinates { dim, unused } => unused_coordinates(out, *dim, unused),
            Self::ShortenedSum { key, sum } => write!(
                out,
                "the {} at column {} of the {key} runs only over i = {}, where all its indices \
                 exist, and so does its part with a bare x; give that part a {0} of its own, or \
                 write x[i] if this is meant",
                sum.function, sum.column, sum.kept
            ),
            Self::CbxpysPull => out.write_str(
                "lamda_memory is read as lambda_memory, which is not the same: CBXPy pulls a \
                 particle to its personal best after the move toward the consensus point, and we \
                 do both at once; write lambda_memory if that will do",
            ),
            Self::UnusedFunction { name, objective } => write!(
                out,
                "the function '{name}' was supplied, but the objective is {objective}; set \
                 objective = \"{name}\", or use with_objective"
            ),
            Self::Unfinished { finished, runs } => write!(
                out,
                "the work was interrupted, so these results are unfinished: {finished} of {runs} \
                 runs reached their end"
            ),
            Self::ThinProxy {
                least_ess,
                trusted_ess,
                remedy,
            } => write!(
                out,
                "the effective sample size of the swarm that stands for the mean field falls to \
                 {}, and below {trusted_ess} it cannot be trusted; {remedy}",
                number(*least_ess)
            ),
            Self::NoUsableValue => out.write_str(
                "a run stopped with the objective NaN or +inf at every particle; check the \
                 objective and the start",
            ),
            Self::UndefinedMove { count, runs } => write!(
                out,
                "the rule gave a move that is NaN, which stopped {count} of {runs} runs; look in it \
                 for 0/0, as where a particle is at m, for 0*inf, and for the root or logarithm of \
                 a negative number, and guard that place with if(c, a, b)"
            ),
            Self::UnusableValues { count } => {
                write!(
                    out,
                    "{count} values of the objective were NaN or +inf, and got weight zero"
                )
            }
            Self::NoMinimum => out.write_str(
                "a run ended at the value -inf, so the objective has no minimum; check it, or add \
                 bounds",
            ),
            Self::BeatenMinimizer { lowest, declared } => write!(
                out,
                "a run ended at the value {}, below the value {} at the declared minimizer; check \
                 minimizer, from which errors and successes are measured",
                rounded(*lowest, 10),
                rounded(*declared, 10)
            ),
            Self::Ties {
                count,
                runs,
                example,
            } => write!(
                out,
                "{count} of {runs} runs tie with the declared minimizer: they ended in other minima \
                 that are as low, such as {example}; to count them, set success = \"value\" and a \
                 success_value"
            ),
            Self::NanAtMinimizer => {
                out.write_str("the objective is NaN at the declared minimizer; check minimizer")
            }
            Self::MinimizerOutsideBounds => out.write_str(
                "the minimizer lies outside the bounds, so no run can reach it; check minimizer, \
                 lower and upper",
            ),
            Self::NeverStops {
                stop_spread,
                reachable,
            } => {
                write!(
                    out,
                    "stop_spread = {} ended no run, as the noise floor keeps the swarm wider than \
                     that; try sigma0 = 0",
                    number(*stop_spread)
                )?;
                if reachable.is_finite() {
                    write!(out, ", or stop_spread = {}", rounded(*reachable, 3))?;
                }
                Ok(())
            }
            Self::InCells {
                event,
                count,
                cells,
            } => {
                write!(out, "in {count} of {cells} cells {event}")
            }
        }
    }
}

fn unused_coordinates(out: &mut Formatter<'_>, dim: usize, unused: &[usize]) -> fmt::Result {
    let mut names: Vec<String> = unused.iter().map(|k| format!("x[{k}]")).collect();
    if names.len() > SHOWN_COORDINATES + 1 {
        names.splice(SHOWN_COORDINATES..names.len() - 1, ["…".into()]);
    }
    write!(
        out,
        "dim = {dim}, but the formula never uses {}; ",
        names.join(", ")
    )?;
    let used = dim - unused.len();
    if used > 0 && unused.first() == Some(&(used + 1)) {
        write!(out, "set dim = {used}")
    } else {
        out.write_str("check its indices, which begin at 1")
    }
}

impl Display for CellEvent {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Exploded => "some runs exploded; see the column exploded",
            Self::EarlierVersion => {
                "an earlier version computed the results, and left the newer columns empty"
            }
            Self::NoUsableValue => {
                "some runs stopped with the objective NaN or +inf at every particle; see the \
                 column no_usable_value"
            }
            Self::UndefinedMove => {
                "the rule stopped some runs with a move that is NaN; see the column undefined_move"
            }
            Self::WrongMinimum => {
                "the runs contradict the declared minimizer, or end at -inf; see the column \
                 wrong_minimum"
            }
        })
    }
}
