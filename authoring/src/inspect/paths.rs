//! Finds paths that two machines weigh differently, by a weighted subset construction on both.

use foldhash::HashMap;
use oblik_codegen::internal::{Fst, ListTable, Pair, StateId, TooLarge, Weight};

/// Other tools keep weights in 32-bit floats, so closer ones than this, in millionths, are equal.
const TOLERANCE: i64 = 1000;

/// A state of the first or second machine, and how far its weight is above the set's best.
type Member = (u8, StateId, Weight);

/// Whether only one of the weights exists, or they are not close.
pub(super) fn differ(weights: [Option<Weight>; 2]) -> bool {
    match weights {
        [Some(first), Some(second)] => {
            (first - second).millionths().unsigned_abs() > TOLERANCE as u64
        }
        [first, second] => first != second,
    }
}

/// Offers differing paths and their weights to `accept`, shortest first, until it takes one.
pub(super) fn find_differing_path(
    machines: &[Fst; 2],
    limit: usize,
    mut accept: impl FnMut(Vec<Pair>, [Option<Weight>; 2]) -> bool,
) -> Result<(), TooLarge> {
    let mut sets = Sets { machines, limit, known: ListTable::default(), found: Vec::new() };
    let start = [0, 1].map(|machine| (machine, StateId::START, Weight::ZERO));
    sets.add(start.into(), Weight::ZERO, None)?;
    let mut moves = Vec::new();
    let mut next = 0;
    while let Some(set) = sets.found.get_mut(next) {
        let (members, base) = (std::mem::take(&mut set.members), set.base);
        let weights = [0, 1].map(|which| {
            let own = members.iter().filter(|member| member.0 == which);
            let fst = &machines[usize::from(which)];
            own.filter_map(|&(_, state, weight)| Some(base + weight + fst.final_weight(state)?))
                .min()
        });
        if differ(weights) && accept(sets.path_to(next), weights) {
            return Ok(());
        }
        moves.clear();
        for (machine, state, weight) in members {
            let arcs = machines[usize::from(machine)].arcs(state).iter();
            let arcs = arcs.filter(|arc| !arc.pair.is_epsilon());
            moves.extend(arcs.map(|arc| (arc.pair, (machine, arc.target, weight + arc.weight))));
        }
        moves.sort_unstable();
        for same in moves.chunk_by(|left, right| left.0 == right.0) {
            let targets = same.iter().map(|&(_, member)| member).collect();
            sets.add(targets, base, Some((next, same[0].0)))?;
        }
        next += 1;
    }
    Ok(())
}

/// The lowest weight of any path.
pub(super) fn best_weight(fst: &Fst, limit: usize) -> Result<Option<Weight>, TooLarge> {
    let mut members = vec![(0, StateId::START, Weight::ZERO)];
    close(&[fst.map_pairs(|_| Pair::EPSILON)], &mut members, limit)?;
    Ok(members
        .iter()
        .filter_map(|&(_, state, weight)| Some(weight + fst.final_weight(state)?))
        .min())
}

struct Set {
    /// Emptied once the set is expanded.
    members: Vec<Member>,
    base: Weight,
    /// The set before this one on the shortest way here, and the pair between them.
    from: Option<(usize, Pair)>,
}

struct Sets<'a> {
    machines: &'a [Fst; 2],
    limit: usize,
    /// The sets with their weights rounded, so that rounding errors make no endless new ones.
    known: ListTable<(u8, StateId, i64)>,
    found: Vec<Set>,
}

impl Sets<'_> {
    fn add(
        &mut self,
        mut members: Vec<Member>,
        base: Weight,
        from: Option<(usize, Pair)>,
    ) -> Result<(), TooLarge> {
        close(self.machines, &mut members, self.limit)?;
        let best = members.iter().map(|member| member.2).min().unwrap_or_default();
        members.iter_mut().for_each(|member| member.2 = member.2 - best);
        let round = |&(machine, state, weight): &Member| {
            (machine, state, weight.millionths() / (TOLERANCE / 4))
        };
        if self.known.intern(&Vec::from_iter(members.iter().map(round))).1 {
            self.found.push(Set { members, base: base + best, from });
        }
        TooLarge::check(2 * self.found.len() + self.known.item_count(), self.limit)
    }

    fn path_to(&self, set: usize) -> Vec<Pair> {
        let steps = std::iter::successors(self.found[set].from, |&(set, _)| self.found[set].from);
        let mut path: Vec<Pair> = steps.map(|(_, pair)| pair).collect();
        path.reverse();
        path
    }
}

/// Adds what empty arcs lead to, and leaves each state once, in order, with its lowest weight.
/// An empty cycle of negative weight runs into the limit.
fn close(machines: &[Fst], members: &mut Vec<Member>, limit: usize) -> Result<(), TooLarge> {
    let mut best = HashMap::default();
    let mut next = 0;
    while let Some(&(machine, state, weight)) = members.get(next) {
        next += 1;
        let arcs = machines[usize::from(machine)].arcs(state).iter();
        for arc in arcs.take_while(|arc| arc.pair.is_epsilon()) {
            let through = weight + arc.weight;
            if best.get(&(machine, arc.target)).is_none_or(|&known| through < known) {
                best.insert((machine, arc.target), through);
                members.push((machine, arc.target, through));
            }
        }
        TooLarge::check(members.len(), limit)?;
    }
    members.sort_unstable();
    members.dedup_by_key(|&mut (machine, state, _)| (machine, state));
    Ok(())
}
