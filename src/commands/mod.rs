//! The subcommands, one file each.

mod analyze;
mod cascade;
mod check;
mod compare;
mod compile;
mod completions;
mod concepts;
mod evaluate;
mod explain;
mod export;
mod generate;
mod help;
mod import;
mod info;
mod list;
mod longest_match;
mod new;
mod paradigm;
mod prompt;
mod serve;
mod test;
mod train;
mod weigh;
mod workbench;

use std::ffi::OsString;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use oblik_cli::internal::Outcome;

/// A finite-state morphology compiler and analyser
#[derive(Parser)]
#[command(name = "oblik", version)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(alias = "analyse")]
    Analyze(analyze::Analyze),
    Generate(generate::Generate),
    Paradigm(paradigm::Paradigm),
    Concepts(concepts::Concepts),
    Evaluate(evaluate::Evaluate),
    Train(train::Train),
    Compile(compile::Compile),
    Export(export::Export),
    Explain(explain::Explain),
    Info(info::Info),
    New(new::New),
    Workbench(workbench::Workbench),
    Check(check::Check),
    Test(test::Test),
    Import(import::Import),
    List(list::List),
    Compare(compare::Compare),
    Weigh(weigh::Weigh),
    #[command(alias = "mor")]
    Prompt(prompt::Prompt),
    Match(longest_match::Match),
    Cascade(cascade::Cascade),
    Serve(serve::Serve),
    Completions(completions::Completions),
}

impl Cli {
    /// Describing every subcommand would be a third of the time to a first answer, so `analyze` is
    /// tried alone. Help and mistakes go through the whole parser.
    pub fn from_arguments(all: &[OsString]) -> Self {
        let arguments = || all.iter().skip(1);
        let analyze = arguments().next().filter(|name| *name == "analyze").and_then(|_| {
            let parser = analyze::Analyze::augment_args(clap::Command::new("analyze"));
            let mut matches = parser.try_get_matches_from(arguments()).ok()?;
            analyze::Analyze::from_arg_matches_mut(&mut matches).ok()
        });
        let parse = || {
            let mut matches = help::shaped(Self::command()).get_matches_from(all);
            Self::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit())
        };
        analyze.map_or_else(parse, |command| Self { command: Command::Analyze(command) })
    }

    pub fn run(self) -> Outcome {
        match self.command {
            Command::Analyze(command) => command.run(),
            Command::Generate(command) => command.run(),
            Command::Paradigm(command) => command.run(),
            Command::Concepts(command) => command.run(),
            Command::Evaluate(command) => command.run(),
            Command::Train(command) => command.run(),
            Command::Compile(command) => command.run(),
            Command::Export(command) => command.run(),
            Command::Explain(command) => command.run(),
            Command::Info(command) => command.run(),
            Command::New(command) => command.run(),
            Command::Workbench(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Test(command) => command.run(),
            Command::Import(command) => command.run(),
            Command::List(command) => command.run(),
            Command::Compare(command) => command.run(),
            Command::Weigh(command) => command.run(),
            Command::Prompt(command) => command.run(),
            Command::Match(command) => command.run(),
            Command::Cascade(command) => command.run(),
            Command::Serve(command) => command.run(),
            Command::Completions(command) => command.run(Self::command()),
        }
    }
}
