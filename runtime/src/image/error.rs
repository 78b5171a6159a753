//! Why an image is refused.

use std::fmt;

use super::layout::VERSION;

/// Why a machine could not be opened.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    Io(std::io::Error),
    /// The bytes are something else.
    NotAMachine,
    /// A later release wrote the machine, in this format version.
    NewerFormat(u16),
    /// The end of the machine is missing.
    Truncated,
    /// The bytes are not those that were written.
    Damaged,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(out),
            Self::NotAMachine => {
                out.write_str("it is not an Oblik machine; `oblik compile` makes one")
            }
            Self::NewerFormat(version) => {
                write!(
                    out,
                    "its format version {version} is newer than this release's {VERSION}; upgrade Oblik"
                )
            }
            Self::Truncated => out.write_str("it is truncated; copy or compile it again"),
            Self::Damaged => out.write_str("it is damaged; copy or compile it again"),
        }
    }
}

impl std::error::Error for Error {}
