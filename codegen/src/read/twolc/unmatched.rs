//! Finds the lexical symbols that a file of rules knows and the lexicon lacks.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::lexer;
use super::syntax::Term;
use crate::fst::{Fst, StateId, Symbol, SymbolKind, Symbols};
use crate::grammar::Grammar;
use crate::session::{Compiler, Result, Severity, Source, Span, list, work};
use crate::two_level::{Alphabet, BOUNDARY_NAME, Role};

pub(super) fn check(
    compiler: &mut Compiler,
    source: &Source,
    alphabet: &Alphabet,
    grammar: &Grammar,
) -> Result<()> {
    let fst = &grammar.lexicon;
    let mut by_lower = HashMap::<Symbol, Vec<StateId>>::default();
    for state in fst.states() {
        fst.arcs(state)
            .iter()
            .for_each(|arc| by_lower.entry(arc.pair.lower).or_default().push(state));
    }
    let lexical =
        alphabet.pairs.iter().filter(|pair| matches!(pair.role, Role::Plain | Role::Diacritic));
    let lexical: BTreeSet<Symbol> = lexical.map(|feasible| feasible.pair.upper).collect();
    let (mut split, mut unknown) = (Vec::new(), Vec::new());
    for own in lexical {
        let SymbolKind::Text(name) = alphabet.symbols.kind(own) else { continue };
        let shared = grammar.symbols.find(name);
        if name == BOUNDARY_NAME || shared.is_some_and(|symbol| by_lower.contains_key(&symbol)) {
            continue;
        }
        if is_spelt_apart(name, fst, &grammar.symbols, &by_lower) {
            split.push(name);
        } else if shared.is_none() {
            unknown.push(name);
        }
    }
    let mentions = first_mentions(source)?;
    let mention = |name: &str| mentions.get(name).cloned().unwrap_or_default();
    if let Some(first) = split.first() {
        let message = format!(
            "the lexicon spells as several symbols what the rules take for one: {}",
            list(split.iter())
        );
        let help =
            "no rule matches them; declare them in the lexicon, in lexc under `Multichar_Symbols`";
        compiler.report(source.warning(mention(first), message).with_help(help));
    }
    if let Some(first) = unknown.first() {
        let message =
            format!("the rules know symbols that the lexicon does not: {}", list(unknown.iter()));
        let note = source.warning(mention(first), message).with_severity(Severity::Note);
        compiler.report(note.with_help("they are unused, or spelt another way in the lexicon"));
    }
    Ok(())
}

/// Whether the lower side of some path has shorter symbols that together spell `name`.
fn is_spelt_apart(
    name: &str,
    fst: &Fst,
    symbols: &Symbols,
    by_lower: &HashMap<Symbol, Vec<StateId>>,
) -> bool {
    let beginnings = name.char_indices().skip(1).filter_map(|(end, _)| symbols.find(&name[..end]));
    let starts = beginnings.filter_map(|symbol| by_lower.get(&symbol)).flatten();
    // A state, and how many bytes of the name lead to it.
    let mut pending: Vec<(StateId, usize)> = starts.map(|&state| (state, 0)).collect();
    let mut seen = HashSet::default();
    while let Some((state, done)) = pending.pop().filter(|_| !work::is_used_up()) {
        work::spend(fst.arcs(state).len());
        for arc in fst.arcs(state) {
            let rest = &name[done..];
            let length = match symbols.kind(arc.pair.lower) {
                SymbolKind::Character(next) if rest.starts_with(next) => next.len_utf8(),
                SymbolKind::Text(next) if rest.starts_with(next) => next.len(),
                SymbolKind::Epsilon if done > 0 => 0,
                _ => continue,
            };
            if length == rest.len() {
                return true;
            }
            if seen.insert((arc.target, done + length)) {
                pending.push((arc.target, done + length));
            }
        }
    }
    false
}

fn first_mentions(source: &Source) -> Result<BTreeMap<String, Span>> {
    let (mut symbols, mut mentions) = (Symbols::default(), BTreeMap::new());
    for (token, span) in lexer::tokens(source, &mut symbols)? {
        if let lexer::Token::Term(Term::Name(symbol)) = token {
            mentions.entry(symbols.name(symbol).into_owned()).or_insert(span);
        }
    }
    Ok(mentions)
}
