//! State equivalence in any deterministic graph, for transducers and byte machines alike.
//!
//! A linear pass first merges states whose arcs are visibly the same, which settles acyclic graphs
//! and shrinks the tries in cyclic ones. Partition refinement does the rest.

use super::hash_index::{HashIndex, hash_of};
use super::refine::refine;

const NONE: u32 = u32::MAX;

/// A graph in which no state has two arcs with one label, and each lists its arcs in label order.
#[derive(Clone, Copy)]
pub(crate) struct Graph<'a> {
    /// State `s` owns `arcs[offsets[s]..offsets[s + 1]]`.
    pub offsets: &'a [u32],
    /// Labels, numbered densely, and targets.
    pub arcs: &'a [(u32, u32)],
    /// States of different kinds are never equivalent.
    pub kinds: &'a [u32],
}

impl<'a> Graph<'a> {
    pub(super) fn arcs(&self, state: u32) -> &'a [(u32, u32)] {
        &self.arcs[self.offsets[state as usize] as usize..self.offsets[state as usize + 1] as usize]
    }

    /// Whether two states have the same arcs, once each target is replaced by its representative.
    pub(super) fn lead_alike(&self, one: u32, other: u32, representatives: &[u32]) -> bool {
        let behaviour = |state| {
            let arcs = self.arcs(state).iter();
            arcs.map(|&(label, target)| (label, representatives[target as usize]))
        };
        behaviour(one).eq(behaviour(other))
    }
}

/// For each state, the one state that stands for all that are equivalent to it.
pub(crate) fn equivalent_states(graph: Graph<'_>) -> Vec<u32> {
    let (mut representatives, is_cyclic) = merge_equal_states(graph);
    if !is_cyclic {
        return representatives;
    }
    let kept: Vec<u32> = (0..graph.kinds.len() as u32)
        .filter(|&state| representatives[state as usize] == state)
        .collect();
    let mut numbers = vec![NONE; graph.kinds.len()];
    kept.iter().enumerate().for_each(|(number, &state)| numbers[state as usize] = number as u32);
    let number_of = |state: u32| numbers[representatives[state as usize] as usize];
    let (mut offsets, mut arcs) = (vec![0], Vec::with_capacity(graph.arcs.len()));
    for &state in &kept {
        arcs.extend(graph.arcs(state).iter().map(|&(label, target)| (label, number_of(target))));
        offsets.push(arcs.len() as u32);
    }
    let kinds: Vec<u32> = kept.iter().map(|&state| graph.kinds[state as usize]).collect();
    let refined = refine(Graph { offsets: &offsets, arcs: &arcs, kinds: &kinds });
    for representative in &mut representatives {
        *representative = kept[refined[numbers[*representative as usize] as usize] as usize];
    }
    representatives
}

/// Hashes each state after its successors. Also says whether it met a cycle.
fn merge_equal_states(graph: Graph<'_>) -> (Vec<u32>, bool) {
    let count = graph.kinds.len();
    // A state stands for itself while it is on the path, and stays so if a cycle has used that.
    let mut representatives = vec![NONE; count];
    let (mut on_path, mut closes_cycle) = (vec![false; count], vec![false; count]);
    let (mut known, mut path) = (HashIndex::with_capacity(count), Vec::new());
    for root in 0..count as u32 {
        if representatives[root as usize] == NONE {
            path.push((root, 0));
        }
        while let Some((state, next)) = path.last_mut() {
            let state = *state;
            representatives[state as usize] = state;
            on_path[state as usize] = true;
            let arcs = graph.arcs(state);
            *next += arcs[*next..]
                .iter()
                .take_while(|arc| representatives[arc.1 as usize] != NONE)
                .count();
            if let Some(&(_, unseen)) = arcs.get(*next) {
                path.push((unseen, 0));
                continue;
            }
            let kind = graph.kinds[state as usize];
            let mut hash = hash_of(kind);
            for &(label, target) in arcs {
                closes_cycle[target as usize] |= on_path[target as usize];
                hash = hash_of((hash, label, representatives[target as usize]));
            }
            let is_same = |other: u32| {
                kind == graph.kinds[other as usize]
                    && graph.lead_alike(state, other, &representatives)
            };
            let first = known.find_or_insert(hash, state, is_same);
            if !closes_cycle[state as usize] {
                representatives[state as usize] = first;
            }
            on_path[state as usize] = false;
            path.pop();
        }
    }
    (representatives, closes_cycle.contains(&true))
}
