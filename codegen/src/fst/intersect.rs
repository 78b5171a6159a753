//! Intersection and difference of sets of pair strings, as product constructions.

use super::{Fst, Pair, Product, Side, StateId, Symbol, TooLarge};

impl Fst {
    /// The pair strings of both machines, with their weights added.
    pub fn intersect(&self, other: &Self, limit: usize) -> Result<Self, TooLarge> {
        Product::explore((StateId::START, StateId::START), limit, |(left, right), product| {
            if let (Some(first), Some(second)) =
                (self.final_weight(left), other.final_weight(right))
            {
                product.accept(first + second);
            }
            let mut others = other.arcs(right);
            for arc in others.iter().take_while(|arc| arc.pair.is_epsilon()) {
                product.arc(Pair::EPSILON, arc.weight, (left, arc.target));
            }
            for arc in self.arcs(left) {
                if arc.pair.is_epsilon() {
                    product.arc(Pair::EPSILON, arc.weight, (arc.target, right));
                    continue;
                }
                if others.first().is_some_and(|partner| partner.pair < arc.pair) {
                    others = &others[others.partition_point(|partner| partner.pair < arc.pair)..];
                }
                for partner in others.iter().take_while(|partner| partner.pair == arc.pair) {
                    product.arc(
                        arc.pair,
                        arc.weight + partner.weight,
                        (arc.target, partner.target),
                    );
                }
            }
        })
    }

    /// The pair strings of this machine that `other` lacks, whatever their weights there.
    pub fn subtract(&self, other: &Self, limit: usize) -> Result<Self, TooLarge> {
        let other = other.unweighted().minimize(limit)?;
        Product::explore((StateId::START, Some(StateId::START)), limit, |(left, right), product| {
            if let Some(weight) = self.final_weight(left)
                && !right.is_some_and(|right| other.is_final(right))
            {
                product.accept(weight);
            }
            for arc in self.arcs(left) {
                let follow = |right| Some(other.arcs_with_pair(right, arc.pair).first()?.target);
                let next = if arc.pair.is_epsilon() { right } else { right.and_then(follow) };
                product.arc(arc.pair, arc.weight, (arc.target, next));
            }
        })
    }

    /// The paths whose lower side is, or with `keeps_matches` off is not, a lower side of `other`.
    pub fn filter_by_surface(
        &self,
        other: &Self,
        keeps_matches: bool,
        limit: usize,
    ) -> Result<Self, TooLarge> {
        let strings = other.project(Side::Lower).unweighted().minimize(limit)?;
        let start = (StateId::START, Some(StateId::START));
        Product::explore(start, limit, |(state, matched), product| {
            if let Some(weight) = self.final_weight(state)
                && matched.is_some_and(|matched| strings.is_final(matched)) == keeps_matches
            {
                product.accept(weight);
            }
            for arc in self.arcs(state) {
                let lower =
                    if arc.pair.lower.is_open() { Symbol::IDENTITY } else { arc.pair.lower };
                let step = |matched| Some(strings.arcs_with_upper(matched, lower).first()?.target);
                let next = if lower.is_epsilon() { matched } else { matched.and_then(step) };
                if next.is_some() || !keeps_matches {
                    product.arc(arc.pair, arc.weight, (arc.target, next));
                }
            }
        })
    }
}
