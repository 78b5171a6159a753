//! What the writer of an [Oblik](oblik_codegen) grammar asks of it: tests, explanations, imported
//! words, weights, listings and comparisons.
//!
//! This crate serves the `oblik` command, and may change in any release.

mod cascade;
mod check;
mod explain;
mod import;
mod inspect;
mod testing;
mod treebank;
mod vocabulary;
mod weigh;

pub use cascade::Cascade;
pub use check::check;
pub use explain::explain;
pub use import::{ImportFormat, Imported, grammar_files, import};
pub use inspect::{Comparison, Difference, Mapping, Sides, compare, compile_for_generation, list};
pub use testing::{TestOptions, TestResults, run_tests};
pub use vocabulary::Vocabulary;
pub use weigh::{Scheme, Weighing, weigh};
