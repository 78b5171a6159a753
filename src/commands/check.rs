//! `oblik check`.

use std::path::PathBuf;

use clap::Args;
use oblik_cli::internal::{Outcome, output};
use oblik_codegen::Purpose;

use crate::grammar_flags::{GrammarArgs, is_machine_file};

/// Report all of a grammar's errors and warnings
#[derive(Args)]
#[command(
    after_help = "Examples:\n  oblik check -g my-grammar\n  oblik check --deny-warnings words.lexc rules.twol"
)]
pub struct Check {
    /// The same as `-g` [default: the current folder, if it is a grammar]
    #[arg(value_name = "PATH")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Check {
    pub fn run(mut self) -> Outcome {
        self.grammar.paths.append(&mut self.sources);
        self.grammar.default_to_own_folder();
        self.grammar.wants_own = true;
        match &self.grammar.paths[..] {
            paths if paths.iter().all(|path| is_machine_file(path)) => {
                self.grammar.analyzer(Purpose::Everything).map(drop)
            }
            paths => self.grammar.with_compiler(|compiler| oblik_authoring::check(compiler, paths)),
        }?;
        let checked =
            if self.grammar.paths.is_empty() { "the embedded grammar" } else { "the grammar" };
        output::print(format!("{checked} has no errors\n"))
    }
}
