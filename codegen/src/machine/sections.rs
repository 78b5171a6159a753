//! Packs the words of a dictionary's special sections, on which splitting a text depends.

use oblik_runtime::SectionKind;

use crate::fst::{Pair, Product, StateId, Symbol, TooLarge, Weight};
use crate::grammar::{Grammar, Mark};

/// The words of the special sections, as the list that `TokenizingRecord::sections` describes.
pub(super) fn section_words(grammar: &Grammar, limit: usize) -> Result<Vec<u32>, TooLarge> {
    let (fst, marks) = (&grammar.lexicon, Mark::all_in(&grammar.symbols));
    if !marks.iter().any(|(_, mark)| matches!(mark, Mark::Section(_))) {
        return Ok(Vec::new());
    }
    // A word's kind is its weight, so the first of several kinds is kept, as in lttoolbox.
    let standard = SectionKind::Standard as u32;
    let words = Product::explore((StateId::START, standard), limit, |(state, kind), product| {
        if fst.is_final(state) && kind != standard {
            product.accept(Weight::from_millionths(kind.into()));
        }
        for arc in fst.arcs(state) {
            let kind = match marks.iter().find(|(symbol, _)| *symbol == arc.pair.upper) {
                Some((_, Mark::GenerationOnly)) => continue,
                Some((_, Mark::Section(own))) => *own as u32,
                _ => kind,
            };
            let read = match arc.pair.lower {
                character if character.as_char().is_some() => character,
                other if grammar.is_read(other) => continue,
                _ => Symbol::EPSILON,
            };
            product.arc(Pair::identity(read), Weight::ZERO, (arc.target, kind));
        }
    })?
    .minimize(limit)?;
    let mut places = vec![0];
    for state in words.states() {
        places.push(places[state.index()] + 2 + 2 * words.arcs(state).len() as u32);
    }
    let mut list = Vec::new();
    for state in words.states() {
        let kind = words.final_weight(state).map_or(standard, |kind| kind.millionths() as u32);
        list.extend([kind, words.arcs(state).len() as u32]);
        for arc in words.arcs(state) {
            list.extend([
                arc.pair.lower.as_char().map_or(0, u32::from),
                places[arc.target.index()],
            ]);
        }
    }
    Ok(list)
}
