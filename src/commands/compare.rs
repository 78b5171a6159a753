//! `oblik compare`.

use std::path::PathBuf;

use clap::Args;
use oblik_authoring::{Comparison, Difference, compare};
use oblik_cli::internal::{Failure, Guess, Outcome, output};
use oblik_codegen::Diagnostic;

use crate::grammar_flags::GrammarArgs;

const EXAMPLES: &str = "\
Examples:
  oblik compare morph.fst morph.a
  oblik compare -g words.lexc -g rules.twol release.oblik

The exit status is 0 if the grammars are equivalent, and 1 if not.";

/// Check that two grammars are equivalent, or show an example that tells them apart
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// The two grammars; or, after -g, the files of the second one
    #[arg(value_name = "PATH", required = true)]
    others: Vec<PathBuf>,
    /// Also require the same alignment of symbols, as fst-compare and hfst-compare do
    #[arg(long)]
    aligned: bool,
    /// Which guessed forms to compare
    #[arg(long, value_enum, value_name = "WHEN", default_value = "always")]
    guess: Guess,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Compare {
    pub fn run(mut self) -> Outcome {
        if self.grammar.paths.is_empty() {
            match self.others.len() {
                1 => {}
                2 => self.grammar.paths.push(self.others.remove(0)),
                _ => {
                    let error = Diagnostic::error("cannot tell where the first grammar ends");
                    return Err(Failure::Usage(
                        error.with_help("put `-g` before each of its files"),
                    ));
                }
            }
        }
        let comparison = self.grammar.with_grammar(|compiler, first| {
            let second = compiler.load(&self.others)?;
            compare(compiler, [&first, &second], self.guess.into())
        })?;
        let (verdict, example) = match &comparison {
            Comparison::Realigned(_) if !self.aligned => {
                return output::print("equivalent, but aligned differently\n");
            }
            Comparison::Different(found) => {
                let (surface, analysis) = (found.example.surface(), found.example.analysis());
                ("the grammars differ", format!("{}\t{surface}\t{analysis}\n", holder(found)))
            }
            Comparison::Realigned(found) => ("the grammars differ in alignment", path(found)),
            Comparison::Undecided(found) => (
                "the grammars differ in alignment, and cannot be shown to have the same mappings",
                path(found),
            ),
            _ => return output::print("equivalent\n"),
        };
        match output::print(example) {
            Ok(()) | Err(Failure::ClosedPipe) => Err(Diagnostic::error(verdict).into()),
            failure => failure,
        }
    }
}

fn path(found: &Difference) -> String {
    format!("{}\t{}\n", holder(found), found.example.aligned())
}

fn holder(found: &Difference) -> String {
    match found.weights {
        [Some(first), Some(second)] => {
            format!("weight {first} in the first, {second} in the second")
        }
        [Some(_), None] => "only in the first".into(),
        [None, _] => "only in the second".into(),
    }
}
