//! Ways to make an [`Fst`]: arc by arc, or as a product of machines.

use std::hash::Hash;

use foldhash::HashMap;

use super::{Arc, Fst, Pair, StateId, TooLarge, Weight};

/// Takes states and arcs in any order. It is fastest when arcs come in the order of their sources.
#[derive(Clone, Debug)]
pub struct FstBuilder {
    sources: Vec<StateId>,
    arcs: Vec<Arc>,
    finals: Vec<Option<Weight>>,
}

impl FstBuilder {
    /// A builder that holds the start state.
    pub fn new() -> Self {
        Self::with_states(1)
    }

    pub fn with_states(count: usize) -> Self {
        Self { sources: Vec::new(), arcs: Vec::new(), finals: vec![None; count.max(1)] }
    }

    /// A builder that holds the start state and one final state, and that state.
    pub fn with_end() -> (Self, StateId) {
        let (mut builder, end) = (Self::with_states(2), StateId(1));
        builder.set_final(end, Weight::ZERO);
        (builder, end)
    }

    pub fn size(&self) -> usize {
        self.finals.len() + self.arcs.len()
    }

    pub fn add_state(&mut self) -> StateId {
        self.finals.push(None);
        StateId(self.finals.len() as u32 - 1)
    }

    pub fn add_arc(&mut self, source: StateId, pair: Pair, weight: Weight, target: StateId) {
        self.sources.push(source);
        self.arcs.push(Arc { pair, weight, target });
    }

    pub fn add_epsilon(&mut self, source: StateId, weight: Weight, target: StateId) {
        self.add_arc(source, Pair::EPSILON, weight, target);
    }

    /// Makes `state` final; of several weights the lowest stays.
    pub fn set_final(&mut self, state: StateId, weight: Weight) {
        let slot = &mut self.finals[state.index()];
        *slot = Some(slot.map_or(weight, |old| old.min(weight)));
    }

    /// Copies `fst` in, so that its paths lead from `source` to `target`.
    pub fn splice(&mut self, source: StateId, fst: &Fst, target: StateId) {
        let base = self.finals.len() as u32;
        self.finals.resize(self.finals.len() + fst.state_count(), None);
        self.add_epsilon(source, Weight::ZERO, StateId(base));
        for state in fst.states() {
            let copy = StateId(base + state.0);
            for arc in fst.arcs(state) {
                self.add_arc(copy, arc.pair, arc.weight, StateId(base + arc.target.0));
            }
            if let Some(weight) = fst.final_weight(state) {
                self.add_epsilon(copy, weight, target);
            }
        }
    }

    pub fn finish(self) -> Fst {
        let Self { sources, mut arcs, finals } = self;
        let mut offsets = vec![0u32; finals.len() + 1];
        for source in &sources {
            offsets[source.index() + 1] += 1;
        }
        for state in 0..finals.len() {
            offsets[state + 1] += offsets[state];
        }
        if !sources.is_sorted() {
            let mut next = offsets.clone();
            let mut grouped = arcs.clone();
            for (source, arc) in sources.iter().zip(&arcs) {
                grouped[next[source.index()] as usize] = *arc;
                next[source.index()] += 1;
            }
            arcs = grouped;
        }
        Fst::from_grouped_arcs(offsets, arcs, finals)
    }
}

impl Fst {
    /// Sorts each state's arcs and drops the repeated ones.
    pub(super) fn from_grouped_arcs(
        mut offsets: Vec<u32>,
        mut arcs: Vec<Arc>,
        mut finals: Vec<Option<Weight>>,
    ) -> Self {
        let mut kept = 0;
        for state in 0..finals.len() {
            let range = offsets[state] as usize..offsets[state + 1] as usize;
            offsets[state] = kept as u32;
            arcs[range.clone()].sort_unstable();
            for index in range.clone() {
                if index == range.start || arcs[index] != arcs[kept - 1] {
                    arcs[kept] = arcs[index];
                    kept += 1;
                }
            }
        }
        offsets[finals.len()] = kept as u32;
        arcs.truncate(kept);
        arcs.shrink_to_fit();
        finals.shrink_to_fit();
        Self { offsets, arcs, finals, minimal: false }
    }
}

/// The reachable part of a machine whose states are keys, such as tuples of other machines' states.
#[derive(Debug)]
pub struct Product<K> {
    builder: FstBuilder,
    keys: Vec<K>,
    states: HashMap<K, StateId>,
    current: StateId,
}

impl<K: Copy + Eq + Hash> Product<K> {
    /// Calls `expand` once for each key that is reachable from `start`, and trims the result.
    pub fn explore(
        start: K,
        limit: usize,
        mut expand: impl FnMut(K, &mut Self),
    ) -> Result<Fst, TooLarge> {
        let states = HashMap::from_iter([(start, StateId::START)]);
        let mut product =
            Self { builder: FstBuilder::new(), keys: vec![start], states, current: StateId::START };
        while let Some(&key) = product.keys.get(product.current.index()) {
            expand(key, &mut product);
            TooLarge::check(product.builder.size(), limit)?;
            product.current.0 += 1;
        }
        drop((product.states, product.keys));
        Ok(product.builder.finish().trim())
    }

    /// Adds an arc from the key that is being expanded.
    pub fn arc(&mut self, pair: Pair, weight: Weight, target: K) {
        let target = *self.states.entry(target).or_insert_with(|| {
            self.keys.push(target);
            self.builder.add_state()
        });
        self.builder.add_arc(self.current, pair, weight, target);
    }

    /// Makes the key that is being expanded final.
    pub fn accept(&mut self, weight: Weight) {
        self.builder.set_final(self.current, weight);
    }
}
