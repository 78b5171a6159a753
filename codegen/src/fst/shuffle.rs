//! The shuffle product.

use super::{Fst, Product, StateId, TooLarge};

impl Fst {
    /// Every way to interleave a path of each machine.
    pub fn shuffle(&self, other: &Self, limit: usize) -> Result<Self, TooLarge> {
        Product::explore((StateId::START, StateId::START), limit, |(left, right), product| {
            if let Some((one, two)) = self.final_weight(left).zip(other.final_weight(right)) {
                product.accept(one + two);
            }
            for arc in self.arcs(left) {
                product.arc(arc.pair, arc.weight, (arc.target, right));
            }
            for arc in other.arcs(right) {
                product.arc(arc.pair, arc.weight, (left, arc.target));
            }
        })
    }
}
