//! Partition refinement by signatures, in O(m log n) steps of one random access each.
//!
//! A state's signature is the sum of a hash of each arc's label and target block, so it can be
//! mended in constant time when a target changes block. A block splits by signature, and its
//! largest part keeps its number (Hopcroft's rule). Unequal signatures prove states different.
//! Equal ones are checked at the end, and a collision starts the work again with other hashes.

use std::collections::VecDeque;

use super::hash_index::Numbering;
use super::{Adjacency, Graph};

/// Rounds of hashing before refinement. Half or one and a half times as many measure slower.
const ROUNDS: usize = 16;

/// For each state, the one state that stands for all that are equivalent to it.
pub(super) fn refine(graph: Graph<'_>) -> Vec<u32> {
    (1..)
        .map(|seed| Refinement::new(graph, mix(seed)).run(graph))
        .find(|representatives| is_stable(graph, representatives))
        .expect("the seeds do not run out")
}

/// For each state, a hash of all that lies within `ROUNDS` arcs of it. The passes have no branches
/// and no load that waits for another, and they tell most states of a lexicon apart.
fn fingerprints(graph: Graph<'_>, seed: u64) -> Vec<u32> {
    let scramble = |bits: u32| {
        let bits = (bits ^ bits >> 15 ^ seed as u32).wrapping_mul(0x9e37_79b1);
        bits ^ bits >> 14
    };
    let factors: Vec<u32> = graph.arcs.iter().map(|&(label, _)| scramble(label) | 1).collect();
    let mut prints: Vec<u32> = graph.kinds.iter().map(|&kind| scramble(kind)).collect();
    // A state's sum is the difference of two running sums, so no loop depends on its arcs' number.
    let mut sums = vec![0u32; graph.arcs.len() + 1];
    for _ in 0..ROUNDS {
        let mut running = 0u32;
        for ((sum, &(_, target)), &factor) in sums[1..].iter_mut().zip(graph.arcs).zip(&factors) {
            running = running.wrapping_add(prints[target as usize].wrapping_mul(factor));
            *sum = running;
        }
        let mut before = 0;
        for (print, &end) in prints.iter_mut().zip(&graph.offsets[1..]) {
            let after = sums[end as usize];
            *print = scramble(print.wrapping_add(after.wrapping_sub(before)));
            before = after;
        }
    }
    prints
}

/// Whether every state behaves as its representative does.
fn is_stable(graph: Graph<'_>, representatives: &[u32]) -> bool {
    (0..)
        .zip(representatives)
        .all(|(state, &other)| state == other || graph.are_alike(state, other, representatives))
}

#[derive(Clone, Copy)]
struct State {
    signature: u64,
    block: u32,
    /// Its place in `Refinement::members`.
    index: u32,
}

/// `members[start..end]`. Those from `changed_end` on all have one signature.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    changed_end: u32,
    end: u32,
}

struct Refinement {
    seed: u64,
    states: Vec<State>,
    members: Vec<u32>,
    blocks: Vec<Block>,
    changed_blocks: VecDeque<u32>,
    /// Scratch space: the changed members of a block with their signatures, and its parts.
    changed: Vec<(u64, u32)>,
    parts: Vec<std::ops::Range<u32>>,
}

impl Refinement {
    /// A block for each fingerprint, with every signature marked as changed.
    fn new(graph: Graph<'_>, seed: u64) -> Self {
        let mut prints = Numbering::with_capacity(graph.kinds.len());
        let start_state = |(print, &kind)| State {
            signature: hash(seed, u32::MAX, kind),
            block: prints.number(print),
            index: 0,
        };
        let mut states: Vec<State> =
            fingerprints(graph, seed).into_iter().zip(graph.kinds).map(start_state).collect();
        let mut blocks = vec![Block { start: 0, changed_end: 0, end: 0 }; prints.keys.len()];
        drop(prints);
        states.iter().for_each(|state| blocks[state.block as usize].end += 1);
        let changed_blocks = (0..)
            .zip(&blocks)
            .filter_map(|(number, block)| (block.end > 1).then_some(number))
            .collect();
        let mut start = 0;
        for block in &mut blocks {
            *block = Block { start, changed_end: start, end: start + block.end };
            start = block.end;
        }
        let mut members = vec![0; states.len()];
        for (number, state) in (0..).zip(&mut states) {
            let block = &mut blocks[state.block as usize];
            state.index = block.changed_end;
            members[state.index as usize] = number;
            block.changed_end += 1;
        }
        let (changed, parts) = (Vec::new(), Vec::new());
        Self { seed, states, members, blocks, changed_blocks, changed, parts }
    }

