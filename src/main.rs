//! The `oblik` command.

mod advice;
mod bundled;
mod commands;
mod folders;
mod grammar_flags;
mod memory;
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
