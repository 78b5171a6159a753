//! Subset construction over the input alone, with ambiguity kept in links.
//!
//! A state is a set of hypotheses. A transition emits a block of links, which say for each new
//! hypothesis which old ones it continues and with what output. That is what keeps the start of one
//! parse from being paired with the end of another.

use super::dfst::{Dfst, Way};
use super::nfa::{END, Nfa};
use crate::fst::ListTable;

impl Nfa {
    /// The machine must have no empty arcs. Gives `None` once more links than `budget` are made.
    pub fn determinize(&self, budget: usize) -> Option<Dfst> {
        let mut links_left = budget;
        let mut sets = ListTable::<u32>::default();
        sets.intern(&[]);
        let mut dfst =
            Dfst::new(self.starts.iter().map(|&start| sets.intern(&[start]).0).collect());
        let mut ways_by_input = vec![Vec::new(); END as usize + 1];
        let (mut inputs, mut members) = (Vec::new(), Vec::new());
        while dfst.state_count() < sets.len() {
            for (&member, source) in sets.get(dfst.state_count() as u32).iter().zip(0..) {
                links_left = links_left.checked_sub(self.arcs(member).len())?;
                for arc in self.arcs(member) {
                    let ways: &mut Vec<Way> = &mut ways_by_input[arc.input as usize];
                    if ways.is_empty() {
                        inputs.push(arc.input);
                    }
                    ways.push(Way { target: arc.target, source, emission: arc.emission });
                }
            }
            inputs.sort_unstable();
            for input in inputs.drain(..) {
                let ways = &mut ways_by_input[input as usize];
                number_targets(ways, &mut members);
                let target = if input == END { 0 } else { sets.intern(&members).0 };
                dfst.add_transition(input, target, ways);
                ways.clear();
            }
            dfst.finish_state();
        }
        Some(dfst)
    }
}

/// Lists the states that `ways` lead to as `members`, and makes each target an index into those.
fn number_targets(ways: &mut [Way], members: &mut Vec<u32>) {
    ways.sort_unstable();
    members.clear();
    for way in ways {
        if members.last() != Some(&way.target) {
            members.push(way.target);
        }
        way.target = members.len() as u32 - 1;
    }
}