    fn run(mut self, graph: Graph<'_>) -> Vec<u32> {
        // A state that is alone in its block needs no signature.
        let shared = self.changed_blocks.iter().map(|&block| self.blocks[block as usize]);
        let sources: Vec<u32> = shared
            .flat_map(|block| &self.members[block.start as usize..block.end as usize])
            .copied()
            .collect();
        let arcs = sources.iter().flat_map(|&source| {
            graph.arcs(source).iter().map(move |&(label, target)| (target, (label, source)))
        });
        for (target, (label, source)) in arcs.clone() {
            let term = hash(self.seed, label, self.states[target as usize].block);
            let signature = &mut self.states[source as usize].signature;
            *signature = signature.wrapping_add(term);
        }
        let entering = Adjacency::new(self.states.len(), arcs);
        let mut moved = Vec::new();
        while let Some(old) = self.changed_blocks.pop_front() {
            self.split(old, &mut moved);
            for (state, new) in moved.drain(..) {
                for &(label, source) in entering.get(state) {
                    let change =
                        hash(self.seed, label, new).wrapping_sub(hash(self.seed, label, old));
                    self.change_signature(source, change);
                }
            }
        }
        let first_member = |block: u32| self.members[self.blocks[block as usize].start as usize];
        self.states.iter().map(|state| first_member(state.block)).collect()
    }

    /// Splits a block by signature, and lists the states that leave it with their new blocks.
    fn split(&mut self, old: u32, moved: &mut Vec<(u32, u32)>) {
        let Block { start, changed_end, end } = self.blocks[old as usize];
        let changed = &self.members[start as usize..changed_end as usize];
        self.changed.clear();
        self.changed.extend(changed.iter().map(|&at| (self.states[at as usize].signature, at)));
        self.changed.sort_unstable_by_key(|&(signature, _)| signature);
        self.parts.clear();
        let mut index = start;
        for run in self.changed.chunk_by(|left, right| left.0 == right.0) {
            self.parts.push(index..index + run.len() as u32);
            for &(_, state) in run {
                self.members[index as usize] = state;
                self.states[state as usize].index = index;
                index += 1;
            }
        }
        self.parts.push(changed_end..end);
        let largest = self.parts.iter().max_by_key(|part| part.len());
        for part in self.parts.iter().filter(|part| !part.is_empty()) {
            let block = Block { start: part.start, changed_end: part.start, end: part.end };
            if Some(part) == largest {
                self.blocks[old as usize] = block;
                continue;
            }
            let new = self.blocks.len() as u32;
            self.blocks.push(block);
            for &state in &self.members[part.start as usize..part.end as usize] {
                self.states[state as usize].block = new;
                moved.push((state, new));
            }
        }
    }

    fn change_signature(&mut self, number: u32, change: u64) {
        let state = &mut self.states[number as usize];
        state.signature = state.signature.wrapping_add(change);
        let block = &mut self.blocks[state.block as usize];
        if state.index < block.changed_end || block.end - block.start == 1 {
            return;
        }
        if block.changed_end == block.start {
            self.changed_blocks.push_back(state.block);
        }
        let index = std::mem::replace(&mut state.index, block.changed_end);
        let displaced = std::mem::replace(&mut self.members[block.changed_end as usize], number);
        self.members[index as usize] = displaced;
        self.states[displaced as usize].index = index;
        block.changed_end += 1;
    }
}

fn hash(seed: u64, label: u32, block: u32) -> u64 {
    mix(join(label, block) ^ seed)
}

fn join(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

/// The finaliser of SplitMix64. Sums of weaker hashes collide in regular graphs.
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_merge_is_caught() {
        // A cycle of three with one state of another kind, beside a copy of its first state.
        let arcs = [(0, 1), (0, 2), (0, 0), (0, 1)];
        let graph = Graph { offsets: &[0, 1, 2, 3, 4], arcs: &arcs, kinds: &[0, 0, 1, 0] };
        let found = refine(graph);
        assert_eq!((found[0] == found[3], found[1], found[2]), (true, 1, 2));
        assert!(!is_stable(graph, &[0, 0, 2, 0]));
        assert!(!is_stable(graph, &[0, 0, 0, 0]));
    }
}
