//! Keeps text that a rule inserts after a word's last morpheme inside that morpheme.

use crate::fst::{Fst, Pair, Product, StateId, Symbol, SymbolKind, Symbols, TooLarge, Weight};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Boundaries {
    NoneYet,
    /// The latest was written in its place, so it was not the last.
    MoreToCome,
    /// The latest is taken to be the last, and is held back.
    Holding(Symbol),
    Released,
}

/// Moves the last boundary of each path to the path's end. Takes linear time.
pub(crate) fn move_to_end(fst: &Fst, symbols: &Symbols, limit: usize) -> Result<Fst, TooLarge> {
    Product::explore((StateId::START, Boundaries::NoneYet), limit, |(state, seen), product| {
        match (seen, fst.final_weight(state)) {
            (Boundaries::Released, _) => return product.accept(Weight::ZERO),
            (Boundaries::NoneYet, Some(weight)) => product.accept(weight),
            (Boundaries::Holding(last), Some(weight)) => {
                let end = (StateId::START, Boundaries::Released);
                product.arc(Pair::new(last, Symbol::EPSILON), weight, end);
            }
            _ => {}
        }
        let is_holding = matches!(seen, Boundaries::Holding(_));
        for arc in fst.arcs(state) {
            let is_boundary = matches!(symbols.kind(arc.pair.upper), SymbolKind::Boundary(_));
            match (is_boundary, is_holding) {
                (true, false) => {
                    product.arc(arc.pair, arc.weight, (arc.target, Boundaries::MoreToCome));
                    let held = (arc.target, Boundaries::Holding(arc.pair.upper));
                    product.arc(Pair::EPSILON, arc.weight, held);
                }
                // Only insertions can follow the last boundary.
                (_, true) if !arc.pair.upper.is_epsilon() => {}
                _ => product.arc(arc.pair, arc.weight, (arc.target, seen)),
            }
        }
    })
}
