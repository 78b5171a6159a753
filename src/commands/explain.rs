//! `oblik explain`.

use clap::Args;
use oblik_codegen::{Diagnostic, Purpose, tools};
use oblik_runtime::Analyzer;
use unicode_normalization::UnicodeNormalization;

use crate::failure::Outcome;
use crate::grammar::GrammarArgs;
use crate::{embedded, output};

const EXAMPLES: &str = "\
Examples:
  oblik explain pročitamx                            How far does this word get?
  oblik explain -g kaz.twol 'бала>{L}{A}р' балалар   Which rule forbids this pairing?";

/// Show how far a word gets in a grammar, or why two-level rules allow or forbid a pairing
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
            None => explain_word(&self.grammar, &self.word),
        }
    }
}

fn explain_pairing(grammar: &GrammarArgs, lexical: &str, surface: &str) -> Outcome {
    let pairing = grammar
        .with_compiler(|compiler| compiler.explain_pairing(&grammar.paths, lexical, surface))?;
    output::print(pairing.to_string())?;
    if pairing.is_allowed() {
        return Ok(());
    }
    Err(Diagnostic::error(format!("the rules do not turn `{lexical}` into `{surface}`")).into())
}

fn explain_word(arguments: &GrammarArgs, word: &str) -> Outcome {
    output::print(arguments.with_grammar(|compiler, grammar| {
        let compiled;
        let analyzer = if arguments.paths.is_empty() {
            embedded::analyzer()
        } else {
            compiled = compiler.compile(&grammar, Purpose::Analysis)?.analyzer();
            &compiled
        };
        // Tables are composed when they are read; other sources are taken as they are.
        let word: String =
            if analyzer.has_morphemes() { word.nfc().collect() } else { word.into() };
        Ok(verdict(analyzer, &word) + &tools::explain(compiler, &grammar, &word)?)
    })?)
}

/// What `analyze` makes of the word.
fn verdict(analyzer: &Analyzer, word: &str) -> String {
    const MOST_SHOWN: usize = 10;
    let label = analyzer.encodings().next().unwrap_or_default();
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap_or(encoding_rs::UTF_8);
    let mut worker = analyzer.worker();
    let analyses = worker.analyze(encoding.encode(word).0);
    let is_known = analyses.first().is_some_and(|first| !first.is_guess());
    let mut text = match (is_known, analyses.is_empty()) {
        (true, _) => format!("`{word}` is known:\n"),
        (false, false) => format!("`{word}` is not in the lexicon, and is guessed:\n"),
        (false, true) => format!("`{word}` has no analysis.\n"),
    };
    text.extend(analyses.iter().take(MOST_SHOWN).map(|it| format!("  {}\n", it.text())));
    if analyses.len() > MOST_SHOWN {
        text += &format!("  and {} more\n", analyses.len() - MOST_SHOWN);
    }
    let lower = word.to_lowercase();
    if !is_known
        && worker.analyze(encoding.encode(&lower).0).first().is_some_and(|it| !it.is_guess())
    {
        text += &format!("`{lower}` is known, so `--case fold` finds it.\n");
    }
    text
}
