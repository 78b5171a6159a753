//! The kinds of morpheme that a grammar has, each with its boundary symbol.

use foldhash::HashMap;

use crate::fst::{Symbol, Symbols};
use crate::gold::Ontology;
use crate::grammar::{Annotations, Morpheme};

pub(super) struct Inventory {
    pub symbols: Symbols,
    pub ontology: Ontology,
    pub annotations: Annotations,
    /// By morphemes whose features are sorted, as their order means nothing.
    boundaries: HashMap<Morpheme, Symbol>,
}

impl Inventory {
    pub fn new(ontology: Ontology) -> Self {
        Self {
            symbols: Symbols::default(),
            ontology,
            annotations: Annotations::default(),
            boundaries: HashMap::default(),
        }
    }

    pub fn boundary(&mut self, morpheme: Morpheme) -> Symbol {
        let mut key = morpheme.clone();
        key.features.sort_unstable();
        *self.boundaries.entry(key).or_insert_with(|| {
            self.annotations.morphemes.push(morpheme);
            self.symbols.boundary(self.annotations.morphemes.len() as u32 - 1)
        })
    }
}
