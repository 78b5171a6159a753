//! A nondeterministic machine over bytes, whose arcs carry emissions.

pub(crate) use oblik_runtime::internal::network::END;
pub(super) use oblik_runtime::internal::network::{EMPTY, FLAG};

use super::emissions::Emissions;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ByteArc {
    pub input: u16,
    pub target: u32,
    pub emission: u32,
}

pub(super) struct Nfa {
    pub starts: Vec<u32>,
    /// Each state's range of `arcs`.
    pub ranges: Vec<(u32, u32)>,
    pub arcs: Vec<ByteArc>,
}

impl Nfa {
    pub fn state_count(&self) -> usize {
        self.ranges.len()
    }

    pub fn arcs(&self, state: u32) -> &[ByteArc] {
        let (start, end) = self.ranges[state as usize];
        &self.arcs[start as usize..end as usize]
    }

    /// Gives `state` these arcs, sorted and each once, and empties the list.
    pub fn set_arcs(&mut self, state: u32, arcs: &mut Vec<ByteArc>) {
        arcs.sort_unstable();
        arcs.dedup();
        self.ranges[state as usize] =
            (self.arcs.len() as u32, (self.arcs.len() + arcs.len()) as u32);
        self.arcs.append(arcs);
    }

    pub fn add_state(&mut self, arcs: &mut Vec<ByteArc>) -> u32 {
        self.ranges.push((0, 0));
        self.set_arcs(self.ranges.len() as u32 - 1, arcs);
        self.ranges.len() as u32 - 1
    }

    /// The reachable part, numbered depth first so that a word's states lie close together.
    ///
    /// States that plain copying reaches come first. They are then first in every set, where the
    /// assembler can skip over them.
    pub fn renumber(&self) -> Self {
        let mut numbers = vec![u32::MAX; self.state_count()];
        let mut order = Vec::new();
        for only_copies in [true, false] {
            let mut seen = vec![false; self.state_count()];
            let mut pending: Vec<u32> = self.starts.iter().rev().copied().collect();
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut seen[state as usize], true) {
                    continue;
                }
                if numbers[state as usize] == u32::MAX {
                    numbers[state as usize] = order.len() as u32;
                    order.push(state);
                }
                let copies = |arc: &ByteArc| arc.input < END && arc.emission == Emissions::COPY;
                let followed = self
                    .arcs(state)
                    .iter()
                    .filter(|arc| arc.input != END && (!only_copies || copies(arc)));
                pending.extend(followed.rev().map(|arc| arc.target));
            }
        }
        let starts = self.starts.iter().map(|&start| numbers[start as usize]).collect();
        let mut renumbered =
            Self { starts, ranges: Vec::with_capacity(order.len()), arcs: Vec::new() };
        let mut arcs = Vec::new();
        for state in order {
            let target =
                |arc: &ByteArc| if arc.input == END { 0 } else { numbers[arc.target as usize] };
            arcs.extend(self.arcs(state).iter().map(|arc| ByteArc { target: target(arc), ..*arc }));
            renumbered.add_state(&mut arcs);
        }
        renumbered
    }
}
