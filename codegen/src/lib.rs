//! The Oblik compiler: reads grammars, determinises them, and writes machines out.
//!
//! A build script calls [`build()`]. At run time, a [`Compiler`] loads a [`Grammar`] and compiles it to a
//! [`Machine`], or exports it.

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
mod sfst_format;
mod table;
mod treebank;
mod two_level;
mod weigh;

pub use build_script::{Build, build};
pub use emit::{DotOptions, Style};
pub use grammar::Grammar;
pub use machine::{Machine, Purpose};
pub use session::{
    Compiler, Diagnostic, Limits, Options, RuleMethod, Severity, Step, replace_file,
};

/// What the `oblik` command needs beyond the API. It may change in any release.
#[doc(hidden)]
pub mod tools {
    pub use crate::authoring::{TestOptions, TestResults, Vocabulary, explain, run_tests};
    pub use crate::cascade::Cascade;
    pub use crate::import::{ImportFormat, Imported, grammar_files, import};
    pub use crate::inspect::{Comparison, Difference, Mapping, Sides};
    pub use crate::two_level::Pairing;
    pub use crate::weigh::{Scheme, Weighing};

    /// The files and folders that `compiler` has read.
    pub fn inputs(compiler: &crate::Compiler) -> impl Iterator<Item = &std::path::Path> {
        compiler.inputs()
    }
}
