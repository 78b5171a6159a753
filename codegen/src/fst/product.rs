//! Machines whose states are keys, such as tuples of other machines' states.

use std::hash::Hash;

use super::hash_index::{Numbering, hash_of};
use super::transducer::Form;
use super::{Arc, Fst, Pair, StateId, TooLarge, Weight};
use crate::session::work;

/// How many targets are looked up together.
const BATCH: usize = 256;

/// The part of a machine that its start reaches, numbered breadth first.
#[derive(Debug)]
pub struct Product<K> {
    states: Numbering<K>,
    /// The targets of the last arcs, which have no numbers yet.
    pending: Vec<K>,
    arcs: Vec<Arc>,
    /// Of the key that is being expanded.
    final_weight: Option<Weight>,
    limit: usize,
}

impl<K: Copy + Eq + Hash> Product<K> {
    /// Calls `expand` once for each key that is reachable from `start`, and trims the result.
    pub fn explore(
        start: K,
        limit: usize,
        mut expand: impl FnMut(K, &mut Self),
    ) -> Result<Fst, TooLarge> {
        let mut states = Numbering::with_capacity(0);
        states.number(start);
        let mut product =
            Self { states, pending: Vec::new(), arcs: Vec::new(), final_weight: None, limit };
        let (mut offsets, mut finals) = (vec![0], Vec::new());
        while let Some(&key) = product.states.keys.get(finals.len()) {
            expand(key, &mut product);
            offsets.push(product.arcs.len() as u32);
            finals.push(product.final_weight.take());
            if product.pending.len() >= BATCH || finals.len() == product.states.keys.len() {
                product.number_targets();
                TooLarge::check(product.states.keys.len() + product.arcs.len(), limit)?;
            }
        }
        drop(product.states);
        Ok(Fst { offsets, arcs: product.arcs, finals, form: Form::Unknown }.without_dead_ends())
    }

    fn number_targets(&mut self) {
        work::spend(self.pending.len());
        self.states.index.warm(self.pending.iter().map(hash_of));
        let first = self.arcs.len() - self.pending.len();
        for (arc, key) in self.arcs[first..].iter_mut().zip(self.pending.drain(..)) {
            arc.target = StateId(self.states.number(key));
        }
    }

    /// Adds an arc from the key that is being expanded.
    pub fn arc(&mut self, pair: Pair, weight: Weight, target: K) {
        // One key alone can have more arcs than the limit allows, and than memory holds.
        if self.arcs.len() <= self.limit {
            self.arcs.push(Arc { pair, weight, target: StateId::START });
            self.pending.push(target);
        }
    }

    /// Makes the key that is being expanded final; of several weights the lowest stays.
    pub fn accept(&mut self, weight: Weight) {
        self.final_weight = Some(self.final_weight.map_or(weight, |old| old.min(weight)));
    }
}
