//! Subset construction.
//!
//! A pair and its weight count as one label. The result is deterministic in that label, which
//! always exists, whereas true weighted determinisation need not end. Only ε:ε arcs of weight
//! zero are removed.

use super::acceptor::{Acceptor, Legend, NOT_FINAL, SILENT};
use super::{Graph, ListTable, TooLarge};
use crate::session::work;

const NONE: u32 = u32::MAX;
/// Set members cost four bytes where an arc costs twenty, so they weigh less against the limit.
const MEMBERS_PER_UNIT: usize = 8;

impl Acceptor {
    /// Exponential at worst; fails once the result outgrows `limit`.
    pub fn determinize(self, legend: &Legend, limit: usize) -> Result<Self, TooLarge> {
        if self.is_deterministic() {
            return Ok(self);
        }
        let graph = self.graph();
        let mut subsets = Subsets::new(graph);
        subsets.of_state(0);
        let mut targets_by_label = vec![Vec::new(); legend.labels.len()];
        let (mut seen_labels, mut kernel) = (Vec::new(), Vec::new());
        let (mut offsets, mut kinds) = (vec![0], Vec::with_capacity(self.kinds.len()));
        let mut arcs = Vec::with_capacity(self.arcs.len());
        while kinds.len() < subsets.closures.len() {
            let members = subsets.closures.get(kinds.len() as u32);
            let kind = members.iter().map(|&member| self.kinds[member as usize]).min();
            kinds.push(kind.unwrap_or(NOT_FINAL));
            let first_arc = arcs.len();
            if let [only] = *members {
                // Most sets hold one state, whose arcs are in order already.
                for alike in graph.arcs(only).chunk_by(|left, right| left.0 == right.0) {
                    match *alike {
                        [(SILENT, _), ..] => {}
                        [(label, target)] => arcs.push((label, subsets.of_state(target))),
                        _ => {
                            kernel.extend(alike.iter().map(|&(_, target)| target));
                            arcs.push((alike[0].0, subsets.of_kernel(&mut kernel)));
                        }
                    }
                }
            } else {
                let moves = members.iter().flat_map(|&member| graph.arcs(member));
                for &(label, target) in moves.filter(|&&(label, _)| label != SILENT) {
                    let targets = &mut targets_by_label[label as usize];
                    if targets.is_empty() {
                        seen_labels.push(label);
                    }
                    targets.push(target);
                }
                seen_labels.sort_unstable();
                for label in seen_labels.drain(..) {
                    arcs.push((label, subsets.of_kernel(&mut targets_by_label[label as usize])));
                }
            }
            offsets.push(arcs.len() as u32);
            work::spend(arcs.len() - first_arc + std::mem::take(&mut subsets.visits));
            TooLarge::check(arcs.len() + subsets.size(), limit)?;
        }
        Ok(Self { offsets, arcs, kinds })
    }
}

/// Maps *kernels*, the targets of one label, to the numbers of their silent closures.
struct Subsets<'a> {
    graph: Graph<'a>,
    has_silent_arcs: Vec<bool>,
    /// A closure holds only the states that are final or have an arc that is not silent.
    closures: ListTable<u32>,
    by_single_state: Vec<u32>,
    by_single_closure: Vec<u32>,
    /// Those of several states, of which some have silent arcs.
    kernels: ListTable<u32>,
    by_kernel: Vec<u32>,
    in_closure: Vec<bool>,
    scratch: Vec<u32>,
    /// The states that were handled since the work was last counted.
    visits: usize,
}

impl<'a> Subsets<'a> {
    fn new(graph: Graph<'a>) -> Self {
        let count = graph.kinds.len();
        let has_silent_arcs = |state| matches!(graph.arcs(state), [(SILENT, _), ..]);
        Self {
            graph,
            has_silent_arcs: (0..count as u32).map(has_silent_arcs).collect(),
            closures: ListTable::default(),
            by_single_state: vec![NONE; count],
            by_single_closure: vec![NONE; count],
            kernels: ListTable::default(),
            by_kernel: Vec::new(),
            in_closure: vec![false; count],
            scratch: Vec::new(),
            visits: 0,
        }
    }

    fn size(&self) -> usize {
        self.closures.len()
            + (self.closures.item_count() + self.kernels.item_count()) / MEMBERS_PER_UNIT
    }

    #[inline]
    fn of_state(&mut self, state: u32) -> u32 {
        if !self.has_silent_arcs[state as usize] {
            return self.of_closure(&[state]);
        }
        if self.by_single_state[state as usize] == NONE {
            self.by_single_state[state as usize] = self.close(&[state]);
        }
        self.by_single_state[state as usize]
    }

    /// Empties `kernel`.
    fn of_kernel(&mut self, kernel: &mut Vec<u32>) -> u32 {
        self.visits += kernel.len();
        kernel.sort_unstable();
        kernel.dedup();
        let number = if let [only] = kernel[..] {
            self.of_state(only)
        } else if !kernel.iter().any(|&state| self.has_silent_arcs[state as usize]) {
            self.of_closure(kernel)
        } else {
            let (index, is_new) = self.kernels.intern(kernel);
            if is_new {
                let number = self.close(kernel);
                self.by_kernel.push(number);
            }
            self.by_kernel[index as usize]
        };
        kernel.clear();
        number
    }

    #[inline]
    fn of_closure(&mut self, states: &[u32]) -> u32 {
        // Most closures hold one state, and need no hashing.
        let [only] = *states else { return self.closures.intern(states).0 };
        let number = &mut self.by_single_closure[only as usize];
        if *number == NONE {
            *number = self.closures.push_unindexed(states);
        }
        *number
    }

    fn close(&mut self, kernel: &[u32]) -> u32 {
        let graph = self.graph;
        let mut states = std::mem::take(&mut self.scratch);
        states.clear();
        states.extend(kernel);
        states.iter().for_each(|&state| self.in_closure[state as usize] = true);
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            next += 1;
            for &(_, target) in graph.arcs(state).iter().take_while(|arc| arc.0 == SILENT) {
                self.visits += 1;
                if !std::mem::replace(&mut self.in_closure[target as usize], true) {
                    states.push(target);
                }
            }
        }
        states.retain(|&state| {
            self.in_closure[state as usize] = false;
            graph.kinds[state as usize] != NOT_FINAL
                || graph.arcs(state).last().is_some_and(|&(label, _)| label != SILENT)
        });
        states.sort_unstable();
        let number = self.of_closure(&states);
        self.scratch = states;
        number
    }
}
