//! A grammar of any kind as a transducer over text alone.

use foldhash::HashMap;
use oblik_runtime::Guesses;

use crate::fst::{Fst, Pair, Symbol, Symbols, TooLarge, Weight};
use crate::grammar::Grammar;
use crate::machine::FlagTable;

/// The grammar with its guesser joined, its flag diacritics compiled away and its boundaries as
/// text. Its symbols are those of `symbols`, so that two grammars can share them.
pub fn plain_transducer(
    grammar: &Grammar,
    guesses: Guesses,
    symbols: &mut Symbols,
    limit: usize,
) -> Result<Fst, TooLarge> {
    let joined = grammar.flattened(guesses, limit)?;
    let flags = FlagTable::new(&grammar.symbols);
    let flagless = flags.eliminate_within(&joined, limit).ok_or(TooLarge { limit })?;
    let mut rename = |symbol: Symbol| {
        if symbol.is_open() { symbol } else { symbols.intern(&grammar.output_text(symbol)) }
    };
    let mut renamed = HashMap::default();
    let fst = flagless.map_pairs(|pair| {
        *renamed.entry(pair).or_insert_with(|| Pair::new(rename(pair.upper), rename(pair.lower)))
    });
    Ok(fst.optimize())
}

/// The same mappings, with both sides of each pair that `splits` picks spelt out in characters.
pub fn spelt_in_characters(
    fst: &Fst,
    symbols: &Symbols,
    splits: impl Fn(Pair) -> bool,
    limit: usize,
) -> Result<Fst, TooLarge> {
    let characters = |symbol: Symbol| match symbol {
        open if open.is_open() => vec![open],
        named => symbols.name(named).chars().map(Symbol::from).collect(),
    };
    let spell = |pair: Pair| {
        let path = Pair::align(&characters(pair.upper), &characters(pair.lower)).collect();
        (pair, path)
    };
    let paths: HashMap<Pair, Vec<Pair>> =
        fst.pairs().into_iter().filter(|&pair| splits(pair)).map(spell).collect();
    let kept = fst.flat_map_pairs(|pair| (!paths.contains_key(&pair)).then_some(pair));
    let mut builder = kept.to_builder();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let Some((&first, rest)) = paths.get(&arc.pair).and_then(|path| path.split_first())
            else {
                continue;
            };
            let mut target = arc.target;
            for &pair in rest.iter().rev() {
                let source = builder.add_state();
                builder.add_arc(source, pair, Weight::ZERO, target);
                target = source;
            }
            builder.add_arc(state, first, arc.weight, target);
        }
        TooLarge::check(builder.size(), limit)?;
    }
    Ok(builder.finish())
}
