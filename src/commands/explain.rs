//! `oblik explain`.

use clap::Args;
use oblik_cli::internal::{Outcome, output};
use oblik_codegen::Diagnostic;

use crate::grammar_flags::GrammarArgs;

const EXAMPLES: &str = "\
Examples:
  oblik explain pročitamx                            How far does this word get?
  oblik explain -g kaz.twol 'бала>{L}{A}р' балалар   Which rule forbids this pairing?";

/// Show why a word fails, or why two-level rules forbid a pairing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// A word; or, before SURFACE, a string from the lexicon's lower side
    word: String,
    /// The word that two-level rules should turn that string into
    surface: Option<String>,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Explain {
    pub fn run(self) -> Outcome {
        match &self.surface {
            Some(surface) => explain_pairing(&self.grammar, &self.word, surface),
            None => output::print(self.grammar.with_grammar(|compiler, grammar| {
                oblik_authoring::explain(compiler, &grammar, &self.grammar.paths, &self.word)
            })?),
        }
    }
}

fn explain_pairing(grammar: &GrammarArgs, lexical: &str, surface: &str) -> Outcome {
    let pairing = grammar.with_compiler(|compiler| {
        oblik_authoring::explain_pairing(compiler, &grammar.paths, lexical, surface)
    })?;
    output::print(pairing.to_string())?;
    if pairing.is_allowed() {
        return Ok(());
    }
    Err(Diagnostic::error(format!("the rules do not turn `{lexical}` into `{surface}`")).into())
}
