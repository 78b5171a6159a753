//! Finds the symbols of a lexicon that a file of rules does not provide for.

use std::collections::BTreeSet;

use foldhash::HashSet;

use crate::fst::{Symbol, SymbolKind};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, list};
use crate::two_level::CompiledRules;

/// Warns of the symbols on the lexicon's lower side that have no surface pair. Those of several
/// characters that the rules do not know may be meant for a later file, unless this `is_last`.
pub(super) fn check(
    compiler: &mut Compiler,
    rules: &CompiledRules,
    file: Place,
    grammar: &Grammar,
    is_last: bool,
) {
    let alphabet = &rules.alphabet;
    let known: HashSet<Symbol> = alphabet.known_symbols().collect();
    let transducers = std::iter::once(&grammar.lexicon).chain(&grammar.guesser);
    let used: HashSet<Symbol> =
        transducers.flat_map(|fst| fst.all_arcs()).map(|arc| arc.pair.lower).collect();
    let [mut blocked, mut leaked, mut unseen] = [const { BTreeSet::new() }; 3];
    for symbol in used {
        let name = grammar.symbols.name(symbol);
        let own = alphabet.symbols.find(&name).filter(|own| known.contains(own));
        let has_pairs = own.is_some_and(|own| !alphabet.indices_of(own).is_empty());
        match grammar.symbols.kind(symbol) {
            SymbolKind::Flag(_) if has_pairs && !rules.sees_flags => unseen.insert(name),
            SymbolKind::Character(_) | SymbolKind::Text(_) if own.is_some() && !has_pairs => {
                blocked.insert(name)
            }
            SymbolKind::Text(_) if own.is_none() && is_last => leaked.insert(name),
            _ => false,
        };
    }
    let findings = [
        (
            blocked,
            "lexical symbols have no surface pair, so the words that hold them are lost",
            "the rules know them only as surface symbols; declare a pair for each under `Alphabet`",
        ),
        (
            leaked,
            "lexical symbols have no surface pair, so they reach the surface unchanged",
            "declare a pair for each under `Alphabet`, such as `x:0` to delete it",
        ),
        (
            unseen,
            "the rules name flag diacritics, but flags pass through unseen",
            "use an ordinary symbol as a rule's trigger",
        ),
    ];
    for (symbols, message, help) in findings.into_iter().filter(|found| !found.0.is_empty()) {
        let message = format!("{message}: {}", list(symbols.into_iter()));
        compiler.report(Diagnostic::warning(message).at(file.clone()).with_help(help));
    }
}
