//! `oblik explain`.

use clap::Args;
use oblik_codegen::Diagnostic;

use crate::failure::Outcome;
use crate::grammar::GrammarArgs;
use crate::output;

/// Show why two-level rules allow or forbid a pairing
#[derive(Args)]
#[command(after_help = "Example:\n  oblik explain -g kaz.twol 'бала>{L}{A}р' балалар")]
pub struct Explain {
    /// A string from the lexicon's lower side
    lexical: String,
    /// The word that it should become
    surface: String,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Explain {
    pub fn run(self) -> Outcome {
        let Self { lexical, surface, grammar } = &self;
        let pairing = grammar
            .with_compiler(|compiler| compiler.explain_pairing(&grammar.paths, lexical, surface))?;
        output::print(pairing.to_string())?;
        if pairing.is_allowed() {
            return Ok(());
        }
        Err(Diagnostic::error(format!("the rules do not turn `{lexical}` into `{surface}`")).into())
    }
}
