//! A loaded grammar: what every reader yields, and every emitter takes.

mod annotations;
mod filter;
mod flatten;
mod input;
pub(crate) mod links;
mod marks;
mod outline;
mod stored;
mod word_paths;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

pub use annotations::{Annotations, Concept, ConceptId, Morpheme, TagsetRow};
pub(crate) use marks::Mark;
pub(crate) use outline::Filter;
pub use outline::{Origin, Outline, Piece};

use crate::fst::{Fst, Pair, Symbol, SymbolKind, Symbols, TooLarge};

/// How AT&T text spells the characters that would break its columns and lines.
pub(crate) const ATT_ESCAPES: [(&str, &str); 4] =
    [(" ", "@_SPACE_@"), ("\t", "@_TAB_@"), ("\n", "@_NEWLINE_@"), ("\r", "@_RETURN_@")];

/// What HFST and foma call the symbols that have no spelling, in the order of their numbers there.
pub(crate) const SPECIAL_NAMES: [(Symbol, &str); 3] = [
    (Symbol::EPSILON, "@_EPSILON_SYMBOL_@"),
    (Symbol::UNKNOWN, "@_UNKNOWN_SYMBOL_@"),
    (Symbol::IDENTITY, "@_IDENTITY_SYMBOL_@"),
];

pub(crate) fn special_symbol(name: &str) -> Option<Symbol> {
    SPECIAL_NAMES.iter().find(|(_, own)| *own == name).map(|(symbol, _)| *symbol)
}

/// A grammar in any of the source languages, lowered to a weighted transducer.
#[derive(Clone, Debug)]
pub struct Grammar {
    #[doc(hidden)]
    pub symbols: Symbols,
    /// Maps analyses (upper) to surface forms (lower).
    #[doc(hidden)]
    pub lexicon: Fst,
    /// The paths with a guessed morpheme. Joined to the lexicon, they would bloat its every state.
    #[doc(hidden)]
    pub guesser: Option<Fst>,
    /// The symbols that open symbols and classes do not match.
    #[doc(hidden)]
    pub alphabet: BTreeSet<Symbol>,
    #[doc(hidden)]
    pub annotations: Annotations,
    /// Sublexicons or variables by name, for drawing and explaining.
    pub(crate) parts: BTreeMap<String, Fst>,
    /// The groups and rules of a morpheme grammar.
    #[doc(hidden)]
    pub outline: Option<Outline>,
    /// Labels of the encodings that the grammar asks its machine to read.
    #[doc(hidden)]
    pub encodings: Vec<String>,
    /// The characters that an lttoolbox dictionary declares as letters.
    pub(crate) letters: String,
    /// The file of its model for ranking in context, or nothing.
    pub(crate) model: Vec<u8>,
    /// Its sets of spelling variants, as a machine stores them.
    pub(crate) spelling_variants: String,
    /// For a grammar in one of SFST's forms, the encoding that its binary form keeps.
    pub(crate) sfst_encoding: Option<&'static encoding_rs::Encoding>,
}

impl Grammar {
    /// A grammar whose alphabet is the symbols on its arcs.
    #[doc(hidden)]
    pub fn new(symbols: Symbols, lexicon: Fst) -> Self {
        let used = lexicon.pairs().into_iter().flat_map(Pair::sides);
        let is_named = |symbol: &Symbol| {
            matches!(
                symbols.kind(*symbol),
                SymbolKind::Character(_) | SymbolKind::Text(_) | SymbolKind::Flag(_)
            )
        };
        Self {
            alphabet: used.filter(is_named).collect(),
            symbols,
            lexicon,
            guesser: None,
            annotations: Annotations::default(),
            parts: BTreeMap::new(),
            outline: None,
            encodings: Vec::new(),
            letters: String::new(),
            model: Vec::new(),
            spelling_variants: String::new(),
            sfst_encoding: None,
        }
    }

    /// The names that [`part`](Self::part) knows.
    pub(crate) fn part_names(&self) -> impl Iterator<Item = &str> {
        let rules = self.outline.iter().flat_map(|outline| outline.rules.keys());
        self.parts.keys().chain(rules).map(String::as_str)
    }

    /// A group, rule, sublexicon or variable. Rules are expanded on demand, as each would hold
    /// its own copy of the lexicon.
    pub(crate) fn part(&self, name: &str, limit: usize) -> Result<Option<Cow<'_, Fst>>, TooLarge> {
        match self.outline.as_ref().and_then(|outline| Some((outline, outline.rules.get(name)?))) {
            Some((outline, rule)) => {
                Ok(Some(Cow::Owned(outline.restored(limit)?.expand(rule, limit)?)))
            }
            None => Ok(self.parts.get(name).map(Cow::Borrowed)),
        }
    }

    /// Whether the symbol matches characters outside the alphabet.
    #[doc(hidden)]
    pub fn is_open(&self, symbol: Symbol) -> bool {
        symbol.is_open() || matches!(self.symbols.kind(symbol), SymbolKind::Class(_))
    }

    /// Whether the symbol takes up some of the input, if it is on the side that is read.
    #[doc(hidden)]
    pub fn is_read(&self, symbol: Symbol) -> bool {
        use SymbolKind::{Boundary, Epsilon, Flag, Marker};
        !matches!(self.symbols.kind(symbol), Epsilon | Flag(_) | Boundary(_) | Marker)
    }

    /// How a symbol reads in a result. An open symbol that is not copied reads as in HFST.
    #[doc(hidden)]
    pub fn output_text(&self, symbol: Symbol) -> Cow<'_, str> {
        match self.symbols.kind(symbol) {
            SymbolKind::Boundary(morpheme) => self.annotations.boundary_text(morpheme).into(),
            SymbolKind::Flag(_) => "".into(),
            _ if self.is_open(symbol) => "@_UNKNOWN_SYMBOL_@".into(),
            _ => self.symbols.name(symbol),
        }
    }

    /// Adds symbols to the alphabet, with no change to what the grammar accepts.
    pub(crate) fn extend_alphabet(
        &mut self,
        symbols: impl IntoIterator<Item = Symbol>,
        limit: usize,
    ) -> Result<(), TooLarge> {
        let added: Vec<Symbol> =
            symbols.into_iter().filter(|&symbol| self.alphabet.insert(symbol)).collect();
        if !added.is_empty() {
            for fst in std::iter::once(&mut self.lexicon).chain(&mut self.guesser) {
                *fst = fst.spell_out(&added, &self.symbols, limit)?;
            }
        }
        Ok(())
    }
}
