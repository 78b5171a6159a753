//! A transducer with the alphabet that gives its open symbols their meaning.

use std::collections::BTreeSet;

use crate::fst::{Fst, Pair, Symbol, Symbols};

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

    pub fn is_open(&self) -> bool {
        self.fst.all_arcs().iter().any(|arc| arc.pair.upper.is_open() || arc.pair.lower.is_open())
    }

    /// Whether each string maps to itself alone.
    pub(super) fn is_language(&self) -> bool {
        let copies = |pair: Pair| pair.upper == pair.lower && pair.upper != Symbol::UNKNOWN;
        self.fst.all_arcs().iter().all(|arc| copies(arc.pair))
    }

    /// Adds symbols to the alphabet, with no change to what the relation holds.
    pub fn extend_alphabet(&mut self, alphabet: &BTreeSet<Symbol>, symbols: &Symbols) {
        let added: Vec<Symbol> = alphabet.difference(&self.alphabet).copied().collect();
        if !added.is_empty() && self.is_open() {
            self.fst = self.fst.spell_out(&added, symbols);
        }
        self.alphabet.extend(added);
    }

    /// Lets open symbols match the flag diacritics of `alphabet` that are new here, as they do in
    /// composition and nowhere else.
    pub(super) fn let_flags_pass(&mut self, alphabet: &BTreeSet<Symbol>, symbols: &mut Symbols) {
        let new = alphabet.difference(&self.alphabet).copied();
        let flags: Vec<Symbol> = new.filter(|&symbol| symbols.is_flag(symbol)).collect();
        if flags.is_empty() || !self.is_open() {
            return;
        }
        let stand_ins: Vec<Symbol> = flags.iter().map(|_| symbols.marker()).collect();
        let restore =
            |symbol| stand_ins.binary_search(&symbol).map_or(symbol, |index| flags[index]);
        let spelt = self.fst.spell_out(&stand_ins, symbols);
        self.fst = spelt.map_pairs(|pair| Pair::new(restore(pair.upper), restore(pair.lower)));
    }

    /// The relations' machines over one alphabet, and that alphabet.
    pub(super) fn harmonize(
        relations: Vec<Self>,
        symbols: &Symbols,
    ) -> (Vec<Fst>, BTreeSet<Symbol>) {
        let alphabet = relations.iter().flat_map(|each| &each.alphabet).copied().collect();
        let spell_out = |mut relation: Self| {
            if relation.is_open() {
                relation.extend_alphabet(&alphabet, symbols);
            }
            relation.fst
        };
        (relations.into_iter().map(spell_out).collect(), alphabet)
    }
}

/// The labels of `?` over `alphabet`. It matches no flag diacritic.
pub(super) fn any_symbol(alphabet: &BTreeSet<Symbol>, symbols: &Symbols) -> Vec<Pair> {
    let plain = alphabet.iter().copied().filter(|&symbol| !symbols.is_flag(symbol));
    plain.chain([Symbol::IDENTITY]).map(Pair::identity).collect()
}
