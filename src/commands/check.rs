//! `oblik check`.

use std::path::{Path, PathBuf};

use clap::Args;
use oblik_cli::internal::{Outcome, output};
use oblik_codegen::Purpose;

use crate::folders;
use crate::grammar_flags::GrammarArgs;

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
        if self.grammar.paths.is_empty() && folders::is_grammar(Path::new(".")) {
            self.grammar.paths.push(".".into());
        }
        self.grammar.all_notes = true;
        // Some faults, such as a cycle of negative weight, show only in the machine.
        self.grammar.analyzer(Purpose::Everything)?;
        let checked =
            if self.grammar.paths.is_empty() { "the embedded grammar" } else { "the grammar" };
        output::print(format!("{checked} has no errors\n"))
    }
}
