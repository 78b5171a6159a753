//! The minimal machine for a sorted list of morphemes, built in one pass (Daciuk and others, 2000).

use crate::fst::{Arc, Fst, FstBuilder, ListTable, Pair, StateId, Weight};

/// Takes paths in sorted order. None may begin another, which a closing boundary ensures.
#[derive(Default)]
pub(super) struct WordList {
    /// The finished states, each as its arcs.
    states: ListTable<Arc>,
    /// The arcs so far of each state on the last path. The last arc of each leads to the next.
    open: Vec<Vec<Arc>>,
    length: usize,
}

impl WordList {
    /// Adds a path that starts with `shared` pairs of the one before, and goes on with `rest`.
    pub fn add(
        &mut self,
        shared: usize,
        rest: impl ExactSizeIterator<Item = Pair>,
        weight: Weight,
    ) {
        self.close_below(shared);
        self.length = shared + rest.len();
        if self.open.len() <= self.length {
            self.open.resize(self.length + 1, Vec::new());
        }
        for (depth, pair) in (shared..).zip(rest) {
            let weight = if depth + 1 == self.length { weight } else { Weight::ZERO };
            self.open[depth].push(Arc { pair, weight, target: StateId::START });
        }
    }

    fn close_below(&mut self, depth: usize) {
        for deeper in (depth + 1..=self.length).rev() {
            let (number, _) = self.states.intern(&self.open[deeper]);
            self.open[deeper].clear();
            if let Some(arc) = self.open[deeper - 1].last_mut() {
                arc.target = StateId(number);
            }
        }
    }

    pub fn finish(mut self) -> Fst {
        if self.length == 0 {
            return Fst::nothing();
        }
        self.close_below(0);
        // The end was finished first and the start last, so the numbers are turned round.
        let (start, _) = self.states.intern(&self.open[0]);
        let mut builder = FstBuilder::with_states(self.states.len());
        builder.set_final(StateId(start), Weight::ZERO);
        for state in 0..=start {
            for arc in self.states.get(start - state) {
                builder.add_arc(
                    StateId(state),
                    arc.pair,
                    arc.weight,
                    StateId(start - arc.target.0),
                );
            }
        }
        builder.finish()
    }
}
