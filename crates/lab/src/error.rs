//! The ways in which the work can go wrong.

/// What went wrong, in words that name the value and the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    /// Bad input.
    #[error("{0}")]
    Input(String),
    /// The work could not be done.
    #[error("{0}")]
    Failed(String),
    /// No reference for the mean field can be trusted, for this reason.
    #[error("the mean field cannot be given: {0}")]
    NoReference(String),
}

/// A result of this crate.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The same error, saying where it arose.
    pub fn within(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            failure => Self::Failed(format!("{place}: {failure}")),
        }
    }
}

/// For `map_err`: the work could not be done.
pub fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Failed(cause.to_string())
}

/// For `map_err`: a pool of threads could not be started.
pub fn no_threads(cause: rayon::ThreadPoolBuildError) -> Error {
    failed(format!(
        "cannot start the threads ({cause}); ask for fewer with RAYON_NUM_THREADS"
    ))
}

impl From<sim::Error> for Error {
    fn from(error: sim::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<linalg::Error> for Error {
    fn from(error: linalg::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<sim::Stop> for Error {
    fn from(stop: sim::Stop) -> Self {
        failed(stop)
    }
}
