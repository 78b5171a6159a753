//! Operations on a relation's flag diacritics.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Bounded, Calculus};
use crate::fst::{Flag, FlagOperator, Fst, Pair, Product, StateId, Symbol, SymbolKind};
use crate::read::xre::relation::Relation;

impl Calculus {
    fn flags_of<'a>(&'a self, relation: &'a Relation) -> impl Iterator<Item = (Symbol, Flag<'a>)> {
        relation.alphabet.iter().filter_map(|&symbol| match self.symbols.kind(symbol) {
            SymbolKind::Flag(flag) => Some((symbol, flag)),
            _ => None,
        })
    }

    pub fn features(&self, relation: &Relation) -> BTreeSet<String> {
        self.flags_of(relation).map(|(_, flag)| flag.feature.to_owned()).collect()
    }

    pub(super) fn eliminate_flags(&self, relation: Relation) -> Bounded<Relation> {
        let features = self.features(&relation);
        features.iter().try_fold(relation, |rest, feature| self.eliminate_flag(&rest, feature))
    }

    /// Keeps the paths on which the feature's flags succeed, on each side by itself, and erases
    /// those flags. Lookup differs: it obeys only the side that is read.
    pub fn eliminate_flag(&self, relation: &Relation, feature: &str) -> Bounded<Relation> {
        let own: HashMap<Symbol, Flag> =
            self.flags_of(relation).filter(|(_, flag)| flag.feature == feature).collect();
        let step =
            |setting, symbol| own.get(&symbol).map_or(Some(setting), |it| apply(it, setting));
        let erase = |symbol| if own.contains_key(&symbol) { Symbol::EPSILON } else { symbol };
        let (fst, start) = (&relation.fst, (StateId::START, None, None));
        let fst = Product::explore(start, self.limit, |(state, upper, lower), product| {
            if let Some(weight) = fst.final_weight(state) {
                product.accept(weight);
            }
            for arc in fst.arcs(state) {
                let next = step(upper, arc.pair.upper).zip(step(lower, arc.pair.lower));
                if let Some((upper, lower)) = next {
                    product.arc(arc.pair.map(erase), arc.weight, (arc.target, upper, lower));
                }
            }
        })?;
        let alphabet = relation.alphabet.iter().copied().filter(|it| !own.contains_key(it));
        Ok(Relation { fst: fst.optimize(), alphabet: alphabet.collect() })
    }

    /// Puts each flag on an arc of its own, on both sides.
    pub fn twosided_flags(&self, relation: &Relation) -> Bounded<Relation> {
        let fst = relation.fst.expand_pairs(self.limit, |pair| {
            let [upper, lower] =
                pair.sides().map(|it| Some(it).filter(|&it| self.symbols.is_flag(it)));
            let plain = pair.map(|it| if self.symbols.is_flag(it) { Symbol::EPSILON } else { it });
            let pairs = [upper.map(Pair::identity), Some(plain), lower.map(Pair::identity)];
            let changes = plain != pair && pair.upper != pair.lower;
            Ok(changes.then(|| Fst::path(pairs.into_iter().flatten())))
        })?;
        Ok(relation.with(fst))
    }
}

/// A feature's value, and whether it is set to that or against it.
type Setting<'a> = Option<(&'a str, bool)>;

/// The setting after a flag, unless the flag fails.
fn apply<'a>(flag: &Flag<'a>, setting: Setting<'a>) -> Option<Setting<'a>> {
    let set = |is_positive| flag.value.map(|value| (value, is_positive));
    let holds = if flag.value.is_some() { setting == set(true) } else { setting.is_some() };
    match flag.operator {
        FlagOperator::Positive => Some(set(true)),
        FlagOperator::Negative => Some(set(false)),
        FlagOperator::Clear => Some(None),
        FlagOperator::Require => holds.then_some(setting),
        // Here both tools take a feature that is set against one value to have all others.
        FlagOperator::Disallow => setting
            .is_none_or(|(own, is_positive)| {
                flag.value.is_some_and(|it| (it == own) != is_positive)
            })
            .then_some(setting),
        FlagOperator::Unify => setting
            .is_none_or(|(value, is_positive)| (Some(value) == flag.value) == is_positive)
            .then_some(set(true)),
    }
}
