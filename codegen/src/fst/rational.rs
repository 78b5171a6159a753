//! Union, concatenation, repetition and their kin. They join their operands with empty arcs, in
//! linear time, so call `optimize` on a result that is going to be used much.

use super::{Fst, FstBuilder, Pair, StateId, TooLarge, Weight};

impl Fst {
    pub fn union_all<'a>(choices: impl IntoIterator<Item = &'a Fst>) -> Self {
        let (mut builder, end) = FstBuilder::with_end();
        let mut is_live = None;
        for choice in choices {
            builder.splice(StateId::START, choice, end);
            *is_live.get_or_insert(true) &= choice.is_known_live();
        }
        builder.finish().live_if(is_live == Some(true))
    }

    pub fn concat_all<'a>(parts: impl IntoIterator<Item = &'a Fst>) -> Self {
        let mut builder = FstBuilder::new();
        let (mut joint, mut is_live) = (StateId::START, true);
        for part in parts {
            is_live &= part.is_known_live();
            let next = builder.add_state();
            builder.splice(joint, part, next);
            joint = next;
        }
        builder.set_final(joint, Weight::ZERO);
        builder.finish().live_if(is_live)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::union_all([self, other])
    }

    pub fn concat(&self, other: &Self) -> Self {
        Self::concat_all([self, other])
    }

    pub fn optional(&self) -> Self {
        self.union(&Self::epsilon())
    }

    pub fn star(&self) -> Self {
        let mut builder = FstBuilder::new();
        builder.set_final(StateId::START, Weight::ZERO);
        builder.splice(StateId::START, self, StateId::START);
        builder.finish()
    }

    pub fn plus(&self) -> Self {
        let (mut builder, end) = FstBuilder::with_end();
        builder.splice(StateId::START, self, end);
        builder.add_epsilon(end, Weight::ZERO, StateId::START);
        builder.finish().live_if(self.is_known_live())
    }

    /// From `least` to `most` copies in a row, or `least` and more.
    pub fn repeat(
        &self,
        least: usize,
        most: Option<usize>,
        limit: usize,
    ) -> Result<Self, TooLarge> {
        let copies = most.unwrap_or(least.saturating_add(1));
        TooLarge::check_copies(copies, self.size() + 3, limit)?;
        let mut builder = FstBuilder::new();
        let mut joint = StateId::START;
        for done in 0..most.unwrap_or(least) {
            if done >= least {
                builder.set_final(joint, Weight::ZERO);
            }
            let next = builder.add_state();
            builder.splice(joint, self, next);
            joint = next;
        }
        if most.is_none() {
            builder.splice(joint, self, joint);
        }
        if copies >= least {
            builder.set_final(joint, Weight::ZERO);
        }
        Ok(builder.finish())
    }

    /// Accepts every path backwards.
    pub fn reverse(&self) -> Self {
        let mut builder = FstBuilder::with_states(self.state_count() + 1);
        let shifted = |state: StateId| StateId(state.0 + 1);
        builder.set_final(shifted(StateId::START), Weight::ZERO);
        for state in self.states() {
            if let Some(weight) = self.final_weight(state) {
                builder.add_epsilon(StateId::START, weight, shifted(state));
            }
            for arc in self.arcs(state) {
                builder.add_arc(shifted(arc.target), arc.pair, arc.weight, shifted(state));
            }
        }
        builder.finish()
    }

    /// Allows any number of `pairs` anywhere in a path.
    pub fn insert_freely(&self, pairs: &[Pair]) -> Self {
        let mut builder = self.to_builder();
        for state in self.states() {
            for &pair in pairs {
                builder.add_arc(state, pair, Weight::ZERO, state);
            }
        }
        builder.finish()
    }

    /// Allows any number of the paths of `noise` anywhere in a path: Xerox's `A / B`.
    pub fn ignore(&self, noise: &Self, limit: usize) -> Result<Self, TooLarge> {
        TooLarge::check(self.state_count().saturating_mul(noise.size() + 2), limit)?;
        let mut builder = self.to_builder();
        for state in self.states() {
            builder.splice(state, noise, state);
        }
        Ok(builder.finish())
    }

    /// A builder that holds a copy of this machine, with the same state numbers.
    pub fn to_builder(&self) -> FstBuilder {
        let mut builder = FstBuilder::with_states(self.state_count());
        for state in self.states() {
            if let Some(weight) = self.final_weight(state) {
                builder.set_final(state, weight);
            }
            for arc in self.arcs(state) {
                builder.add_arc(state, arc.pair, arc.weight, arc.target);
            }
        }
        builder
    }
}
