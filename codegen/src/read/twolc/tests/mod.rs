mod checker;
mod language;
mod messages;
mod peer;
mod properties;
mod random;

use std::collections::BTreeSet;

use crate::fst::{Fst, Pair, Symbols};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Options, Result, RuleMethod, Source};

const METHODS: [RuleMethod; 2] = [RuleMethod::Restriction, RuleMethod::Variants];

/// A lexicon of `words`, whose symbols are separated by spaces.
fn lexicon<'a>(words: impl IntoIterator<Item = &'a str>) -> Grammar {
    let mut symbols = Symbols::default();
    let spell = |word: &str| -> Vec<Pair> {
        word.split_whitespace().map(|name| Pair::identity(symbols.intern(name))).collect()
    };
    let words: Vec<Vec<Pair>> = words.into_iter().map(spell).collect();
    Grammar::new(symbols, Fst::word_list(words.iter().map(Vec::as_slice).collect()))
}

/// Every string of at most `length` of the `symbols`, spelt for [`lexicon`].
fn all_words(symbols: &[&str], length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut shorter = 0..1;
    for _ in 0..length {
        for index in shorter.clone() {
            let word = words[index].clone();
            words.extend(symbols.iter().map(|symbol| format!("{word}{symbol} ")));
        }
        shorter = shorter.end..words.len();
    }
    words
}

fn apply(options: &Options, rules: &str, grammar: &mut Grammar) -> Result<Vec<Diagnostic>> {
    let mut compiler = Compiler::new(options.clone());
    let source = Source::new("test.twol", rules);
    compiler.with_deep_stack(|compiler| super::apply_source(compiler, grammar, &source, true))?;
    Ok(compiler.take_diagnostics())
}

fn relation(fst: &Fst, symbols: &Symbols, length: usize) -> BTreeSet<(String, String)> {
    fst.relation(symbols, length).into_keys().collect()
}

/// The surface forms of each word in turn: alternatives joined by `|`, and `-` for none.
fn generate_with(options: Options, rules: &str, words: &[&str]) -> String {
    let [restriction, variants] = METHODS.map(|rule_method| {
        let mut grammar = lexicon(words.iter().copied());
        apply(&Options { rule_method, ..options.clone() }, rules, &mut grammar).unwrap();
        relation(&grammar.lexicon, &grammar.symbols, 24)
    });
    assert_eq!(restriction, variants, "the methods differ on {rules}");
    let surfaces = |word: &&str| {
        let found = restriction.iter().filter(|(lexical, _)| *lexical == word.replace(' ', ""));
        let found: Vec<&str> = found.map(|(_, surface)| surface.as_str()).collect();
        if found.is_empty() { "-".to_owned() } else { found.join("|") }
    };
    words.iter().map(surfaces).collect::<Vec<_>>().join(" ")
}

fn generate(rules: &str, words: &[&str]) -> String {
    generate_with(Options::default(), rules, words)
}
