//! Subset construction over the input alone, with ambiguity kept in links.
//!
//! A state is a set of hypotheses. A transition emits a block of links, which say for each new
//! hypothesis which old ones it continues and with what output. That is what keeps the start of one
//! parse from being paired with the end of another.

use foldhash::HashMap;
use oblik_runtime::internal::layout::{Cell, Link, emits};

use super::emissions::Emissions;
use super::nfa::{END, Nfa};
use crate::fst::{Graph, ListTable, equivalent_states};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    /// A byte, or `END`.
    pub input: u16,
    /// State 0 after `END`.
    pub target: u32,
    pub emits: u32,
}

/// The deterministic machine. State 0 has no transitions, and stands for failure.
pub(crate) struct Dfst {
    pub(super) starts: Vec<u32>,
    offsets: Vec<u32>,
    pub(crate) transitions: Vec<Transition>,
    /// The distinct blocks, one after another. The first link is in none.
    pub(super) links: Vec<Link>,
}

/// A way to reach state `target` of the nondeterministic machine.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    target: u32,
    source: u32,
    emission: u32,
}

impl Nfa {
    /// The machine must have no empty arcs. Gives `None` once more links than `budget` are made.
    pub fn determinize(&self, emissions: &Emissions, budget: usize) -> Option<Dfst> {
        let mut links_left = budget.min(Cell::LIMIT as usize / 2);
        let mut sets = ListTable::<u32>::default();
        sets.intern(&[]);
        let starts = self.starts.iter().map(|&start| sets.intern(&[start]).0).collect();
        let mut blocks = ListTable::<Link>::default();
        // Emitting 0 means failure, so block 0 is one that no transition can have.
        blocks.intern(&[Link { source: u32::MAX, ..Link::default() }]);
        let (mut offsets, mut transitions) = (vec![0], Vec::new());
        let mut ways_by_input = vec![Vec::new(); END as usize + 1];
        let (mut inputs, mut members, mut block) = (Vec::new(), Vec::new(), Vec::new());
        while offsets.len() <= sets.len() {
            for (&member, source) in sets.get(offsets.len() as u32 - 1).iter().zip(0..) {
                links_left = links_left.checked_sub(self.arcs(member).len())?;
                for arc in self.arcs(member) {
                    let ways: &mut Vec<Way> = &mut ways_by_input[arc.input as usize];
                    if ways.is_empty() {
                        inputs.push(arc.input);
                    }
                    ways.push(Way { target: arc.target, source, emission: arc.emission });
                }
            }
            inputs.sort_unstable();
            for input in inputs.drain(..) {
                let ways = &mut ways_by_input[input as usize];
                if input == END {
                    // Endings in their final order leave little to sort at run time.
                    let order = |way: &Way| {
                        (
                            way.source,
                            emissions.text(way.emission).len(),
                            emissions.text(way.emission),
                        )
                    };
                    ways.sort_by(|left, right| order(left).cmp(&order(right)));
                } else {
                    ways.sort_unstable();
                }
                lay_out(ways, &mut members, &mut block);
                ways.clear();
                let target = if input == END { 0 } else { sets.intern(&members).0 };
                let only_copies =
                    block[0] == Link { source: 0, emission: Emissions::COPY, next: 0 };
                let number = blocks.intern(&block).0;
                transitions.push(Transition {
                    input,
                    target,
                    emits: emits(blocks.start_of(number) as u32, only_copies),
                });
            }
            offsets.push(transitions.len() as u32);
        }
        Some(Dfst { starts, offsets, transitions, links: blocks.into_items() })
    }
}

/// Lists the distinct targets of `ways`, and makes their block: first links, then the others.
fn lay_out(ways: &[Way], members: &mut Vec<u32>, block: &mut Vec<Link>) {
    let groups = || ways.chunk_by(|left, right| left.target == right.target);
    let link = |way: &Way| Link { source: way.source, emission: way.emission, next: 0 };
    members.clear();
    block.clear();
    for group in groups() {
        members.push(group[0].target);
        block.push(link(&group[0]));
    }
    if members.len() < ways.len() {
        for (mut last, group) in groups().enumerate() {
            for way in &group[1..] {
                block[last].next = (block.len() - last) as u32;
                last = block.len();
                block.push(link(way));
            }
        }
    }
}

impl Dfst {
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
            links: self.links,
        }
    }
}
