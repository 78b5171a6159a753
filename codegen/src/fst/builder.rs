//! Makes an [`Fst`] arc by arc.

use super::transducer::Form;
use super::{Arc, Fst, Pair, StateId, Weight};
use crate::session::work;

/// Takes states and arcs in any order. It is fastest when arcs come in the order of their sources.
#[derive(Clone, Debug)]
pub struct FstBuilder {
    sources: Vec<StateId>,
    arcs: Vec<Arc>,
    finals: Vec<Option<Weight>>,
}

impl Default for FstBuilder {
    fn default() -> Self {
        Self::new()
    }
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
        self.arcs.reserve(fst.arc_count());
        self.sources.reserve(fst.arc_count());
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
        work::spend(work::OVERHEAD + finals.len() + arcs.len());
        let mut kept = 0;
        for state in 0..finals.len() {
            let range = offsets[state] as usize..offsets[state + 1] as usize;
            offsets[state] = kept as u32;
            if kept == range.start && arcs[range.clone()].is_sorted_by(|left, right| left < right) {
                kept = range.end;
                continue;
            }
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
        Self { offsets, arcs, finals, form: Form::Unknown }
    }
}
