//! Keeps the paths that a reader who splits text by longest match can follow.
//!
//! With a symbol `ch`, such a reader never sees `c` and then `h`. The filter remembers, for the
//! symbols read so far, each beginning of a longer symbol that starts where one of them started.

use foldhash::{HashMap, HashSet};

use super::spelling::Prefix;
use super::{Fst, ListTable, Product, Side, Spellings, StateId, Symbol, Symbols, TooLarge};

struct Filter<'a> {
    symbols: &'a Symbols,
    spellings: &'a Spellings,
    /// Sets of pending prefixes. The empty one is number 0.
    sets: ListTable<Prefix>,
    steps: HashMap<(u32, Symbol), Option<u32>>,
}

impl Filter<'_> {
    /// The set after `symbol`, or `None` if a longer symbol would have been read in its place.
    fn step(&mut self, set: u32, symbol: Symbol) -> Option<u32> {
        if symbol.is_epsilon() {
            return Some(set);
        }
        let Self { symbols, spellings, sets, steps } = self;
        *steps.entry((set, symbol)).or_insert_with(|| {
            if symbols.is_flag(symbol) {
                return Some(set);
            }
            let name = symbols.name(symbol);
            let mut pending = Vec::new();
            'prefixes: for &start in sets.get(set).iter().chain([&Prefix::EMPTY]) {
                let mut prefix = start;
                for byte in name.bytes() {
                    let Some(longer) = spellings.step(prefix, byte) else { continue 'prefixes };
                    if start != Prefix::EMPTY && spellings.symbol(longer).is_some() {
                        return None;
                    }
                    prefix = longer;
                }
                if !name.is_empty() && spellings.continues(prefix) {
                    pending.push(prefix);
                }
            }
            Some(sets.intern(&pending).0)
        })
    }

    /// Whether any path is to be dropped. It leaves a state only while a prefix is pending.
    fn finds_clash(&mut self, fst: &Fst, side: Side, limit: usize) -> Result<bool, TooLarge> {
        let (mut seen, mut pending) = (HashSet::default(), Vec::new());
        for start in fst.states() {
            pending.push((start, 0));
            while let Some((state, set)) = pending.pop() {
                for arc in fst.arcs(state) {
                    let Some(next) = self.step(set, arc.pair.side(side)) else { return Ok(true) };
                    if next != 0 && seen.insert((arc.target, next)) {
                        pending.push((arc.target, next));
                    }
                }
                TooLarge::check(seen.len(), limit)?;
            }
        }
        Ok(false)
    }
}

impl Fst {
    /// The paths whose `side` is split as longest match over `spellings` splits its text, or
    /// `None` if that is all of them. Open symbols must match no character of a spelling.
    pub fn keep_longest_matches(
        &self,
        side: Side,
        spellings: &Spellings,
        symbols: &Symbols,
        limit: usize,
    ) -> Result<Option<Self>, TooLarge> {
        let mut filter =
            Filter { symbols, spellings, sets: ListTable::default(), steps: HashMap::default() };
        let (nothing_pending, _) = filter.sets.intern(&[]);
        if !filter.finds_clash(self, side, limit)? {
            return Ok(None);
        }
        let kept =
            Product::explore((StateId::START, nothing_pending), limit, |(state, set), product| {
                if let Some(weight) = self.final_weight(state) {
                    product.accept(weight);
                }
                for arc in self.arcs(state) {
                    if let Some(next) = filter.step(set, arc.pair.side(side)) {
                        product.arc(arc.pair, arc.weight, (arc.target, next));
                    }
                }
            })?;
        Ok(Some(kept.optimize()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::Pair;
    use crate::fst::testing::NO_LIMIT;

    #[test]
    fn exactly_the_paths_that_a_splitter_would_give_are_kept() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut clashes = 0;
        for _ in 0..500 {
            let (mut symbols, mut spellings) = (Symbols::default(), Spellings::default());
            let mut long_symbol = || {
                let name: String =
                    (0..random.usize(2..5)).map(|_| random.char('a'..='b')).collect();
                let symbol = symbols.intern(&name);
                spellings.insert(&name, symbol);
                symbol
            };
            let (x, y) = (long_symbol(), long_symbol());
            let fst = Fst::random(&mut random, &['a', 'b', 'x', 'y'], 4).map_pairs(|pair| {
                Pair::identity(match pair.lower.as_char() {
                    Some('x') => x,
                    Some('y') => y,
                    _ => pair.lower,
                })
            });
            let mut expected = fst.pair_strings(4);
            expected.retain(|path, _| {
                let text: String = path.iter().map(|pair| symbols.name(pair.lower)).collect();
                spellings.split(&text).eq(path.iter().map(|pair| pair.lower))
            });
            let kept =
                fst.keep_longest_matches(Side::Lower, &spellings, &symbols, NO_LIMIT).unwrap();
            clashes += usize::from(kept.is_some());
            assert_eq!(kept.unwrap_or(fst).pair_strings(4), expected);
        }
        assert!((50..450).contains(&clashes), "{clashes}");
    }
}
