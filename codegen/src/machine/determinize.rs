//! Subset construction over the input alone, with ambiguity kept in links.
//!
//! A state is a set of hypotheses. A transition emits a block of links, which say for each new
//! hypothesis which old ones it continues and with what output. That is what keeps the start of one
//! parse from being paired with the end of another.

use super::dfst::{Dfst, Way};
use super::nfa::{END, Nfa};
use crate::fst::ListTable;

/// How many links have been made for how many of the machine's arcs.
struct Pace {
    links: usize,
    covered: usize,
    is_covered: Vec<bool>,
}

impl Pace {
    fn note(&mut self, state: u32, arc_count: usize) {
        self.links += arc_count;
        if !std::mem::replace(&mut self.is_covered[state as usize], true) {
            self.covered += arc_count;
        }
    }

    /// Whether the budget is spent, or a fair part of it at a rate that would overspend it.
    /// The rate rises as determinisation goes on, so this errs towards going on.
    fn exceeds(&self, budget: usize, arc_count: usize) -> bool {
        let is_hopeless =
            || self.links as f64 * arc_count as f64 > budget as f64 * self.covered as f64;
        self.links > budget || (self.links > (budget / 16).max(100_000) && is_hopeless())
    }
}

impl Nfa {
    /// The machine must have no empty arcs. Gives `None` once more links than `budget` are made, or
    /// it is plain that they will be.
    pub fn determinize(&self, budget: usize) -> Option<Dfst> {
        let mut pace = Pace { links: 0, covered: 0, is_covered: vec![false; self.state_count()] };
        let mut sets = ListTable::<u32>::default();
        sets.intern(&[]);
        let mut dfst =
            Dfst::new(self.starts.iter().map(|&start| sets.intern(&[start]).0).collect());
        let mut ways_by_input = vec![Vec::new(); END as usize + 1];
        let (mut inputs, mut members) = (Vec::new(), Vec::new());
        while dfst.state_count() < sets.len() {
            for (&member, source) in sets.get(dfst.state_count() as u32).iter().zip(0..) {
                pace.note(member, self.arcs(member).len());
                if pace.exceeds(budget, self.arcs.len()) {
                    return None;
                }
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
