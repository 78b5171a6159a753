//! The subcommands, one file each.

mod analyze;
mod cascade;
mod check;
mod compare;
mod compile;
mod completions;
mod evaluate;
mod explain;
mod export;
mod generate;
mod import;
mod info;
mod list;
mod longest_match;
mod new;
mod prompt;
mod serve;
mod test;
mod train;
mod weigh;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use oblik_cli::internal::Outcome;

const EXAMPLES: &str = "\
Examples:
  echo pročitamo | oblik analyze                   Analyse with the embedded grammar
  oblik analyze -g kaz.lexc -g kaz.twol words.txt  Analyse with any grammar
  oblik compile -g my-grammar -o my.oblik          Compile once, start in milliseconds
  oblik export --to dot --word banci               Draw a word's paths";

/// A finite-state morphology compiler and analyser
#[derive(Parser)]
#[command(name = "oblik", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(alias = "analyse")]
    Analyze(analyze::Analyze),
    Generate(generate::Generate),
    Evaluate(evaluate::Evaluate),
    Train(train::Train),
    Compile(compile::Compile),
    Export(export::Export),
    Explain(explain::Explain),
    Info(info::Info),
    New(new::New),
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
    pub fn from_arguments() -> Self {
        let arguments = || std::env::args_os().skip(1);
        let analyze = arguments().next().filter(|name| name == "analyze").and_then(|_| {
            let parser = analyze::Analyze::augment_args(clap::Command::new("analyze"));
            let mut matches = parser.try_get_matches_from(arguments()).ok()?;
            analyze::Analyze::from_arg_matches_mut(&mut matches).ok()
        });
        analyze.map_or_else(Self::parse, |command| Self { command: Command::Analyze(command) })
    }

    pub fn run(self) -> Outcome {
        match self.command {
            Command::Analyze(command) => command.run(),
            Command::Generate(command) => command.run(),
            Command::Evaluate(command) => command.run(),
            Command::Train(command) => command.run(),
            Command::Compile(command) => command.run(),
            Command::Export(command) => command.run(),
            Command::Explain(command) => command.run(),
            Command::Info(command) => command.run(),
            Command::New(command) => command.run(),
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
