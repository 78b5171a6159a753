//! A grammar's own tests.

mod case;
mod files;
mod run;
mod wanted;
mod yaml;

pub use run::{TestOptions, TestResults, run_tests};
