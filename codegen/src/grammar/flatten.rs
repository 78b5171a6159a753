//! A grammar as one transducer, for formats and drawings that have no guesser of their own.

use std::borrow::Cow;

use foldhash::HashMap;
use oblik_runtime::Guesses;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::{Grammar, Mark, SPECIAL_NAMES};
use crate::fst::{Fst, Pair, Side, Symbol, SymbolKind, TooLarge};

impl Grammar {
    /// The sorted ranges of characters that an open symbol or a class matches.
    #[doc(hidden)]
    pub fn characters_of(&self, open: Symbol) -> Vec<(char, char)> {
        let ranges = match self.symbols.kind(open) {
            SymbolKind::Class(ranges) => ranges,
            _ => &[('\0', char::MAX)],
        };
        let mut class =
            ClassUnicode::new(ranges.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high)));
        let named = self.alphabet.iter().filter_map(|symbol| symbol.as_char());
        class.difference(&ClassUnicode::new(
            named.map(|character| ClassUnicodeRange::new(character, character)),
        ));
        class.iter().map(|range| (range.start(), range.end())).collect()
    }

    /// What HFST and foma are to call a symbol of the flattened grammar; `None` if it is empty.
    pub(crate) fn exported_name(&self, symbol: Symbol) -> Option<Cow<'_, str>> {
        match self.symbols.kind(symbol) {
            SymbolKind::Epsilon | SymbolKind::Marker => None,
            SymbolKind::Identity => Some(SPECIAL_NAMES[2].1.into()),
            SymbolKind::Flag(_) => Some(self.symbols.name(symbol)),
            _ => Some(self.output_text(symbol)),
        }
    }

    /// The alphabet of the flattened grammar.
    pub(crate) fn declared(&self) -> impl Iterator<Item = Symbol> {
        self.alphabet.iter().copied().filter(|&symbol| Mark::of(symbol, &self.symbols).is_none())
    }

    /// The analyser with the guesser joined to it, and with each class spelt out in characters.
    pub(crate) fn flattened(&self, guesses: Guesses, limit: usize) -> Result<Fst, TooLarge> {
        let lexicon = self.unmarked(Side::Lower);
        let joined = match (&self.guesser, guesses) {
            (None, _) | (_, Guesses::Never) => lexicon.into_owned(),
            (Some(guesser), Guesses::Always) => lexicon.union(guesser),
            (Some(guesser), _) => {
                lexicon.union(&guesser.filter_by_surface(&lexicon, false, limit)?.optimize())
            }
        };
        let mut spelt = HashMap::<Pair, Vec<Pair>>::default();
        for pair in joined.pairs() {
            let is_class =
                |symbol: &Symbol| matches!(self.symbols.kind(*symbol), SymbolKind::Class(_));
            let Some(class) = [pair.lower, pair.upper].into_iter().find(is_class) else { continue };
            let characters =
                self.characters_of(class).into_iter().flat_map(|(low, high)| low..=high);
            let with = |new: char| pair.map(|old| if old == class { new.into() } else { old });
            spelt.insert(pair, characters.map(with).collect());
        }
        TooLarge::check(
            joined.all_arcs().iter().map(|arc| spelt.get(&arc.pair).map_or(1, Vec::len)).sum(),
            limit,
        )?;
        Ok(joined.flat_map_pairs(|pair| spelt.get(&pair).cloned().unwrap_or_else(|| vec![pair])))
    }
}
