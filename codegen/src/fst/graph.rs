//! Reachability: trimming, emptiness and cycles. All take linear time.

use super::{Arc, Fst, StateId};

/// Values grouped by a small key, such as the arcs that enter each state.
#[derive(Clone, Debug)]
pub struct Adjacency<T = u32> {
    offsets: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Default> Adjacency<T> {
    /// Groups `(key, value)` entries whose keys are below `key_count`, keeping their order.
    pub fn new(key_count: usize, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut offsets = vec![0u32; key_count + 2];
        entries.clone().for_each(|(key, _)| offsets[key as usize + 2] += 1);
        for key in 1..offsets.len() {
            offsets[key] += offsets[key - 1];
        }
        let mut values = vec![T::default(); offsets[key_count + 1] as usize];
        entries.for_each(|(key, value)| {
            let next = &mut offsets[key as usize + 1];
            values[*next as usize] = value;
            *next += 1;
        });
        Self { offsets, values }
    }

    pub fn get(&self, key: u32) -> &[T] {
        &self.values[self.offsets[key as usize] as usize..self.offsets[key as usize + 1] as usize]
    }
}

impl Adjacency {
    /// Marks every key that a marked one leads to, where the values are keys too.
    pub fn spread(&self, mut marks: Vec<bool>) -> Vec<bool> {
        let mut pending: Vec<u32> =
            (0..marks.len() as u32).filter(|&key| marks[key as usize]).collect();
        while let Some(key) = pending.pop() {
            for &next in self.get(key) {
                if !std::mem::replace(&mut marks[next as usize], true) {
                    pending.push(next);
                }
            }
        }
        marks
    }
}

impl Fst {
    /// For each state, the sources of the arcs that enter it.
    pub fn predecessors(&self) -> Adjacency {
        let edges = self
            .states()
            .flat_map(|state| self.arcs(state).iter().map(move |arc| (arc.target.0, state.0)));
        Adjacency::new(self.state_count(), edges)
    }

    /// For each state, whether a final state can be reached from it.
    pub(super) fn live_states(&self) -> Vec<bool> {
        if self.is_known_live() {
            return vec![true; self.state_count()];
        }
        let mut live = vec![false; self.state_count()];
        let leads_on = |state: StateId, live: &[bool]| {
            self.is_final(state) || self.arcs(state).iter().any(|arc| live[arc.target.index()])
        };
        // Where arcs lead to later states, as in a trie, one sweep backwards settles all.
        let mut unsettled = Vec::new();
        for state in self.states().rev() {
            live[state.index()] = leads_on(state, &live);
            unsettled.extend((!live[state.index()]).then_some(state));
        }
        if unsettled.is_empty() {
            return live;
        }
        let edges = unsettled
            .iter()
            .flat_map(|&state| self.arcs(state).iter().map(move |arc| (arc.target.0, state.0)));
        Adjacency::new(self.state_count(), edges).spread(live)
    }

    /// Keeps the states that lie on an accepting path.
    pub fn trim(self) -> Self {
        if self.is_minimal() {
            return self;
        }
        let live = self.live_states();
        if !live.contains(&false) && self.is_numbered_as_reached() {
            return self;
        }
        self.renumber(|state| live[state.index()].then_some(state))
    }

