//! The `analyze` and `generate` commands, with all their flags and no compiler. A language's own
//! analyser is a `main` that calls [`run`]; `oblik new FOLDER --crate` writes one.

#![allow(missing_docs, reason = "all but `run` is hidden")]

mod analyze;
mod failure;
mod flags;
mod generate;
mod output;
mod progress;
mod report;
mod standalone;

pub use standalone::run;

/// What the `oblik` command shares with this crate. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analyze::Analyze;
    pub use crate::failure::{Failure, Outcome};
    pub use crate::flags::{Guess, InputArgs, LookupArgs};
    pub use crate::generate::Generate;
    pub use crate::progress::Progress;

    pub mod output {
        pub use crate::output::{print, unbuffered};
    }

    pub mod report {
        pub use crate::report::{print, say};
    }
}
