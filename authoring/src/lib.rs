//! What the writer of an [Oblik](oblik_codegen) grammar asks of it: tests, explanations, imported
//! words, paradigms, weights, listings and comparisons.
//!
//! This crate serves the `oblik` command, and may change in any release.

mod cascade;
mod check;
mod concepts;
mod explain;
#[cfg(test)]
mod fixtures;
mod import;
mod inspect;
mod paradigm;
mod testing;
mod treebank;
mod vocabulary;
mod weigh;

pub use cascade::Cascade;
pub use check::check;
pub use concepts::{ConceptEntry, Concepts};
pub use explain::{Tracer, WordPaths, explain, explain_pairing};
pub use import::{ImportFormat, Imported, grammar_files, import};
pub use inspect::{
    Comparison, Difference, Mapping, Sides, compare, compile_for_generation, list, quick_analyzer,
};
pub use paradigm::{Paradigm, ParadigmRow, ParadigmTable, Paradigms};
pub use testing::{TestOptions, TestResults, run_tests};
pub use vocabulary::Vocabulary;
pub use weigh::{Scheme, Weighing, weigh};
