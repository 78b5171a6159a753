//! The `oblik` command.

mod advice;
mod bundled;
mod columns;
mod commands;
mod folders;
mod grammar_flags;
mod memory;
mod own_grammar;
mod scaffold;
mod score;
mod watch;

use std::process::ExitCode;

fn main() -> ExitCode {
    memory::keep_freed_blocks();
    match commands::Cli::from_arguments().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
