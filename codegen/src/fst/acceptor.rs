//! A transducer with each pair and its weight as one number, which is how it is minimised.

use super::hash_index::Numbering;
use super::transducer::Form;
use super::{Arc, Fst, Graph, Pair, StateId, Weight, equivalent_states};
use crate::session::work;

/// The label of the ε:ε arcs of weight zero.
pub(super) const SILENT: u32 = 0;
/// The kind of a state that is not final.
pub(super) const NOT_FINAL: u32 = u32::MAX;

/// An arc takes 8 bytes here, and 20 in an [`Fst`].
pub(super) struct Acceptor {
    /// State `s` owns `arcs[offsets[s]..offsets[s + 1]]`.
    pub offsets: Vec<u32>,
    /// Labels and targets, sorted within each state.
    pub arcs: Vec<(u32, u32)>,
    /// For each state, the number of its final weight.
    pub kinds: Vec<u32>,
}

/// What an [`Acceptor`]'s numbers stand for. Both lists are sorted, but for the silent label.
pub(super) struct Legend {
    pub labels: Vec<(Pair, Weight)>,
    final_weights: Vec<Weight>,
}

impl Acceptor {
    /// Leaves out the arcs that lead to no final state.
    pub fn of(fst: &Fst) -> (Self, Legend) {
        work::spend(work::OVERHEAD + fst.size());
        let live = fst.live_states();
        let mut seen = Numbering::with_capacity(1024.min(4 * fst.arc_count()));
        seen.number((Pair::EPSILON, Weight::ZERO));
        let mut offsets = Vec::with_capacity(fst.offsets.len());
        let mut arcs = Vec::with_capacity(fst.arc_count());
        offsets.push(0);
        for state in fst.states() {
            for arc in fst.arcs(state).iter().filter(|arc| live[arc.target.index()]) {
                arcs.push((seen.number((arc.pair, arc.weight)), arc.target.0));
            }
            offsets.push(arcs.len() as u32);
        }
        let mut labels = seen.keys.clone();
        labels[1..].sort_unstable();
        let mut ranks = vec![SILENT; labels.len()];
        (0..).zip(&labels).for_each(|(rank, &label)| ranks[seen.number(label) as usize] = rank);
        arcs.iter_mut().for_each(|(label, _)| *label = ranks[*label as usize]);
        // Only ε:ε with a negative weight comes before the silent label in an `Fst`.
        if !labels.is_sorted() {
            offsets.windows(2).for_each(|ends| arcs[ends[0] as usize..ends[1] as usize].sort());
        }
        let mut final_weights: Vec<Weight> = fst.finals.iter().flatten().copied().collect();
        final_weights.sort_unstable();
        final_weights.dedup();
        let rank = |weight| final_weights.partition_point(|&lower| lower < weight) as u32;
        let kinds = fst.finals.iter().map(|weight| weight.map_or(NOT_FINAL, rank)).collect();
        (Self { offsets, arcs, kinds }, Legend { labels, final_weights })
    }

    pub fn graph(&self) -> Graph<'_> {
        Graph { offsets: &self.offsets, arcs: &self.arcs, kinds: &self.kinds }
    }

    pub fn size(&self) -> usize {
        self.kinds.len() + self.arcs.len()
    }

    pub fn is_deterministic(&self) -> bool {
        (0..self.kinds.len() as u32).all(|state| {
            let mut last = SILENT;
            let mut labels = self.graph().arcs(state).iter().map(|&(label, _)| label);
            labels.all(|label| std::mem::replace(&mut last, label) < label)
        })
    }

    /// The minimal transducer, numbered breadth first. This machine must be deterministic.
    pub fn into_minimal(self, legend: &Legend) -> Fst {
        const UNSEEN: u32 = u32::MAX;
        work::spend(self.size());
        let graph = self.graph();
        let merged = equivalent_states(graph);
        let kept = (0..).zip(&merged).filter(|&(state, &other)| state == other);
        let (state_count, arc_count) = kept.fold((0, 0), |(states, arcs), (state, _)| {
            (states + 1, arcs + graph.arcs(state).len())
        });
        let mut numbers = vec![UNSEEN; merged.len()];
        numbers[merged[0] as usize] = 0;
        let mut order = vec![merged[0]];
        let mut fst = Fst {
            offsets: Vec::with_capacity(state_count + 1),
            arcs: Vec::with_capacity(arc_count),
            finals: Vec::with_capacity(state_count),
            form: Form::Minimal,
        };
        fst.offsets.push(0);
        while let Some(&state) = order.get(fst.finals.len()) {
            fst.arcs.extend(graph.arcs(state).iter().map(|&(label, target)| {
                let target = merged[target as usize];
                let number = &mut numbers[target as usize];
                if *number == UNSEEN {
                    *number = order.len() as u32;
                    order.push(target);
                }
                let (pair, weight) = legend.labels[label as usize];
                Arc { pair, weight, target: StateId(*number) }
            }));
            fst.offsets.push(fst.arcs.len() as u32);
            fst.finals.push(legend.final_weights.get(self.kinds[state as usize] as usize).copied());
        }
        fst
    }
}
