//! `oblik generate`.

use clap::Args;
use oblik_cli::internal::{self as cli, Outcome};

use crate::advice;
use crate::grammar_flags::GrammarArgs;

const EXAMPLES: &str = "\
Examples:
  echo banka | oblik generate                 The whole paradigm
  echo 'banka Dat Sg' | oblik generate        The forms with these features
  echo 'cat+N+Pl' | oblik generate -g english.lexc --format xerox";

/// Generate the surface forms of analyses, given one a line
#[derive(Args)]
#[group(skip)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    #[command(flatten)]
    command: cli::Generate,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Generate {
    pub fn run(self) -> Outcome {
        self.command.run(|| self.grammar.generator(), advice::advisor_of)
    }
}
