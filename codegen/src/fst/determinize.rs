//! Subset construction.
//!
//! A pair and its weight count as one label. The result is deterministic in that label, which
//! always exists, whereas true weighted determinisation need not end. Only ε:ε arcs of weight
//! zero are removed.

use foldhash::HashMap;

use super::{Arc, Fst, ListTable, Pair, StateId, TooLarge, Weight};

const NONE: u32 = u32::MAX;
/// Set members cost four bytes where an arc costs twenty, so they weigh less against the limit.
const MEMBERS_PER_UNIT: usize = 8;

impl Fst {
    pub fn is_deterministic(&self) -> bool {
        self.minimal
            || self.states().all(|state| {
                let arcs = self.arcs(state);
                !arcs.iter().any(Arc::is_silent)
                    && arcs
                        .windows(2)
                        .all(|two| (two[0].pair, two[0].weight) != (two[1].pair, two[1].weight))
            })
    }

    /// Exponential at worst; fails once the result outgrows `limit`.
    pub fn determinize(&self, limit: usize) -> Result<Self, TooLarge> {
        let labels = Labels::of(self);
        let mut subsets = Subsets::new(self, &labels);
        subsets.number(&mut vec![StateId::START.0]);
        let mut targets_by_label = vec![Vec::new(); labels.distinct.len()];
        let mut seen_labels = Vec::new();
        let (mut offsets, mut arcs, mut finals) = (vec![0], Vec::new(), Vec::new());
        while finals.len() < subsets.closures.len() {
            let mut final_weight: Option<Weight> = None;
            for &member in subsets.closures.get(finals.len() as u32) {
                if let Some(weight) = self.finals[member as usize] {
                    final_weight = Some(final_weight.map_or(weight, |best| best.min(weight)));
                }
                for &(label, target) in labels.moves(self, member) {
                    if label != NONE {
                        let targets = &mut targets_by_label[label as usize];
                        if targets.is_empty() {
                            seen_labels.push(label);
                        }
                        targets.push(target);
                    }
                }
            }
            seen_labels.sort_unstable();
            for label in seen_labels.drain(..) {
                let (pair, weight) = labels.distinct[label as usize];
                let targets = &mut targets_by_label[label as usize];
                arcs.push(Arc { pair, weight, target: StateId(subsets.number(targets)) });
                targets.clear();
            }
            finals.push(final_weight);
            offsets.push(arcs.len() as u32);
            TooLarge::check(arcs.len() + subsets.size(), limit)?;
        }
        arcs.shrink_to_fit();
        finals.shrink_to_fit();
        Ok(Self { offsets, arcs, finals, minimal: false })
    }
}

/// The labels of a machine, numbered densely in sorted order.
pub(super) struct Labels {
    pub distinct: Vec<(Pair, Weight)>,
    /// For each arc its label, or `NONE` if it is silent, and its target.
    pub of_arcs: Vec<(u32, u32)>,
}

impl Labels {
    pub fn of(fst: &Fst) -> Self {
        let mut numbers = HashMap::<(Pair, Weight), u32>::default();
        let mut of_arcs = Vec::with_capacity(fst.arc_count());
        for arc in &fst.arcs {
            let next = numbers.len() as u32;
            let label = if arc.is_silent() {
                NONE
            } else {
                *numbers.entry((arc.pair, arc.weight)).or_insert(next)
            };
            of_arcs.push((label, arc.target.0));
        }
        let mut sorted: Vec<_> = numbers.into_iter().collect();
        sorted.sort_unstable();
        let mut ranks = vec![0; sorted.len()];
        for (rank, &(_, number)) in sorted.iter().enumerate() {
            ranks[number as usize] = rank as u32;
        }
        for (label, _) in of_arcs.iter_mut().filter(|(label, _)| *label != NONE) {
            *label = ranks[*label as usize];
        }
        Self { distinct: sorted.into_iter().map(|(label, _)| label).collect(), of_arcs }
    }

    fn moves(&self, fst: &Fst, state: u32) -> &[(u32, u32)] {
        &self.of_arcs
            [fst.offsets[state as usize] as usize..fst.offsets[state as usize + 1] as usize]
    }
}

/// Maps *kernels*, the targets of one label, to the numbers of their silent closures.
struct Subsets {
    silent: super::Adjacency,
    /// Whether a state is final or has an arc that is not silent; others are left out of closures.
    matters: Vec<bool>,
    closures: ListTable<u32>,
    by_single_state: Vec<u32>,
    by_single_closure: Vec<u32>,
    kernels: ListTable<u32>,
    by_kernel: Vec<u32>,
    has_silent_arcs: bool,
    in_closure: Vec<bool>,
}

impl Subsets {
    fn new(fst: &Fst, labels: &Labels) -> Self {
        let silent_arcs = fst.states().flat_map(|state| {
            let empty = fst.arcs(state).iter().take_while(|arc| arc.pair.is_epsilon());
            empty.filter(|arc| arc.is_silent()).map(move |arc| (state.0, arc.target.0))
        });
        let silent = super::Adjacency::new(fst.state_count(), silent_arcs);
        let matters = |state: StateId| {
            fst.is_final(state) || fst.arcs(state).len() > silent.get(state.0).len()
        };
        Self {
            matters: fst.states().map(matters).collect(),
            silent,
            closures: ListTable::default(),
            by_single_state: vec![NONE; fst.state_count()],
            by_single_closure: vec![NONE; fst.state_count()],
            kernels: ListTable::default(),
            by_kernel: Vec::new(),
            has_silent_arcs: labels.of_arcs.iter().any(|&(label, _)| label == NONE),
            in_closure: vec![false; fst.state_count()],
        }
    }

    fn size(&self) -> usize {
        self.closures.len()
            + (self.closures.item_count() + self.kernels.item_count()) / MEMBERS_PER_UNIT
    }

    /// The number of the kernel's closure. The kernel is used as scratch space.
    fn number(&mut self, kernel: &mut Vec<u32>) -> u32 {
        kernel.sort_unstable();
        kernel.dedup();
        if let [only] = kernel[..] {
            if self.by_single_state[only as usize] == NONE {
                self.by_single_state[only as usize] = self.close(kernel);
            }
            return self.by_single_state[only as usize];
        }
        if !self.has_silent_arcs {
            return self.closures.intern(kernel).0;
        }
        let (index, is_new) = self.kernels.intern(kernel);
        if is_new {
            let number = self.close(kernel);
            self.by_kernel.push(number);
        }
        self.by_kernel[index as usize]
    }

    fn close(&mut self, states: &mut Vec<u32>) -> u32 {
        states.iter().for_each(|&state| self.in_closure[state as usize] = true);
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            next += 1;
            for &target in self.silent.get(state) {
                if !std::mem::replace(&mut self.in_closure[target as usize], true) {
                    states.push(target);
                }
            }
        }
        states.iter().for_each(|&state| self.in_closure[state as usize] = false);
        states.retain(|&state| self.matters[state as usize]);
        // Most closures hold one state, and need no hashing.
        if let [only] = states[..] {
            let number = &mut self.by_single_closure[only as usize];
            if *number == NONE {
                *number = self.closures.push_unindexed(states);
            }
            return *number;
        }
        states.sort_unstable();
        self.closures.intern(states).0
    }
}