    /// Trims, in place, a machine whose states are all reachable. Its arcs need not be sorted.
    pub(super) fn without_dead_ends(self) -> Self {
        let live = self.live_states();
        if !live[StateId::START.index()] {
            return Self::nothing();
        }
        let Self { mut offsets, mut arcs, mut finals, .. } = self;
        let count_live = |count: &mut u32, &is_live: &bool| {
            Some(std::mem::replace(count, *count + u32::from(is_live)))
        };
        let numbers: Vec<u32> = live.iter().scan(0, count_live).collect();
        let (mut state_count, mut arc_count) = (0, 0);
        for state in (0..live.len()).filter(|&state| live[state]) {
            let range = offsets[state] as usize..offsets[state + 1] as usize;
            (offsets[state_count], finals[state_count]) = (arc_count as u32, finals[state]);
            state_count += 1;
            for index in range {
                let target = arcs[index].target.index();
                arcs[arc_count] = Arc { target: StateId(numbers[target]), ..arcs[index] };
                arc_count += usize::from(live[target]);
            }
        }
        offsets[state_count] = arc_count as u32;
        offsets.truncate(state_count + 1);
        finals.truncate(state_count);
        Self::from_grouped_arcs(offsets, arcs, finals).live_if(true)
    }

    /// Whether a breadth-first search from the start would reach every state, in their order.
    fn is_numbered_as_reached(&self) -> bool {
        let mut reached = 1;
        self.states().all(|state| {
            state.0 < reached
                && self.arcs(state).iter().all(|arc| {
                    reached += u32::from(arc.target.0 == reached);
                    arc.target.0 < reached
                })
        })
    }

    /// Keeps the states that the start reaches, whether or not they lead anywhere.
    pub fn reachable(&self) -> Self {
        self.renumber(Some)
    }

    /// The part that the start reaches, numbered breadth first, after each arc's target is
    /// replaced by `redirect`; an arc for which that is `None` is dropped.
    fn renumber(&self, redirect: impl Fn(StateId) -> Option<StateId>) -> Self {
        let Some(start) = redirect(StateId::START) else { return Self::nothing() };
        let mut numbers = vec![u32::MAX; self.state_count()];
        numbers[start.index()] = 0;
        let mut order = vec![start];
        let (mut offsets, mut finals) = (vec![0], Vec::new());
        let mut arcs = Vec::with_capacity(self.arc_count());
        while let Some(&state) = order.get(finals.len()) {
            for arc in self.arcs(state) {
                let Some(target) = redirect(arc.target) else { continue };
                if numbers[target.index()] == u32::MAX {
                    numbers[target.index()] = order.len() as u32;
                    order.push(target);
                }
                arcs.push(Arc { target: StateId(numbers[target.index()]), ..*arc });
            }
            offsets.push(arcs.len() as u32);
            finals.push(self.final_weight(state));
        }
        Self::from_grouped_arcs(offsets, arcs, finals)
    }

    /// Whether the machine accepts nothing.
    pub fn is_empty(&self) -> bool {
        if self.is_minimal() {
            self.arcs.is_empty() && !self.is_final(StateId::START)
        } else {
            !self.live_states()[0]
        }
    }

    /// Some cycle made of arcs that `follow` allows, as its arcs in order.
    pub fn find_cycle(&self, follow: impl Fn(&Arc) -> bool) -> Option<Vec<Arc>> {
        const UNSEEN: u32 = u32::MAX;
        const DONE: u32 = u32::MAX - 1;
        // For a state on the current path, its depth there.
        let mut depths = vec![UNSEEN; self.state_count()];
        let mut path: Vec<(StateId, usize)> = Vec::new();
        for root in self.states() {
            if depths[root.index()] == UNSEEN {
                depths[root.index()] = 0;
                path.push((root, 0));
            }
            while let Some((state, next)) = path.last_mut() {
                let Some(arc) = self.arcs(*state).get(*next) else {
                    depths[state.index()] = DONE;
                    path.pop();
                    continue;
                };
                *next += 1;
                match depths[arc.target.index()] {
                    DONE => {}
                    _ if !follow(arc) => {}
                    UNSEEN => {
                        depths[arc.target.index()] = path.len() as u32;
                        path.push((arc.target, 0));
                    }
                    depth => {
                        let cycle = &path[depth as usize..];
                        return Some(
                            cycle.iter().map(|&(state, next)| self.arcs(state)[next - 1]).collect(),
                        );
                    }
                }
            }
        }
        None
    }
}
