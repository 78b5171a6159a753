//! The deterministic machine.

use foldhash::HashMap;
pub(super) use oblik_runtime::internal::links::Way;

use super::emissions::Emissions;
use crate::fst::{Graph, ListTable, equivalent_states};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    /// A byte, or `END`.
    pub input: u16,
    /// State 0 after `END`.
    pub target: u32,
    /// The number of a block, until [`Dfst::link`] makes it what the runtime reads.
    pub emits: u32,
}

/// State 0 has no transitions, and stands for failure.
pub(crate) struct Dfst {
    pub(super) starts: Vec<u32>,
    offsets: Vec<u32>,
    pub(crate) transitions: Vec<Transition>,
    /// Each is in the order of its targets, and has a way for every hypothesis up to its last.
    pub(super) blocks: ListTable<Way>,
}

impl Dfst {
    /// A machine with no states yet; the first to be added must have no transitions.
    pub(super) fn new(starts: Vec<u32>) -> Self {
        let mut blocks = ListTable::default();
        // Emitting 0 means failure, so block 0 is one that no transition can have.
        blocks.intern(&[Way { target: 0, source: u32::MAX, emission: Emissions::SILENT }]);
        Self { starts, offsets: vec![0], transitions: Vec::new(), blocks }
    }

    /// Adds a transition to the state that is being built. Inputs must rise.
    pub(super) fn add_transition(&mut self, input: u16, target: u32, block: &[Way]) {
        self.transitions.push(Transition { input, target, emits: self.blocks.intern(block).0 });
    }

    pub(super) fn finish_state(&mut self) {
        self.offsets.push(self.transitions.len() as u32);
    }

    pub fn state_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The transitions of `state`, by rising input.
    pub fn transitions(&self, state: u32) -> &[Transition] {
        &self.transitions
            [self.offsets[state as usize] as usize..self.offsets[state as usize + 1] as usize]
    }

    /// Merges the states that emit the same for every input, and numbers the rest depth first.
    pub(super) fn minimize(self) -> Self {
        let mut labels = HashMap::<(u16, u32), u32>::default();
        let labelled = |transition: &Transition| {
            let next = labels.len() as u32;
            (*labels.entry((transition.input, transition.emits)).or_insert(next), transition.target)
        };
        let arcs: Vec<(u32, u32)> = self.transitions.iter().map(labelled).collect();
        // Starts stay apart from state 0 even if they accept nothing.
        let kinds: Vec<u32> = (0..self.state_count()).map(|state| u32::from(state == 0)).collect();
        let representatives =
            equivalent_states(Graph { offsets: &self.offsets, arcs: &arcs, kinds: &kinds });
        drop(arcs);
        let mut numbers = vec![u32::MAX; self.state_count()];
        let mut order = Vec::new();
        let mut pending: Vec<u32> = self.starts.iter().rev().copied().chain([0]).collect();
        while let Some(state) = pending.pop() {
            let state = representatives[state as usize];
            if numbers[state as usize] == u32::MAX {
                numbers[state as usize] = order.len() as u32;
                order.push(state);
                pending.extend(
                    self.transitions(state).iter().rev().map(|transition| transition.target),
                );
            }
        }
        let number_of = |state: u32| numbers[representatives[state as usize] as usize];
        let (mut offsets, mut transitions) = (vec![0], Vec::new());
        for state in order {
            transitions.extend(
                self.transitions(state)
                    .iter()
                    .map(|old| Transition { target: number_of(old.target), ..*old }),
            );
            offsets.push(transitions.len() as u32);
        }
        Self {
            starts: self.starts.iter().map(|&start| number_of(start)).collect(),
            offsets,
            transitions,
            blocks: self.blocks,
        }
    }
}
