//! Moves the output of inflectional endings to the end of the token.
//!
//! Grammars spread an ending's tags over its letters, so its readings part and meet again, and the
//! assembler would follow each and sort the results. Where few paths are left, a trie that writes
//! nothing takes their place. Its leaves hold the whole endings, in their final order.
//! Holding all output back would spell stems into the endings, whose cache misses then cost what the
//! shorter walks save.

use super::emissions::{Effect, Emissions};
use super::nfa::{ByteArc, END, FLAG, Nfa};
use crate::fst::{ListTable, Weight};

/// A state is a *tail* if at most this many paths lead from it to the end.
const MOST_PATHS: u32 = 4000;
const MOST_ARCS_ON_PATH: u8 = 16;
const LONGEST_TEXT: usize = 64;

#[derive(Clone, Copy)]
struct Tail {
    paths: u32,
    depth: u8,
}

/// What a path to the end reads, and its whole emission.
type Ending = (Vec<u8>, u32);

impl Nfa {
    pub fn gather_endings(mut self, emissions: &mut Emissions) -> Self {
        let order = self.postorder();
        let mut tails = vec![None; self.state_count()];
        for &state in &order {
            tails[state as usize] = tail_of(self.arcs(state), &tails, emissions);
        }
        // Copying is skipped at run time anyway, and would tie endings to their stem.
        let enters_tail = |arc: &ByteArc| {
            arc.input != END
                && arc.emission != Emissions::COPY
                && tail_of(&[*arc], &tails, emissions).is_some()
        };
        let (mut entrances, mut users) = (ListTable::<ByteArc>::default(), Vec::new());
        let (mut arcs, mut demand) = (Vec::new(), Vec::new());
        for (&state, uses) in order.iter().zip(self.uses(&order)) {
            arcs.clear();
            arcs.extend(self.arcs(state).iter().copied().filter(enters_tail));
            if let Some(tail) = tail_of(&arcs, &tails, emissions).filter(|_| !arcs.is_empty()) {
                let (number, is_new) = entrances.intern(&arcs);
                demand.extend(is_new.then_some((number, tail.paths, 0.0)));
                demand[number as usize].2 += uses;
                users.push((state, number));
            }
        }
        // What most words pass through comes first, and the work is bounded by the machine's size.
        demand.sort_by(|left, right| f32::total_cmp(&right.2, &left.2).then(left.1.cmp(&right.1)));
        let mut room = self.arcs.len() / 2 + 50_000;
        let mut tries = Tries { states: ListTable::default(), first: self.state_count() as u32 };
        let mut roots = vec![None; entrances.len()];
        for (number, paths, _) in demand {
            let Some(rest) = room.checked_sub(paths as usize) else { break };
            room = rest;
            let mut endings = Vec::new();
            self.list_endings(entrances.get(number), &mut Path::default(), emissions, &mut endings);
            endings.sort_unstable();
            endings.dedup();
            let forms = endings.chunk_by(|left, right| left.0 == right.0).count();
            // With about one reading a form there is nothing to sort, and the trie would only
            // add states to the deterministic machine.
            roots[number as usize] =
                (2 * endings.len() >= 3 * forms).then(|| tries.arcs_for(&endings, 0));
        }
        if roots.iter().all(Option::is_none) {
            return self;
        }
        for (state, number) in users {
            let Some(root) = &roots[number as usize] else { continue };
            let is_kept = |arc: &&ByteArc| entrances.get(number).binary_search(arc).is_err();
            arcs.clear();
            arcs.extend(self.arcs(state).iter().filter(is_kept).chain(root));
            self.set_arcs(state, &mut arcs);
        }
        for number in 0..tries.states.len() as u32 {
            self.add_state(&mut tries.states.get(number).to_vec());
        }
        self.renumber()
    }

