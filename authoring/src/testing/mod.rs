//! A grammar's own tests.

mod case;
mod files;
mod run;
#[cfg(test)]
mod tests;
mod wanted;
mod yaml;

pub use run::{TestOptions, TestResults, run_tests};
