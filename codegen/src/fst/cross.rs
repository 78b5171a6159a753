//! The cross product of two languages.

use super::{Arc, Fst, Pair, Product, Side, StateId, Symbol, TooLarge, Weight};

impl Fst {
    /// Maps each upper string of this machine to each lower string of `below`. The two are paired
    /// from the left, and the shorter is padded with epsilons.
    pub fn cross(&self, below: &Self, limit: usize) -> Result<Self, TooLarge> {
        let upper = self.project(Side::Upper).optimize();
        let lower = below.project(Side::Lower).optimize();
        TooLarge::check(
            upper.arcs(StateId::START).len() * lower.arcs(StateId::START).len(),
            limit,
        )?;
        let alone = |symbol: Symbol| if symbol.is_open() { Symbol::UNKNOWN } else { symbol };
        // `None` is a side that has ended and has paid its final weight.
        Product::explore(
            (Some(StateId::START), Some(StateId::START)),
            limit,
            |(top, bottom), product| {
                let (top_arcs, top_end) =
                    top.map_or((&[][..], Some(Weight::ZERO)), |state| moves(&upper, state));
                let (bottom_arcs, bottom_end) =
                    bottom.map_or((&[][..], Some(Weight::ZERO)), |state| moves(&lower, state));
                if let (Some(first), Some(second)) = (top_end, bottom_end) {
                    product.accept(first + second);
                }
                for arc in top_arcs {
                    let symbol = alone(arc.pair.upper);
                    if symbol.is_epsilon() {
                        product.arc(Pair::EPSILON, arc.weight, (Some(arc.target), bottom));
                        continue;
                    }
                    if let Some(end) = bottom_end {
                        product.arc(
                            Pair::new(symbol, Symbol::EPSILON),
                            arc.weight + end,
                            (Some(arc.target), None),
                        );
                    }
                    for partner in bottom_arcs.iter().filter(|partner| !partner.pair.is_epsilon()) {
                        let (weight, target) =
                            (arc.weight + partner.weight, (Some(arc.target), Some(partner.target)));
                        product.arc(Pair::new(symbol, alone(partner.pair.lower)), weight, target);
                        if symbol.is_open() && partner.pair.lower.is_open() {
                            product.arc(Pair::identity(Symbol::IDENTITY), weight, target);
                        }
                    }
                }
                for arc in bottom_arcs {
                    if arc.pair.is_epsilon() {
                        product.arc(Pair::EPSILON, arc.weight, (top, Some(arc.target)));
                    } else if let Some(end) = top_end {
                        let pair = Pair::new(Symbol::EPSILON, alone(arc.pair.lower));
                        product.arc(pair, arc.weight + end, (None, Some(arc.target)));
                    }
                }
            },
        )
    }
}

fn moves(fst: &Fst, state: StateId) -> (&[Arc], Option<Weight>) {
    (fst.arcs(state), fst.final_weight(state))
}