    /// The reachable states, each after those that it leads to, except around a cycle.
    fn postorder(&self) -> Vec<u32> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.state_count()]);
        let mut pending: Vec<(u32, bool)> =
            self.starts.iter().map(|&start| (start, false)).collect();
        while let Some((state, is_left)) = pending.pop() {
            if is_left {
                order.push(state);
            } else if !std::mem::replace(&mut seen[state as usize], true) {
                pending.push((state, true));
                let onward = self.arcs(state).iter().filter(|arc| arc.input != END);
                pending.extend(onward.map(|arc| (arc.target, false)));
            }
        }
        order
    }

    /// For each state of `postorder`, about how many paths with no cycle reach it.
    fn uses(&self, postorder: &[u32]) -> Vec<f32> {
        let mut counts = vec![0.0; self.state_count()];
        self.starts.iter().for_each(|&start| counts[start as usize] = 1.0);
        let pass_on = |&state: &u32| {
            let count = counts[state as usize];
            let onward = self.arcs(state).iter().filter(|arc| arc.input != END);
            onward.for_each(|arc| counts[arc.target as usize] += count);
            count
        };
        let mut uses: Vec<f32> = postorder.iter().rev().map(pass_on).collect();
        uses.reverse();
        uses
    }

    /// Adds the paths that go on from `path` over `arcs`, which lead to tails.
    fn list_endings(
        &self,
        arcs: &[ByteArc],
        path: &mut Path,
        emissions: &mut Emissions,
        endings: &mut Vec<Ending>,
    ) {
        let (read, written, weight) = (path.input.len(), path.output.len(), path.weight);
        for arc in arcs {
            let (effect, byte) = (emissions.effect(arc.emission), u8::try_from(arc.input).ok());
            path.input.extend(byte);
            path.output.extend(emissions.text(arc.emission));
            path.output.extend(byte.filter(|_| effect.copies));
            path.weight = weight + effect.weight;
            if arc.input == END {
                let effect = Effect { weight: path.weight, ..Effect::NONE };
                endings.push((path.input.clone(), emissions.intern(&path.output, effect)));
            } else {
                self.list_endings(self.arcs(arc.target), path, emissions, endings);
            }
            path.input.truncate(read);
            path.output.truncate(written);
        }
    }
}

#[derive(Default)]
struct Path {
    input: Vec<u8>,
    output: Vec<u8>,
    weight: Weight,
}

/// What a state with these arcs is, if all of them end or lead to tails.
///
/// Morpheme boundaries stay where they are. They need their offsets, and have no tags to gather.
fn tail_of(arcs: &[ByteArc], tails: &[Option<Tail>], emissions: &Emissions) -> Option<Tail> {
    arcs.iter().try_fold(Tail { paths: 0, depth: 0 }, |sum, arc| {
        let rest = match arc.input {
            END => Tail { paths: 1, depth: 0 },
            FLAG => return None,
            _ => tails[arc.target as usize]?,
        };
        let sum = Tail { paths: sum.paths + rest.paths, depth: sum.depth.max(rest.depth + 1) };
        let is_movable = !emissions.effect(arc.emission).has_boundary
            && emissions.text(arc.emission).len() <= LONGEST_TEXT;
        (is_movable && sum.paths <= MOST_PATHS && sum.depth <= MOST_ARCS_ON_PATH).then_some(sum)
    })
}

/// The new states, with equal ones shared.
struct Tries {
    states: ListTable<ByteArc>,
    /// The number of the first in the machine.
    first: u32,
}

impl Tries {
    /// The arcs of a state for sorted endings that agree in their first `depth` bytes.
    fn arcs_for(&mut self, endings: &[Ending], depth: usize) -> Vec<ByteArc> {
        let arc_for = |group: &[Ending]| match group[0].0.get(depth) {
            None => ByteArc { input: END, target: 0, emission: group[0].1 },
            Some(&byte) => {
                let arcs = self.arcs_for(group, depth + 1);
                let target = self.first + self.states.intern(&arcs).0;
                ByteArc { input: byte.into(), target, emission: Emissions::SKIP }
            }
        };
        let share_byte = |left: &Ending, right: &Ending| {
            left.0.get(depth).is_some_and(|byte| right.0.get(depth) == Some(byte))
        };
        endings.chunk_by(share_byte).map(arc_for).collect()
    }
}
