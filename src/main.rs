//! The `oblik` command.

mod advice;
mod bundled;
mod commands;
mod folders;
mod grammar_flags;
mod scaffold;
mod score;
mod watch;

use std::process::ExitCode;

fn main() -> ExitCode {
    match commands::Cli::from_arguments().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
