//! A transducer with the alphabet that gives its open symbols their meaning.

use std::collections::BTreeSet;

use crate::fst::{Fst, Pair, Symbol};
use crate::session::{Diagnostic, Result};

#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub fst: Fst,
    /// The symbols that open symbols do not match.
    pub alphabet: BTreeSet<Symbol>,
}

impl Relation {
    /// A relation whose alphabet is the symbols on its arcs.
    pub fn new(fst: Fst) -> Self {
        let used = fst.pairs().into_iter().flat_map(Pair::sides);
        Self { alphabet: used.filter(|&symbol| is_named(symbol)).collect(), fst }
    }

    pub fn path(pairs: impl Iterator<Item = Pair> + Clone) -> Self {
        let used = pairs.clone().flat_map(Pair::sides);
        let alphabet = used.filter(|&symbol| is_named(symbol)).collect();
        Self { fst: Fst::path(pairs.filter(|pair| !pair.is_epsilon())), alphabet }
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self::path(std::iter::once(Pair::identity(symbol)))
    }

    pub fn optimize(self) -> Self {
        Self { fst: self.fst.optimize(), ..self }
    }

    /// Another machine over this alphabet.
    pub fn with(&self, fst: Fst) -> Self {
        Self { fst, alphabet: self.alphabet.clone() }
    }

    /// Fails unless each string maps to itself alone.
    pub(super) fn require_language(&self, user: &str) -> Result<()> {
        let copies = |pair: Pair| pair.upper == pair.lower && pair.upper != Symbol::UNKNOWN;
        if self.fst.all_arcs().iter().all(|arc| copies(arc.pair)) {
            return Ok(());
        }
        let cause = format!("{user} needs plain strings, but this has pairs such as `a:b`");
        Err(Diagnostic::error(cause).with_help("take one side with `.u` or `.l`"))
    }
}

fn is_named(symbol: Symbol) -> bool {
    !symbol.is_epsilon() && !symbol.is_open()
}
