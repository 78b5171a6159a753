//! The `oblik` command.

mod annotate;
mod commands;
mod failure;
mod folders;
mod format;
mod grammar;
mod input;
mod lines;
mod lookup;
mod output;
mod report;
mod score;
mod text;
mod token;

use std::process::ExitCode;

use clap::Parser;

oblik_runtime::include_analyzer!(mod embedded);

fn main() -> ExitCode {
    match commands::Cli::parse().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
