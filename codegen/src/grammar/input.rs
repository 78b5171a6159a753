//! What lookup from one side can reach, by HFST's conventions.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::Grammar;
use crate::fst::{Fst, Pair, Side, Spellings, Symbol, SymbolKind, TooLarge};

impl Grammar {
    /// The grammar as `hfst-lookup` runs it with `input` as the side that is read: only the paths
    /// for that direction and the flag diacritics on that side count, and text is split by longest
    /// match over that side's symbols. Most grammars need no change.
    #[doc(hidden)]
    pub fn with_input(&self, input: Side, limit: usize) -> Result<Cow<'_, Self>, TooLarge> {
        let is_text = |symbol| !self.symbols.name(symbol).is_empty();
        if !self.symbols.interned().any(is_text) {
            return Ok(Cow::Borrowed(self));
        }
        let mut lexicon = self.unmarked(input);
        let pairs = lexicon.pairs();
        let has_output_flag =
            |pair: Pair| pair.upper != pair.lower && self.symbols.is_flag(pair.side(input.other()));
        if pairs.iter().copied().any(has_output_flag) {
            let without_flag = |pair: Pair| oriented(input, pair.side(input), Symbol::EPSILON);
            let fst = lexicon
                .map_pairs(|pair| if has_output_flag(pair) { without_flag(pair) } else { pair });
            lexicon = Cow::Owned(fst.optimize());
        }
        let mut spelt_out = BTreeSet::new();
        if let Some(spellings) = Spellings::of_side(&pairs, input, &self.symbols) {
            let hidden = self.characters_behind_open_symbols(&pairs, input);
            let explicit = (!hidden.is_empty()).then(|| spell_out_input(&lexicon, input, &hidden));
            let fst = explicit.as_ref().unwrap_or(&lexicon);
            if let Some(kept) = fst.keep_longest_matches(input, &spellings, &self.symbols, limit)? {
                (lexicon, spelt_out) = (Cow::Owned(kept), hidden);
            }
        }
        let Cow::Owned(lexicon) = lexicon else { return Ok(Cow::Borrowed(self)) };
        let mut changed = Self { lexicon, ..self.clone() };
        changed.alphabet.extend(spelt_out);
        Ok(Cow::Owned(changed))
    }

    /// The characters of the input's multi-character symbols that its open symbols match.
    fn characters_behind_open_symbols(&self, pairs: &[Pair], input: Side) -> BTreeSet<Symbol> {
        let inputs = || pairs.iter().map(|pair| pair.side(input));
        let mut hidden = BTreeSet::new();
        if self.guesser.is_none() && inputs().any(Symbol::is_open) {
            for symbol in inputs() {
                if let SymbolKind::Text(name) = self.symbols.kind(symbol) {
                    hidden.extend(
                        name.chars().map(Symbol::from).filter(|each| !self.alphabet.contains(each)),
                    );
                }
            }
        }
        hidden
    }
}

fn oriented(input: Side, read: Symbol, written: Symbol) -> Pair {
    match input {
        Side::Upper => Pair::new(read, written),
        Side::Lower => Pair::new(written, read),
    }
}

/// As `Fst::spell_out`, but an unknown symbol that is written stays one result.
fn spell_out_input(fst: &Fst, input: Side, added: &BTreeSet<Symbol>) -> Fst {
    fst.flat_map_pairs(|pair| {
        let spelt =
            added.iter().take_while(move |_| pair.side(input).is_open()).map(move |&read| {
                let written = pair.side(input.other());
                oriented(input, read, if written == Symbol::IDENTITY { read } else { written })
            });
        spelt.chain([pair])
    })
}
