//! The Oblik compiler: reads grammars, determinises them, and writes machines out.

mod authoring;
mod build_script;
mod cascade;
mod emit;
mod fst;
mod gold;
mod grammar;
mod import;
mod inspect;
mod machine;
mod read;
mod session;
mod table;
mod two_level;
mod weigh;

pub use build_script::{Build, build};
pub use cascade::Cascade;
pub use emit::{DotOptions, Style};
pub use grammar::Grammar;
pub use inspect::{Comparison, Difference, Mapping, Sides};
pub use machine::{Machine, Purpose};
pub use session::{
    Compiler, Diagnostic, Limits, Options, RuleMethod, Severity, Step, replace_file,
};
pub use two_level::Pairing;
pub use weigh::{Scheme, Weighing};

/// What the `oblik` command needs beyond the API. It may change in any release.
#[doc(hidden)]
pub mod tools {
    pub use crate::authoring::{TestOptions, TestResults, explain, run_tests};
    pub use crate::import::{ImportFormat, Imported, grammar_files, import};
}
