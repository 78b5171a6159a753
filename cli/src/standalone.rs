//! The command of one embedded analyser.

use std::process::ExitCode;

use clap::Parser;
use oblik_runtime::Analyzer;

use crate::analyze::Analyze;
use crate::failure::Failure;
use crate::generate::Generate;

/// A morphological analyser, made with Oblik
#[derive(Parser)]
#[command(name = "oblik", version)]
enum Command {
    #[command(alias = "analyse")]
    Analyze(Analyze),
    Generate(Generate),
}

/// Does what the program's arguments say with `analyzer`, and gives the exit status: 0 for success,
/// 1 for bad input, and 2 for bad usage.
///
/// ```no_run
/// # fn analyzer() -> &'static oblik_runtime::Analyzer { unimplemented!() }
/// fn main() -> std::process::ExitCode {
///     oblik_cli::run(analyzer())
/// }
/// ```
pub fn run(analyzer: &Analyzer) -> ExitCode {
    let outcome = match Command::parse() {
        Command::Analyze(command) => command.run(|| Ok(analyzer)),
        Command::Generate(command) => command.run(|| Ok(analyzer), |_| None),
    };
    outcome.map_or_else(Failure::report, |()| 0).into()
}
