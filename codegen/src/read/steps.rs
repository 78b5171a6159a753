//! Composes a script, an expression or a filter with one side of a grammar.

use super::xre::{Calculus, Dialect, Relation};
use crate::fst::{Fst, Pair, Side, Symbol, SymbolKind, TooLarge};
use crate::grammar::Grammar;
use crate::two_level::move_to_end;

/// On the lower side this gives `grammar .o. step`, and on the upper side `step .o. grammar`.
///
/// The step does not see the flag diacritics that it does not name, nor morpheme boundaries.
pub(super) fn compose(
    grammar: &mut Grammar,
    step: &Grammar,
    side: Side,
    limit: usize,
) -> Result<(), TooLarge> {
    let mut calculus = Calculus::new(grammar.symbols.clone(), Dialect::Xfst, limit);
    let step = calculus.import(step)?;
    grammar.symbols = calculus.symbols.clone();
    grammar.extend_alphabet(step.alphabet.iter().copied(), limit)?;
    let has_morphemes = !grammar.annotations.morphemes.is_empty();
    for fst in std::iter::once(&mut grammar.lexicon).chain(&mut grammar.guesser) {
        let mut composed = compose_one(&mut calculus, fst, &grammar.alphabet, step.clone(), side)?;
        if has_morphemes {
            composed = move_to_end(&composed, &grammar.symbols, limit)?;
        }
        *fst = composed.optimize();
    }
    Ok(())
}

fn compose_one(
    calculus: &mut Calculus,
    fst: &Fst,
    alphabet: &std::collections::BTreeSet<Symbol>,
    mut step: Relation,
    side: Side,
) -> Result<Fst, TooLarge> {
    let (mut unseen, mut alphabet) = (Vec::new(), alphabet.clone());
    for pair in fst.pairs() {
        let symbol = pair.side(side);
        match calculus.symbols.kind(symbol) {
            SymbolKind::Flag(_) if step.alphabet.contains(&symbol) => {}
            SymbolKind::Flag(_) | SymbolKind::Boundary(_) | SymbolKind::Marker => unseen.push(pair),
            // A class holds none of the step's symbols, so `?` matches it as a whole.
            SymbolKind::Class(_) => alphabet.extend([symbol]),
            _ => {}
        }
    }
    calculus.extend(&mut step, &alphabet)?;
    let keep = |pair: Pair, _| pair;
    match side {
        Side::Lower => calculus.compose_past([fst, &step.fst], [unseen, Vec::new()], false, keep),
        Side::Upper => calculus.compose_past([&step.fst, fst], [Vec::new(), unseen], false, keep),
    }
}
