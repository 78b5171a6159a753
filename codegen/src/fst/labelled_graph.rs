//! What minimising sees of a transducer or a byte machine.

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

    /// Whether two states have the same kind and arcs, once each target is replaced by its representative.
    pub(super) fn are_alike(&self, one: u32, other: u32, representatives: &[u32]) -> bool {
        let behaviour = |state| {
            let arcs = self.arcs(state).iter();
            arcs.map(|&(label, target)| (label, representatives[target as usize]))
        };
        self.kinds[one as usize] == self.kinds[other as usize]
            && behaviour(one).eq(behaviour(other))
    }
}
