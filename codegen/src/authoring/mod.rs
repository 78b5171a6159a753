//! What a grammar's author asks of it: why a word fails, and whether its tests pass.

mod cases;
mod explain;
mod groups;
mod run_tests;
mod trace;
mod vocabulary;
mod wanted;
#[cfg(feature = "yaml")]
mod yaml;

pub use explain::explain;
pub use run_tests::{TestOptions, TestResults, run_tests};
pub use vocabulary::Vocabulary;
