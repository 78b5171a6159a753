//! How a command ends early, and with which exit status.

use std::io;

use oblik_corpus::{Diagnostic, Error};

use crate::report;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Bad input or a failed check.
    Error(Diagnostic),
    /// Flags that make no sense together.
    Usage(Diagnostic),
    /// The reader of our output has all that it wants.
    ClosedPipe,
}

impl Failure {
    /// A failure to write to standard output.
    pub fn of_output(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        Self::Error(Diagnostic::error(format!("cannot write the output: {error}")))
    }

    /// Prints it, and gives the exit status.
    pub fn report(self) -> u8 {
        let (diagnostic, status) = match self {
            Self::Error(diagnostic) => (diagnostic, 1),
            Self::Usage(diagnostic) => (diagnostic, 2),
            Self::ClosedPipe => return 0,
        };
        report::print(&diagnostic);
        status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Options(diagnostic) => Self::Usage(diagnostic),
            Error::Input(diagnostic) => Self::Error(diagnostic),
            Error::Output(error) => Self::of_output(error),
            other => Self::Error(Diagnostic::error(other.to_string())),
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Error(diagnostic)
    }
}
