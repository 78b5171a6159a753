//! Merge: filling the slots of a template, as a Semitic root fills `CVCVC`.

use super::{Bounded, Calculus};
use crate::fst::{Pair, Product, Side, StateId, Symbol};
use crate::read::xre::relation::Relation;

impl Calculus {
    /// A slot is a symbol that names a list. It takes the filler's next symbol if that is on the
    /// list, and else stays. Of the results, only those that fill the most slots are kept.
    pub(super) fn merge(&mut self, filler: Relation, template: Relation) -> Bounded<Relation> {
        let (both, alphabet) = self.harmonize(vec![filler, template])?;
        let [filler, template] = [0, 1].map(|index| both[index].clone().optimize());
        let start = (StateId::START, StateId::START);
        // A filled slot is the pair of its filling and its name.
        let filled = Product::explore(start, self.limit, |(slot, next), product| {
            if let Some((one, other)) = template.final_weight(slot).zip(filler.final_weight(next)) {
                product.accept(one + other);
            }
            let skips = filler.arcs_with_upper(next, Symbol::EPSILON);
            for skip in skips {
                product.arc(Pair::EPSILON, skip.weight, (slot, skip.target));
            }
            for arc in template.arcs(slot) {
                let list = self.lists.get(&arc.pair.lower);
                let fits = |symbol| list.is_some_and(|list| list.contains(&symbol));
                let mut stays = list.is_none() || skips.is_empty() || filler.is_final(next);
                for filling in filler.arcs(next).iter().filter(|it| fits(it.pair.upper)) {
                    let pair = Pair::new(filling.pair.upper, arc.pair.lower);
                    product.arc(pair, arc.weight + filling.weight, (arc.target, filling.target));
                    stays = false;
                }
                if stays {
                    product.arc(arc.pair, arc.weight, (arc.target, next));
                }
            }
        })?
        .optimize();
        // The same templates, with fewer slots filled, in whatever way.
        let mut fillings = filled.pairs();
        fillings.retain(|pair| pair.upper != pair.lower);
        let start = (StateId::START, false);
        let emptied = Product::explore(start, self.limit, |(state, has_emptied), product| {
            if let Some(weight) = filled.final_weight(state).filter(|_| has_emptied) {
                product.accept(weight);
            }
            for arc in filled.arcs(state) {
                let (slot, is_filled) = (arc.pair.lower, arc.pair.upper != arc.pair.lower);
                product.arc(
                    Pair::identity(slot),
                    arc.weight,
                    (arc.target, has_emptied || is_filled),
                );
                for &other in fillings.iter().filter(|other| is_filled && other.lower == slot) {
                    product.arc(other, arc.weight, (arc.target, has_emptied));
                }
            }
        })?;
        let best = filled.subtract(&emptied, self.limit)?;
        Ok(Relation { fst: best.project(Side::Upper), alphabet })
    }
}
