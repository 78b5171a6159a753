//! Plain, slow references for tests to compare with.

use std::collections::BTreeMap;

use super::{Fst, FstBuilder, Pair, StateId, Symbol, Symbols, Weight};

pub const NO_LIMIT: usize = usize::MAX;

/// Records `weight` for `key` if it is the best so far, and says whether it was.
pub(crate) fn keep_best<K: Ord>(best: &mut BTreeMap<K, Weight>, key: K, weight: Weight) -> bool {
    let improves = best.get(&key).is_none_or(|&old| weight < old);
    if improves {
        best.insert(key, weight);
    }
    improves
}

impl Fst {
    /// A small machine over `letters` and epsilon, with cycles and weights of 0, 1 and 2.
    pub fn random(random: &mut fastrand::Rng, letters: &[char], most_states: u32) -> Self {
        let states = random.u32(1..=most_states);
        let mut builder = FstBuilder::with_states(states as usize);
        let weight = |random: &mut fastrand::Rng| {
            Weight::from_f64([0., 0., 0., 1., 2.][random.usize(..5)]).unwrap()
        };
        let symbol = |random: &mut fastrand::Rng| {
            letters
                .get(random.usize(..=letters.len()))
                .map_or(Symbol::EPSILON, |&letter| letter.into())
        };
        for _ in 0..random.u32(1..=3 * states) {
            let upper = symbol(random);
            let pair = Pair::new(upper, if random.bool() { upper } else { symbol(random) });
            builder.add_arc(
                StateId(random.u32(..states)),
                pair,
                weight(random),
                StateId(random.u32(..states)),
            );
        }
        for _ in 0..2 {
            builder.set_final(StateId(random.u32(..states)), weight(random));
        }
        builder.finish()
    }

    /// Each accepted string of at most `length` pairs, with its best weight.
    pub fn pair_strings(&self, length: usize) -> BTreeMap<Vec<Pair>, Weight> {
        self.search(Vec::new(), |pairs, pair| {
            let longer: Vec<Pair> =
                pairs.iter().copied().chain((!pair.is_epsilon()).then_some(pair)).collect();
            (longer.len() <= length).then_some(longer)
        })
    }

    /// Each upper and lower string of at most `length` characters, with its best weight.
    pub fn relation(&self, symbols: &Symbols, length: usize) -> BTreeMap<(String, String), Weight> {
        self.search((String::new(), String::new()), |(upper, lower), pair| {
            let longer = (
                upper.clone() + &symbols.name(pair.upper),
                lower.clone() + &symbols.name(pair.lower),
            );
            (longer.0.chars().count() <= length && longer.1.chars().count() <= length)
                .then_some(longer)
        })
    }

    /// Folds the labels of every path with `extend`, which cuts a path off by giving `None`.
    pub fn search<K: Ord + Clone>(
        &self,
        empty: K,
        extend: impl Fn(&K, Pair) -> Option<K>,
    ) -> BTreeMap<K, Weight> {
        let (mut seen, mut accepted) = (BTreeMap::new(), BTreeMap::new());
        let mut pending = std::collections::VecDeque::from([(StateId::START, empty, Weight::ZERO)]);
        while let Some((state, key, weight)) = pending.pop_front() {
            if !keep_best(&mut seen, (state, key.clone()), weight) {
                continue;
            }
            for arc in self.arcs(state) {
                pending.extend(
                    extend(&key, arc.pair).map(|longer| (arc.target, longer, weight + arc.weight)),
                );
            }
            if let Some(end) = self.final_weight(state) {
                keep_best(&mut accepted, key, weight + end);
            }
        }
        accepted
    }
}
