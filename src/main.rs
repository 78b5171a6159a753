//! The `oblik` command.

mod annotate;
mod commands;
mod failure;
mod flags;
mod folders;
mod format;
mod generator;
mod input;
mod output;
mod report;
mod requests;
mod score;
mod text;
mod token;

use std::process::ExitCode;

oblik_runtime::include_analyzer!(mod embedded);

fn main() -> ExitCode {
    match commands::Cli::from_arguments().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
