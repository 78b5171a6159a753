//! The operations of expressions and scripts, on relations that share a table of symbols.

mod built_in;
mod compose;
mod flags;
mod merge;
mod operators;
mod rules;
mod substitute;

use std::collections::BTreeSet;

use foldhash::HashMap;
use oblik_runtime::Guesses;

pub(crate) use self::compose::FlagSettings;
pub(super) use self::rules::Rule;
use super::dialect::Dialect;
use super::relation::Relation;
use crate::fst::{Fst, Pair, Room, Symbol, SymbolKind, Symbols, TooLarge};
use crate::grammar::{Grammar, special_symbol};

type Bounded<T> = Result<T, TooLarge>;

/// The edge of a word in a rule's context. It is in no alphabet, so that `?` does not match it.
pub(super) const WORD_EDGE: &str = ".#.";

#[derive(Debug)]
pub(crate) struct Calculus {
    pub symbols: Symbols,
    pub dialect: Dialect,
    pub flags: FlagSettings,
    /// The symbols that may fill each slot of a merge's template.
    pub lists: HashMap<Symbol, BTreeSet<Symbol>>,
    pub limit: usize,
    /// For constructions that take their markers out again before another one begins.
    markers: Vec<Symbol>,
}

impl Calculus {
    pub fn new(symbols: Symbols, dialect: Dialect, limit: usize) -> Self {
        let (flags, lists) = (FlagSettings::default(), HashMap::default());
        Self { symbols, dialect, flags, lists, limit, markers: Vec::new() }
    }

    /// The symbol that an expression means by `name`.
    pub fn intern(&mut self, name: &str) -> Symbol {
        let name = if name == "@0@" { "" } else { name };
        special_symbol(name).unwrap_or_else(|| self.symbols.intern(name))
    }

    pub(super) fn symbol(&mut self, name: &str) -> Relation {
        let symbol = self.intern(name);
        let mut relation =
            Relation::symbol(if symbol.is_open() { Symbol::IDENTITY } else { symbol });
        relation.alphabet.retain(|_| name != WORD_EDGE);
        relation
    }

    /// A grammar over these symbols. Its morphemes' features become tags, and its guesser joins it.
    pub fn import(&mut self, grammar: &Grammar) -> Bounded<Relation> {
        let mut known = HashMap::default();
        let mut own = |symbol: Symbol| match grammar.symbols.kind(symbol) {
            SymbolKind::Boundary(_) => self.symbols.intern(&grammar.output_text(symbol)),
            SymbolKind::Text(_) | SymbolKind::Flag(_) => *known
                .entry(symbol)
                .or_insert_with(|| self.symbols.intern(&grammar.symbols.name(symbol))),
            _ => symbol,
        };
        let fst = grammar.flattened(Guesses::Fallback, self.limit)?;
        let mut relation = Relation::new(fst.map_pairs(|pair| pair.map(&mut own)).optimize());
        relation.alphabet.extend(grammar.alphabet.iter().map(|&symbol| own(symbol)));
        relation.alphabet.retain(|&symbol| Some(symbol) != self.symbols.find(WORD_EDGE));
        Ok(relation)
    }

    /// The grammar that `relation` is. It takes the symbols along.
    pub fn export(&mut self, relation: Relation) -> Grammar {
        let mut grammar = Grammar::new(std::mem::take(&mut self.symbols), relation.fst.optimize());
        if grammar.lexicon.is_open() {
            grammar.alphabet.extend(relation.alphabet);
        }
        grammar
    }

    /// So many markers, in rising order.
    fn markers(&mut self, count: usize) -> Vec<Symbol> {
        let missing = count.saturating_sub(self.markers.len());
        self.markers.extend((0..missing).map(|_| self.symbols.marker()));
        self.markers[..count].to_vec()
    }

    /// The labels of `?` over `alphabet`. Only in foma does it match flag diacritics.
    fn any_symbol(&self, alphabet: &BTreeSet<Symbol>) -> Vec<Pair> {
        let matches = |&symbol: &Symbol| self.dialect.is_foma() || !self.symbols.is_flag(symbol);
        let known = alphabet.iter().copied().filter(matches);
        known.chain([Symbol::IDENTITY]).map(Pair::identity).collect()
    }

    /// Adds symbols to the alphabet, with no change to what the relation holds.
    pub fn extend(&mut self, relation: &mut Relation, alphabet: &BTreeSet<Symbol>) -> Bounded<()> {
        self.extend_with(relation, alphabet, self.dialect.is_foma())
    }

    fn extend_with(
        &mut self,
        relation: &mut Relation,
        alphabet: &BTreeSet<Symbol>,
        matches_flags: bool,
    ) -> Bounded<()> {
        let added: Vec<Symbol> = alphabet.difference(&relation.alphabet).copied().collect();
        relation.alphabet.extend(&added);
        if added.is_empty() || !relation.fst.is_open() {
            return Ok(());
        }
        let (flags, mut plain): (Vec<Symbol>, Vec<Symbol>) =
            added.iter().partition(|&&symbol| matches_flags && self.symbols.is_flag(symbol));
        // `spell_out` leaves flags out, so markers stand in for them.
        let stand_ins = self.markers(flags.len());
        plain.extend(&stand_ins);
        relation.fst = relation.fst.spell_out(&plain, &self.symbols, self.limit)?;
        if !flags.is_empty() {
            let restore = |symbol| stand_ins.binary_search(&symbol).map_or(symbol, |at| flags[at]);
            relation.fst = relation.fst.map_pairs(|pair| pair.map(restore));
        }
        Ok(())
    }

    /// The relations' machines over one alphabet, and that alphabet.
    pub fn harmonize(&mut self, relations: Vec<Relation>) -> Bounded<(Vec<Fst>, BTreeSet<Symbol>)> {
        let alphabet = relations.iter().flat_map(|each| &each.alphabet).copied().collect();
        let mut room = Room::new(self.limit);
        let spell_out = |mut relation: Relation| {
            if relation.fst.is_open() {
                self.extend(&mut relation, &alphabet)?;
                room.take(relation.fst.size())?;
            }
            Ok(relation.fst)
        };
        Ok((relations.into_iter().map(spell_out).collect::<Bounded<_>>()?, alphabet))
    }

    pub fn union_all(&mut self, choices: Vec<Relation>) -> Bounded<Relation> {
        let (choices, alphabet) = self.harmonize(choices)?;
        Ok(Relation { fst: Fst::union_all(&choices), alphabet })
    }

    pub fn concat_all(&mut self, parts: Vec<Relation>) -> Bounded<Relation> {
        let (parts, alphabet) = self.harmonize(parts)?;
        Ok(Relation { fst: Fst::concat_all(&parts), alphabet })
    }
}
