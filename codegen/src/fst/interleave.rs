//! Composition that keeps every alignment, as SFST's does.

use super::{Arc, Fst, Pair, Product, StateId, TooLarge};

impl Fst {
    /// As [`compose`](Self::compose), but this machine's deletions and the insertions of `below`
    /// come in every order, and open symbols are not special.
    pub fn compose_in_every_order(&self, below: &Self, limit: usize) -> Result<Self, TooLarge> {
        // Both are now sorted by the middle symbol.
        let above = self.invert();
        Product::explore((StateId::START, StateId::START), limit, |(top, bottom), product| {
            if let (Some(first), Some(second)) =
                (above.final_weight(top), below.final_weight(bottom))
            {
                product.accept(first + second);
            }
            let (deletions, mut tops) = split_empty(above.arcs(top));
            let (insertions, mut bottoms) = split_empty(below.arcs(bottom));
            for arc in deletions {
                product.arc(arc.pair.inverted(), arc.weight, (arc.target, bottom));
            }
            for arc in insertions {
                product.arc(arc.pair, arc.weight, (top, arc.target));
            }
            while let (Some(arc), Some(partner)) = (tops.first(), bottoms.first()) {
                let middle = arc.pair.upper;
                if middle < partner.pair.upper {
                    tops = &tops[tops.partition_point(|arc| arc.pair.upper < partner.pair.upper)..];
                } else if middle > partner.pair.upper {
                    bottoms = &bottoms[bottoms.partition_point(|arc| arc.pair.upper < middle)..];
                } else {
                    for partner in bottoms.iter().take_while(|arc| arc.pair.upper == middle) {
                        let pair = Pair::new(arc.pair.lower, partner.pair.lower);
                        product.arc(
                            pair,
                            arc.weight + partner.weight,
                            (arc.target, partner.target),
                        );
                    }
                    tops = &tops[1..];
                }
            }
        })
    }
}

/// The arcs with nothing on their upper side, and the others.
fn split_empty(arcs: &[Arc]) -> (&[Arc], &[Arc]) {
    arcs.split_at(arcs.iter().take_while(|arc| arc.pair.upper.is_epsilon()).count())
}
