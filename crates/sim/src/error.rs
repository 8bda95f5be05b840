//! Why a simulation could not be set up.

/// Why a simulation could not be set up. Once it is, nothing is an error: see
/// [`Stop`](crate::Stop).
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    /// A setting lies outside its domain.
    #[error("{name} = {value} is not allowed: use {expected}")]
    Setting {
        /// The setting's name.
        name: &'static str,
        /// The value that was given.
        value: String,
        /// What would be accepted.
        expected: String,
    },
    /// A parameter of the theory lies outside its domain.
    #[error(transparent)]
    Theory(#[from] linalg::Error),
    /// The mean field cannot be solved.
    #[error(transparent)]
    Density(#[from] crate::Obstacle),
    /// The objective falls to −∞, so that the mean field has no consensus point.
    #[error(
        "the objective has no lower bound: it falls to -inf at {}. The paper's mean field needs \
         one; bound the formula from below, as max(…, -100) does",
        equations(*coordinate, place)
    )]
    NoLowerBound {
        /// The first coordinate of the place, numbered from 1.
        coordinate: usize,
        /// Where it does so, to seven digits: in one coordinate, or in all.
        place: Vec<f32>,
    },
    /// A formula cannot be read.
    #[error("column {column} of the formula: {problem}")]
    Formula {
        /// Where the problem is, in characters from 1.
        column: usize,
        /// What is wrong, and how to mend it.
        problem: String,
    },
    /// The work would need more memory than the limit.
    #[error(
        "{what} would need {needed:.2} GiB of memory, above the limit of {limit} GiB: \
         ask for less, or give the job more memory (SWARMLAB_MEMORY_GIB sets the limit)"
    )]
    Memory {
        /// The sizes that cause it.
        what: String,
        /// The need, in GiB.
        needed: f64,
        /// The limit, in GiB.
        limit: f64,
    },
}

/// Such as `x[1] = 0.5, x[2] = 3`, from the `first` coordinate on.
fn equations(first: usize, place: &[f32]) -> String {
    let equation = |(k, x)| format!("x[{k}] = {x}");
    Vec::from_iter((first..).zip(place).map(equation)).join(", ")
}

/// Refuses `value` unless it is `valid`.
pub(crate) fn require(
    name: &'static str,
    value: impl std::fmt::Debug,
    valid: bool,
    expected: &str,
) -> Result<(), Error> {
    if valid {
        Ok(())
    } else {
        refuse(name, value, expected)
    }
}

/// Refuses `value`, and says what is `expected` in its place.
pub(crate) fn refuse(
    name: &'static str,
    value: impl std::fmt::Debug,
    expected: &str,
) -> Result<(), Error> {
    Err(Error::Setting {
        name,
        value: format!("{value:?}"),
        expected: expected.into(),
    })
}
