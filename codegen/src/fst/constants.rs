//! The smallest machines, from which the others are built.

use super::{Fst, FstBuilder, Pair, StateId, Weight};

impl Fst {
    /// Accepts nothing.
    pub fn nothing() -> Self {
        FstBuilder::new().finish()
    }

    /// Accepts the empty string.
    pub fn epsilon() -> Self {
        Self::path([])
    }

    /// Accepts one string of pairs.
    pub fn path(pairs: impl IntoIterator<Item = Pair>) -> Self {
        let mut builder = FstBuilder::new();
        let mut state = StateId::START;
        for pair in pairs {
            let next = builder.add_state();
            builder.add_arc(state, pair, Weight::ZERO, next);
            state = next;
        }
        builder.set_final(state, Weight::ZERO);
        builder.finish().live_if(true)
    }

    /// Accepts any one of the pairs.
    pub fn any_of(pairs: impl IntoIterator<Item = Pair>) -> Self {
        let (mut builder, end) = FstBuilder::with_end();
        for pair in pairs {
            builder.add_arc(StateId::START, pair, Weight::ZERO, end);
        }
        builder.finish()
    }

    /// Accepts every string of the pairs.
    pub fn universal(pairs: impl IntoIterator<Item = Pair>) -> Self {
        let mut builder = FstBuilder::new();
        builder.set_final(StateId::START, Weight::ZERO);
        for pair in pairs {
            builder.add_arc(StateId::START, pair, Weight::ZERO, StateId::START);
        }
        builder.finish()
    }
}
