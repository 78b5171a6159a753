//! Composition, as a product construction.

use std::cell::OnceCell;

use super::{Arc, Fst, Pair, Product, Side, StateId, Symbol, TooLarge};

impl Fst {
    /// Feeds this machine's lower side to the upper side of `below`. Open symbols must mean the
    /// same in both, so spell each machine out over the other's alphabet first.
    ///
    /// Between two matched symbols, this machine's deletions come before the insertions of
    /// `below`, so that each pair of paths gives one path.
    pub fn compose(&self, below: &Self, limit: usize) -> Result<Self, TooLarge> {
        let (start, inverse) = ((StateId::START, StateId::START, false), OnceCell::new());
        Product::explore(start, limit, |(top, bottom, has_inserted), product| {
            if let (Some(first), Some(second)) =
                (self.final_weight(top), below.final_weight(bottom))
            {
                product.accept(first + second);
            }
            let mut can_delete = false;
            let mut follow = |arc: Arc, partner: Option<&Arc>| match partner {
                None => {
                    can_delete = true;
                    if !has_inserted {
                        product.arc(arc.pair, arc.weight, (arc.target, bottom, false));
                    }
                }
                Some(partner) => {
                    let (weight, target) =
                        (arc.weight + partner.weight, (arc.target, partner.target, false));
                    let (pair, may_be_equal) = join(arc.pair, partner.pair);
                    product.arc(pair, weight, target);
                    if may_be_equal {
                        product.arc(Pair::identity(Symbol::IDENTITY), weight, target);
                    }
                }
            };
            // A rule above a lexicon has an arc for every symbol, so there the lexicon leads.
            if self.arcs(top).len() > 4 * below.arcs(bottom).len() + 16 {
                let inverse = inverse.get_or_init(|| self.invert());
                let upright = |arc: &Arc| Arc { pair: arc.pair.inverted(), ..*arc };
                for arc in inverse.arcs_with_upper(top, Symbol::EPSILON) {
                    follow(upright(arc), None);
                }
                for partner in below.arcs(bottom).iter().filter(|it| !it.pair.upper.is_epsilon()) {
                    for arc in inverse.arcs_matching(top, partner.pair.upper) {
                        follow(upright(arc), Some(partner));
                    }
                }
            } else {
                for &arc in self.arcs(top) {
                    if arc.pair.lower.is_epsilon() {
                        follow(arc, None);
                        continue;
                    }
                    below
                        .arcs_matching(bottom, arc.pair.lower)
                        .for_each(|it| follow(arc, Some(it)));
                }
            }
            for arc in below.arcs_with_upper(bottom, Symbol::EPSILON) {
                // Where nothing can be deleted there is nothing to forbid, and no need for a state.
                product.arc(arc.pair, arc.weight, (top, arc.target, can_delete));
            }
        })
    }

    /// The arcs of `state` that read `symbol`, where the two open symbols read each other.
    pub(super) fn arcs_matching(
        &self,
        state: StateId,
        symbol: Symbol,
    ) -> impl Iterator<Item = &Arc> {
        let (first, unknown) = match symbol.is_open() {
            true => (Symbol::IDENTITY, self.arcs_with_upper(state, Symbol::UNKNOWN)),
            false => (symbol, &[][..]),
        };
        self.arcs_with_upper(state, first).iter().chain(unknown)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::NO_LIMIT;

    #[test]
    fn either_machine_may_lead() {
        let mut random = fastrand::Rng::with_seed(1);
        // These match nothing below, and only make the upper machine's states wide.
        let padding = Vec::from_iter(('\u{100}'..'\u{150}').map(|it| Pair::identity(it.into())));
        for _ in 0..200 {
            let [top, bottom] = [(); 2].map(|()| Fst::random(&mut random, &['a', 'b'], 4));
            let [narrow, wide] = [top.clone(), top.insert_freely(&padding)]
                .map(|top| top.compose(&bottom, NO_LIMIT).unwrap().pair_strings(3));
            assert_eq!(narrow, wide);
        }
    }
}
