//! Cycles through chosen arcs, by strongly connected components (Kosaraju), in linear time.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use oblik_codegen::internal::{Adjacency, Arc, Fst, StateId};

/// For each component of the arcs that `follow` allows, a cycle that begins with a `wanted` arc.
pub(super) fn cycles_through(
    fst: &Fst,
    follow: impl Fn(&Arc) -> bool + Copy,
    wanted: impl Fn(&Arc) -> bool,
) -> impl Iterator<Item = Vec<Arc>> {
    let (roots, mut done) = (roots(fst, follow), HashSet::default());
    let arcs = fst.states().flat_map(|state| fst.arcs(state).iter().map(move |arc| (state, arc)));
    arcs.filter_map(move |(source, first)| {
        let root = roots[source.index()];
        let stays = |arc: &Arc| roots[arc.target.index()] == root && follow(arc);
        if !(stays(first) && wanted(first) && done.insert(root)) {
            return None;
        }
        let mut entered_by = HashMap::from_iter([(first.target, (source, *first))]);
        let mut queue = VecDeque::from([first.target]);
        while let Some(state) = queue.pop_front() {
            for arc in fst.arcs(state).iter().filter(|arc| stays(arc)) {
                entered_by.entry(arc.target).or_insert_with(|| {
                    queue.push_back(arc.target);
                    (state, *arc)
                });
            }
        }
        let back = |&(state, _): &(StateId, Arc)| (state != source).then(|| entered_by[&state]);
        let steps = std::iter::successors(Some(entered_by[&source]), back);
        let mut cycle: Vec<Arc> = steps.map(|(_, arc)| arc).collect();
        cycle.reverse();
        Some(cycle)
    })
}

/// For each state, one state of its component.
fn roots(fst: &Fst, follow: impl Fn(&Arc) -> bool + Copy) -> Vec<u32> {
    const NONE: u32 = u32::MAX;
    let targets =
        |state| fst.arcs(state).iter().filter(move |arc| follow(arc)).map(|arc| arc.target);
    let (mut is_seen, mut finished) = (vec![false; fst.state_count()], Vec::new());
    let mut see = |state: &StateId| !std::mem::replace(&mut is_seen[state.index()], true);
    let mut path = Vec::new();
    for start in fst.states() {
        path.extend(see(&start).then(|| (start, targets(start))));
        while let Some((state, rest)) = path.last_mut() {
            if let Some(next) = rest.find(&mut see) {
                path.push((next, targets(next)));
            } else {
                finished.push(state.0);
                path.pop();
            }
        }
    }
    let backwards = fst.states().flat_map(|state| targets(state).map(move |to| (to.0, state.0)));
    let sources = Adjacency::new(fst.state_count(), backwards);
    let (mut roots, mut pending) = (vec![NONE; fst.state_count()], Vec::new());
    for root in finished.into_iter().rev() {
        pending.push(root);
        while let Some(state) = pending.pop() {
            if roots[state as usize] == NONE {
                roots[state as usize] = root;
                pending.extend(sources.get(state));
            }
        }
    }
    roots
}
