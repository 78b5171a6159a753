//! State equivalence in any deterministic graph, for transducers and byte machines alike.
//!
//! An acyclic graph takes one linear pass, and any other takes partition refinement.

use super::hash_index::{HashIndex, hash_of};
use super::labelled_graph::Graph;
use super::refine::refine;

const UNSEEN: u32 = u32::MAX;
const ON_PATH: u32 = u32::MAX - 1;

/// For each state, the one state that stands for all that are equivalent to it.
pub(crate) fn equivalent_states(graph: Graph<'_>) -> Vec<u32> {
    merge_acyclic(graph).unwrap_or_else(|| refine(graph))
}

/// Hashes each state after its successors (Revuz, 1992), and gives up at the first cycle.
fn merge_acyclic(graph: Graph<'_>) -> Option<Vec<u32>> {
    let count = graph.kinds.len();
    let mut representatives = vec![UNSEEN; count];
    let (mut known, mut path) = (HashIndex::with_capacity(0), Vec::new());
    for root in 0..count as u32 {
        if representatives[root as usize] == UNSEEN {
            path.push((root, 0));
        }
        while let Some((state, next)) = path.last_mut() {
            let (state, arcs) = (*state, graph.arcs(*state));
            representatives[state as usize] = ON_PATH;
            let is_done = |arc: &&(u32, u32)| representatives[arc.1 as usize] < ON_PATH;
            *next += arcs[*next..].iter().take_while(is_done).count();
            match arcs.get(*next) {
                Some(&(_, target)) if representatives[target as usize] == ON_PATH => return None,
                Some(&(_, target)) => path.push((target, 0)),
                None => {
                    let kind = graph.kinds[state as usize];
                    let hash = arcs.iter().fold(hash_of(kind), |hash, &(label, target)| {
                        hash_of((hash, label, representatives[target as usize]))
                    });
                    let is_same = |other| graph.are_alike(state, other, &representatives);
                    representatives[state as usize] = known.find_or_insert(hash, state, is_same);
                    path.pop();
                }
            }
        }
    }
    Some(representatives)
}
