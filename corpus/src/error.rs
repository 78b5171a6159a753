//! Why a run ends early.

use std::{fmt, io};

use oblik_runtime::Diagnostic;

/// The result of a step that can end a run.
pub type Outcome<T = ()> = Result<T, Error>;

/// Why text could not be annotated.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The options make no sense, alone or together.
    Options(Diagnostic),
    /// The input cannot be read, or is not of the kind that the options name.
    Input(Diagnostic),
    /// The writer failed.
    Output(io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Options(diagnostic) | Self::Input(diagnostic) => diagnostic.fmt(out),
            Self::Output(error) => write!(out, "cannot write the output: {error}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(diagnostic)
    }
}
