//! The minimal acyclic machine for a sorted word list, built in one pass (Daciuk and others, 2000).

use std::hash::Hash;

use super::{Fst, FstBuilder, ListTable, Pair, StateId, Weight};

/// A way on from a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edge<E> {
    Arc(Pair, u32),
    Exit(E),
}

/// Words that each end in an *exit*, such as a continuation or a morpheme boundary.
pub struct WordGraph<E> {
    /// Numbered from the leaves up, so the start is the last.
    nodes: ListTable<Edge<E>>,
}

impl<E: Copy + Eq + Hash> WordGraph<E> {
    /// Words that begin alike must be adjacent, as they are when sorted.
    pub fn new(words: impl Iterator<Item = (impl Iterator<Item = Pair>, E)>) -> Self {
        let mut nodes = ListTable::default();
        // The edges of the nodes along the previous word, and where each node's begin.
        let (mut edges, mut starts) = (Vec::new(), vec![0]);
        let (mut previous, mut next) = (Vec::new(), Vec::new());
        for word in words.map(Some).chain([None]) {
            next.clear();
            let exit = word.map(|(pairs, exit)| {
                next.extend(pairs);
                Edge::Exit(exit)
            });
            let shared = previous.iter().zip(&next).take_while(|(old, new)| old == new).count();
            for (&pair, start) in previous[shared..].iter().zip(starts.drain(shared + 1..)).rev() {
                let (node, _) = nodes.intern(&edges[start..]);
                edges.truncate(start);
                edges.push(Edge::Arc(pair, node));
            }
            starts.resize(next.len() + 1, edges.len());
            edges.extend(exit);
            std::mem::swap(&mut previous, &mut next);
        }
        nodes.intern(&edges);
        Self { nodes }
    }

    /// Copies the graph into `builder` from `start` on, and calls `leave` where a word ends.
    pub fn copy_into(
        &self,
        builder: &mut FstBuilder,
        start: StateId,
        leave: impl Fn(&mut FstBuilder, StateId, E),
    ) {
        let mut states: Vec<StateId> = (1..self.nodes.len()).map(|_| builder.add_state()).collect();
        states.push(start);
        for (node, &state) in states.iter().enumerate() {
            for &edge in self.nodes.get(node as u32) {
                match edge {
                    Edge::Arc(pair, target) => {
                        builder.add_arc(state, pair, Weight::ZERO, states[target as usize])
                    }
                    Edge::Exit(exit) => leave(builder, state, exit),
                }
            }
        }
    }
}

impl Fst {
    /// Accepts the words, which come in any order and hold no ε:ε.
    pub fn word_list(mut words: Vec<&[Pair]>) -> Self {
        words.sort_unstable();
        words.dedup();
        let graph = WordGraph::new(words.into_iter().map(|word| (word.iter().copied(), ())));
        let mut builder = FstBuilder::new();
        graph.copy_into(&mut builder, StateId::START, |builder, state, ()| {
            builder.set_final(state, Weight::ZERO);
        });
        builder.finish()
    }
}
