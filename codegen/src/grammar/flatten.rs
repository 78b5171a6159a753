//! A grammar as one transducer, for formats and drawings that have no guesser of their own.

use foldhash::HashMap;
use oblik_runtime::Guesses;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Grammar;
use crate::fst::{
    Fst, FstBuilder, Pair, Product, Side, StateId, Symbol, SymbolKind, TooLarge, Weight,
};

impl Grammar {
    /// The sorted ranges of characters that an open symbol or a class matches.
    pub(crate) fn characters_of(&self, open: Symbol) -> Vec<(char, char)> {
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

    /// The lexicon with the guesser joined to it, and with each class spelt out in characters.
    pub(crate) fn to_plain_transducer(
        &self,
        guesses: Guesses,
        limit: usize,
    ) -> Result<Fst, TooLarge> {
        let joined = match (&self.guesser, guesses) {
            (None, _) | (_, Guesses::Never) => self.lexicon.clone(),
            (Some(guesser), Guesses::Always) => self.lexicon.union(guesser),
            (Some(guesser), _) => {
                self.lexicon.union(&without_words_of(guesser, &self.lexicon, limit)?)
            }
        };
        let mut spelt = HashMap::<Pair, Vec<Pair>>::default();
        for pair in joined.pairs() {
            let is_class =
                |symbol: &Symbol| matches!(self.symbols.kind(*symbol), SymbolKind::Class(_));
            let Some(class) = [pair.lower, pair.upper].into_iter().find(is_class) else { continue };
            let characters =
                self.characters_of(class).into_iter().flat_map(|(low, high)| low..=high);
            let with =
                |symbol, character: char| if symbol == class { character.into() } else { symbol };
            spelt.insert(
                pair,
                characters
                    .map(|new| Pair::new(with(pair.upper, new), with(pair.lower, new)))
                    .collect(),
            );
        }
        TooLarge::check(
            joined.all_arcs().iter().map(|arc| spelt.get(&arc.pair).map_or(1, Vec::len)).sum(),
            limit,
        )?;
        Ok(joined.flat_map_pairs(|pair| spelt.get(&pair).cloned().unwrap_or_else(|| vec![pair])))
    }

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

/// The paths of `guesser` whose surface `lexicon` lacks.
fn without_words_of(guesser: &Fst, lexicon: &Fst, limit: usize) -> Result<Fst, TooLarge> {
    let known = lexicon.project(Side::Lower).unweighted().minimize(limit)?;
    let product = Product::explore(
        (StateId::START, Some(StateId::START)),
        limit,
        |(state, word), product| {
            if let Some(weight) = guesser
                .final_weight(state)
                .filter(|_| !word.is_some_and(|word| known.is_final(word)))
            {
                product.accept(weight);
            }
            for arc in guesser.arcs(state) {
                let surface =
                    if arc.pair.lower.is_open() { Symbol::IDENTITY } else { arc.pair.lower };
                let follow = |word| Some(known.arcs_with_upper(word, surface).first()?.target);
                product.arc(
                    arc.pair,
                    arc.weight,
                    (arc.target, if surface.is_epsilon() { word } else { word.and_then(follow) }),
                );
            }
        },
    )?;
    Ok(product.optimize())
}
