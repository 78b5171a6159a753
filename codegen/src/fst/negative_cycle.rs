//! Cycles that weigh less than nothing.

use std::collections::VecDeque;

use super::{Arc, Fst, FstBuilder, StateId, Weight};

impl Fst {
    /// Some cycle of negative weight, made of arcs that `follow` allows.
    ///
    /// Bellman–Ford from all states at once. A cycle among the best arcs so far is a negative one.
    pub fn find_negative_cycle(&self, follow: impl Fn(&Arc) -> bool) -> Option<Vec<Arc>> {
        if !self.arcs.iter().any(|arc| arc.weight < Weight::ZERO && follow(arc))
            || self.find_cycle(&follow).is_none()
        {
            return None;
        }
        let count = self.state_count();
        let mut distances = vec![Weight::ZERO; count];
        let mut best_arcs: Vec<Option<(StateId, Arc)>> = vec![None; count];
        let mut queued = vec![true; count];
        let mut queue: VecDeque<StateId> = self.states().collect();
        let mut improvements = 0;
        while let Some(state) = queue.pop_front() {
            queued[state.index()] = false;
            for arc in self.arcs(state).iter().filter(|arc| follow(arc)) {
                let (target, through) = (arc.target.index(), distances[state.index()] + arc.weight);
                if through < distances[target] {
                    distances[target] = through;
                    best_arcs[target] = Some((state, *arc));
                    improvements += 1;
                    if !std::mem::replace(&mut queued[target], true) {
                        queue.push_back(arc.target);
                    }
                }
            }
            if improvements >= count || queue.is_empty() {
                improvements = 0;
                let mut best = FstBuilder::with_states(count);
                for (source, arc) in best_arcs.iter().flatten() {
                    best.add_arc(*source, arc.pair, arc.weight, arc.target);
                }
                if let Some(cycle) = best.finish().find_cycle(|_| true) {
                    return Some(cycle);
                }
            }
        }
        None
    }
}
