//! `oblik analyze`.

use clap::Args;
use oblik_cli::internal::{self as cli, Outcome};
use oblik_codegen::Purpose;

use crate::grammar_flags::GrammarArgs;

const EXAMPLES: &str = "\
Examples:
  echo pročitamo | oblik analyze
  oblik analyze --input text --format conllu --stats news.txt.gz > news.conllu
  oblik analyze --input text --encoding utf-8,windows-1250 --format json old/*.txt
  oblik analyze -g kaz.lexc -g kaz.twol --format hfst words.txt";

/// Analyse words, running text or a treebank
#[derive(Args)]
#[group(skip)]
#[command(after_help = EXAMPLES)]
pub struct Analyze {
    #[command(flatten)]
    command: cli::Analyze,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Analyze {
    pub fn run(self) -> Outcome {
        self.command.run(|| self.grammar.analyzer(Purpose::Analysis))
    }
}
