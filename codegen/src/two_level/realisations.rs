//! What the rules make of each symbol on a lexicon's lower side.

use foldhash::HashMap;

use super::dfa::Class;
use super::{CompiledRules, FeasiblePair};
use crate::fst::{Pair, Symbol, SymbolKind, Symbols};

/// A feasible pair, with its surface in the lexicon's symbol table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Realisation {
    pub class: Class,
    pub surface: Symbol,
}

pub(super) enum Reading<'a> {
    /// The arc is copied and the rules do not move.
    Unseen,
    /// The arc ends a morpheme, and some rule looks for that.
    Boundary(Class),
    /// The rules do not know the symbol, so it stays as it is.
    Other(Class),
    /// The symbol's pairs; with none, no word that holds it survives.
    Pairs(&'a [Realisation]),
}

pub(super) struct Realisations {
    /// Each symbol that the rules know, and with `None` each that they step over.
    by_lexical: HashMap<Symbol, Option<Vec<Realisation>>>,
    boundaries: HashMap<Symbol, Class>,
    other: Class,
    pub insertions: Vec<Realisation>,
    pub insertions_after_boundary: Vec<Realisation>,
}

impl Realisations {
    /// Adds the rules' symbols to `symbols`.
    pub fn new(rules: &CompiledRules, symbols: &mut Symbols) -> Self {
        let alphabet = &rules.alphabet;
        let mut import = |symbol| symbols.intern(&alphabet.symbols.name(symbol));
        let imported: HashMap<Symbol, Symbol> = (alphabet.known_symbols().chain([Symbol::EPSILON]))
            .map(|symbol| (symbol, import(symbol)))
            .collect();
        let realise = |feasible: FeasiblePair| Realisation {
            class: feasible.class,
            surface: imported[&feasible.pair.lower],
        };
        let mut by_lexical: HashMap<Symbol, _> = (imported.iter())
            .filter(|(own, _)| !own.is_epsilon())
            .map(|(&own, &shared)| (shared, Some(alphabet.pairs_of(own).map(realise).collect())))
            .collect();
        let mut boundaries = HashMap::default();
        let boundary = alphabet.boundary();
        for symbol in symbols.interned() {
            match symbols.kind(symbol) {
                SymbolKind::Flag(_) if rules.sees_flags => {
                    by_lexical.entry(symbol).or_default();
                }
                SymbolKind::Flag(_) => {
                    by_lexical.insert(symbol, None);
                }
                SymbolKind::Boundary(_) => boundaries.extend(boundary.map(|class| (symbol, class))),
                _ => {}
            }
        }
        let insertions: Vec<Realisation> = alphabet.insertions().map(realise).collect();
        let mut insertions_after_boundary = insertions.clone();
        insertions_after_boundary
            .retain(|one| rules.centres_seeing_boundaries.contains(&one.class));
        let other = alphabet.other().class;
        Self { by_lexical, boundaries, other, insertions, insertions_after_boundary }
    }

    pub fn reading(&self, label: Pair) -> Reading<'_> {
        if label.lower.is_epsilon() {
            let boundary = self.boundaries.get(&label.upper);
            return boundary.map_or(Reading::Unseen, |&class| Reading::Boundary(class));
        }
        match self.by_lexical.get(&label.lower) {
            Some(Some(choices)) => Reading::Pairs(choices),
            Some(None) => Reading::Unseen,
            None => Reading::Other(self.other),
        }
    }
}
