//! Composition, as a product construction.

use super::{Fst, Pair, Product, Side, StateId, Symbol, TooLarge};

impl Fst {
    /// Feeds this machine's lower side to the upper side of `below`. Open symbols must mean the
    /// same in both, so spell each machine out over the other's alphabet first.
    ///
    /// Between two matched symbols, this machine's deletions come before the insertions of
    /// `below`, so that each pair of paths gives one path.
    pub fn compose(&self, below: &Self, limit: usize) -> Result<Self, TooLarge> {
        let start = (StateId::START, StateId::START, false);
        Product::explore(start, limit, |(top, bottom, has_inserted), product| {
            if let (Some(first), Some(second)) =
                (self.final_weight(top), below.final_weight(bottom))
            {
                product.accept(first + second);
            }
            let mut can_delete = false;
            for arc in self.arcs(top) {
                let middles: &[Symbol] = match arc.pair.lower {
                    Symbol::EPSILON => {
                        can_delete = true;
                        if !has_inserted {
                            product.arc(arc.pair, arc.weight, (arc.target, bottom, false));
                        }
                        continue;
                    }
                    open if open.is_open() => &[Symbol::IDENTITY, Symbol::UNKNOWN],
                    _ => &[arc.pair.lower],
                };
                for partner in
                    middles.iter().flat_map(|&middle| below.arcs_with_upper(bottom, middle))
                {
                    let (weight, target) =
                        (arc.weight + partner.weight, (arc.target, partner.target, false));
                    let (pair, may_be_equal) = join(arc.pair, partner.pair);
                    product.arc(pair, weight, target);
                    if may_be_equal {
                        product.arc(Pair::identity(Symbol::IDENTITY), weight, target);
                    }
                }
            }
            for arc in below.arcs_with_upper(bottom, Symbol::EPSILON) {
                // Where nothing can be deleted there is nothing to forbid, and no need for a state.
                product.arc(arc.pair, arc.weight, (top, arc.target, can_delete));
            }
        })
    }

    /// The paths whose `side` is one of `strings`.
    pub fn restricted_to(
        &self,
        side: Side,
        strings: &Self,
        limit: usize,
    ) -> Result<Self, TooLarge> {
        match side {
            Side::Upper => strings.compose(self, limit),
            Side::Lower => self.compose(strings, limit),
        }
    }
}

/// The label of two matched arcs, and whether its two unknown symbols may also be one and the same.
fn join(top: Pair, bottom: Pair) -> (Pair, bool) {
    match (top.upper, bottom.lower) {
        (Symbol::IDENTITY, _) => (bottom, false),
        (_, Symbol::IDENTITY) => (top, false),
        (upper, lower) => {
            (Pair::new(upper, lower), upper == Symbol::UNKNOWN && lower == Symbol::UNKNOWN)
        }
    }
}
