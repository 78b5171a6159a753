//! Notes the [`Links`] of entries, arcs and whole transducers.

use std::sync::Arc;

use crate::fst::{Fst, Pair, Side, Symbol, SymbolKind, Symbols, Weight};
use crate::session::{Link, Links, Node, Place};

/// Notes links that all stand in one place.
pub(crate) struct Noter<'a> {
    links: &'a mut Links,
    symbols: &'a Symbols,
    origin: Arc<(Option<String>, Place)>,
}

fn is_text(symbol: Symbol, symbols: &Symbols) -> bool {
    use SymbolKind::{Boundary, Epsilon, Flag, Marker};
    !matches!(symbols.kind(symbol), Epsilon | Flag(_) | Boundary(_) | Marker)
}

/// Whether a path has no analysis, or a surface that is empty or that rules are likely to delete.
pub(crate) fn may_be_empty(path: &[Pair], symbols: &Symbols) -> bool {
    !path.iter().any(|pair| is_text(pair.upper, symbols))
        || !path.iter().any(|pair| pair.lower.as_char().is_some_and(char::is_alphabetic))
}

impl<'a> Noter<'a> {
    pub fn new(links: &'a mut Links, symbols: &'a Symbols, name: Option<&str>, at: Place) -> Self {
        Self { links, symbols, origin: Arc::new((name.map(str::to_owned), at)) }
    }

    pub fn path(&mut self, ends: [Node; 2], path: &[Pair], weight: Weight) {
        let symbols = self.symbols;
        let upper = path.iter().map(|pair| pair.upper).filter(|&it| is_text(it, symbols));
        self.links.add(Link {
            ends,
            analysis: upper.map(|symbol| symbols.name(symbol)).collect(),
            lacks_surface: !path.iter().any(|pair| is_text(pair.lower, symbols)),
            millionths: weight.millionths(),
            origin: self.origin.clone(),
        });
    }

    /// Notes a transducer that leads from one node to another.
    pub fn between(&mut self, [from, to]: [Node; 2], fst: &Fst, weight: Weight) {
        let graph = self.arcs(fst);
        self.path([from, (graph, 0)], &[], weight);
        for state in fst.states() {
            if let Some(weight) = fst.final_weight(state) {
                self.path([(graph, state.0), to], &[], weight);
            }
        }
    }

    /// Notes a transducer if it has a loop of its own that could be at fault.
    pub fn alone(&mut self, fst: &Fst) {
        let loops = |side| fst.find_cycle(|arc| !is_text(arc.pair.side(side), self.symbols));
        if loops(Side::Lower).is_some() || fst.is_weighted() && loops(Side::Upper).is_some() {
            self.arcs(fst);
        }
    }

    fn arcs(&mut self, fst: &Fst) -> u32 {
        let graph = self.links.new_graph();
        for state in fst.states() {
            for arc in fst.arcs(state) {
                if may_be_empty(&[arc.pair], self.symbols) {
                    self.path([(graph, state.0), (graph, arc.target.0)], &[arc.pair], arc.weight);
                }
            }
        }
        graph
    }
}
