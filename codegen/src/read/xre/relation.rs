//! A transducer with the alphabet that gives its open symbols their meaning.

use std::collections::BTreeSet;

use crate::fst::{Fst, Pair, Room, Symbol, Symbols, TooLarge};

#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub fst: Fst,
    /// The symbols that open symbols do not match.
    pub alphabet: BTreeSet<Symbol>,
}

impl Relation {
    pub(super) fn string(symbols: impl Iterator<Item = Symbol> + Clone) -> Self {
        let symbols = symbols.filter(|symbol| !symbol.is_epsilon());
        let alphabet = symbols.clone().filter(|symbol| !symbol.is_open()).collect();
        Self { fst: Fst::path(symbols.map(Pair::identity)), alphabet }
    }

    pub(super) fn symbol(symbol: Symbol) -> Self {
        Self::string(std::iter::once(symbol))
    }

    pub(super) fn optimize(self) -> Self {
        Self { fst: self.fst.optimize(), ..self }
    }

    /// Whether each string maps to itself alone.
    pub(super) fn is_language(&self) -> bool {
        let copies = |pair: Pair| pair.upper == pair.lower && pair.upper != Symbol::UNKNOWN;
        self.fst.all_arcs().iter().all(|arc| copies(arc.pair))
    }

    /// Adds symbols to the alphabet, with no change to what the relation holds.
    pub fn extend_alphabet(
        &mut self,
        alphabet: &BTreeSet<Symbol>,
        symbols: &Symbols,
        limit: usize,
    ) -> Result<(), TooLarge> {
        let added: Vec<Symbol> = alphabet.difference(&self.alphabet).copied().collect();
        if !added.is_empty() && self.fst.is_open() {
            self.fst = self.fst.spell_out(&added, symbols, limit)?;
        }
        self.alphabet.extend(added);
        Ok(())
    }

    /// Lets open symbols match the flag diacritics of `alphabet` that are new here, as they do in
    /// composition and nowhere else.
    pub(super) fn let_flags_pass(
        &mut self,
        alphabet: &BTreeSet<Symbol>,
        symbols: &mut Symbols,
        limit: usize,
    ) -> Result<(), TooLarge> {
        let new = alphabet.difference(&self.alphabet).copied();
        let flags: Vec<Symbol> = new.filter(|&symbol| symbols.is_flag(symbol)).collect();
        if flags.is_empty() || !self.fst.is_open() {
            return Ok(());
        }
        let stand_ins: Vec<Symbol> = flags.iter().map(|_| symbols.marker()).collect();
        let restore =
            |symbol| stand_ins.binary_search(&symbol).map_or(symbol, |index| flags[index]);
        let spelt = self.fst.spell_out(&stand_ins, symbols, limit)?;
        self.fst = spelt.map_pairs(|pair| pair.map(restore));
        Ok(())
    }

    /// The relations' machines over one alphabet, and that alphabet.
    pub(super) fn harmonize(
        relations: Vec<Self>,
        symbols: &Symbols,
        limit: usize,
    ) -> Result<(Vec<Fst>, BTreeSet<Symbol>), TooLarge> {
        let alphabet = relations.iter().flat_map(|each| &each.alphabet).copied().collect();
        let mut room = Room::new(limit);
        let spell_out = |mut relation: Self| {
            if relation.fst.is_open() {
                relation.extend_alphabet(&alphabet, symbols, limit)?;
                room.take(relation.fst.size())?;
            }
            Ok(relation.fst)
        };
        Ok((relations.into_iter().map(spell_out).collect::<Result<_, _>>()?, alphabet))
    }
}

/// The labels of `?` over `alphabet`. It matches no flag diacritic.
pub(super) fn any_symbol(alphabet: &BTreeSet<Symbol>, symbols: &Symbols) -> Vec<Pair> {
    let plain = alphabet.iter().copied().filter(|&symbol| !symbols.is_flag(symbol));
    plain.chain([Symbol::IDENTITY]).map(Pair::identity).collect()
}
