//! The part of a transducer that one word passes through.

use super::Grammar;
use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, TooLarge, Weight};

impl Grammar {
    /// The paths of `fst` whose surface is `word`. Flag diacritics are kept, but not obeyed.
    pub(crate) fn paths_of_word(
        &self,
        fst: &Fst,
        word: &str,
        limit: usize,
    ) -> Result<Fst, TooLarge> {
        let mut matcher = FstBuilder::with_states(word.len() + 1);
        matcher.set_final(StateId(word.len() as u32), Weight::ZERO);
        let mut lowers: Vec<Symbol> = fst.pairs().into_iter().map(|pair| pair.lower).collect();
        lowers.sort_unstable();
        lowers.dedup();
        for symbol in lowers.into_iter().filter(|symbol| !symbol.is_epsilon()) {
            let name =
                if self.symbols.is_flag(symbol) { "".into() } else { self.symbols.name(symbol) };
            let ranges = self.is_open(symbol).then(|| self.characters_of(symbol));
            for start in (0..=word.len()).filter(|&start| word.is_char_boundary(start)) {
                let holds = |ranges: &[(char, char)], next: char| {
                    ranges.iter().any(|&(low, high)| (low..=high).contains(&next))
                };
                let length = match &ranges {
                    Some(ranges) => word[start..]
                        .chars()
                        .next()
                        .filter(|&next| holds(ranges, next))
                        .map(char::len_utf8),
                    None => word[start..].starts_with(&*name).then_some(name.len()),
                };
                let label =
                    Pair::identity(if symbol.is_open() { Symbol::IDENTITY } else { symbol });
                if let Some(length) = length {
                    matcher.add_arc(
                        StateId(start as u32),
                        label,
                        Weight::ZERO,
                        StateId((start + length) as u32),
                    );
                }
            }
        }
        fst.compose(&matcher.finish(), limit)
    }
}
