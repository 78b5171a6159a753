//! The `oblik` command, for its own `main` and for the Python module. None of this is an API:
//! programs use `oblik-corpus`, `oblik-runtime` and `oblik-codegen`.
#![doc(hidden)]

mod advice;
mod bundled;
mod columns;
mod commands;
mod folders;
mod grammar_flags;
mod own_grammar;
mod scaffold;
mod score;
mod watch;
mod workbench;

use std::ffi::OsString;

use oblik_cli::internal::Failure;

pub use bundled::analyzer as bundled_analyzer;
pub use grammar_flags::{GrammarArgs, Loaded};

/// Does what `arguments` say, which begin with the program's name, and gives the exit status.
pub fn run(arguments: Vec<OsString>) -> u8 {
    commands::Cli::from_arguments(&arguments).run().map_or_else(Failure::report, |()| 0)
}
