//! Putting machines in the place of arcs.

use foldhash::HashMap;

use super::{Fst, FstBuilder, Pair, Room, TooLarge};

impl Fst {
    /// Replaces each arc by the machine that `replace` gives for its label, if it gives one.
    pub fn expand_pairs(
        &self,
        limit: usize,
        mut replace: impl FnMut(Pair) -> Result<Option<Self>, TooLarge>,
    ) -> Result<Self, TooLarge> {
        let (mut machines, mut room) = (HashMap::default(), Room::new(limit));
        for pair in self.pairs() {
            if let Some(machine) = replace(pair)? {
                room.take(machine.size())?;
                machines.insert(pair, machine);
            }
        }
        let mut builder = FstBuilder::with_states(self.state_count());
        for state in self.states() {
            if let Some(weight) = self.final_weight(state) {
                builder.set_final(state, weight);
            }
            for arc in self.arcs(state) {
                let Some(machine) = machines.get(&arc.pair) else {
                    builder.add_arc(state, arc.pair, arc.weight, arc.target);
                    continue;
                };
                let entrance = builder.add_state();
                builder.add_epsilon(state, arc.weight, entrance);
                builder.splice(entrance, machine, arc.target);
                TooLarge::check(builder.size(), limit)?;
            }
        }
        Ok(builder.finish())
    }
}
