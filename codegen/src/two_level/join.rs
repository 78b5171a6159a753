//! Intersects and minimises the automata that would multiply each other's states.
//!
//! The lazy intersection is never minimised. Under `V:W <=> _ ?* T`, the automaton of each value of
//! `V` remembers that it waits for `T`, and the product remembers which of them do, though it
//! matters only whether any does. So the parts of each rule are joined, as in `hfst-twolc`, and
//! then the rules that wait for the same thing.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Centre;
use super::compile::RuleAutomaton;
use super::dfa::{Dfa, MARKER, State};
use super::plan::Plan;
use crate::session::Result;

/// Two automata stay apart if their product outgrows them by this factor, plus the slack, or
/// passes the largest size.
const GROWTH: usize = 16;
const SLACK: usize = 20_000;
const LARGEST: usize = 2_000_000;

impl Plan<'_> {
    /// Fewer automata with the same intersection.
    pub fn join(&self, automata: Vec<RuleAutomaton>) -> Result<Vec<RuleAutomaton>> {
        let by_rule = self.join_by(automata, |one| Some(self.rules.cases[one.cases[0]].rule))?;
        let mut numbers = HashMap::default();
        self.join_by(by_rule, |one| {
            let awaited = one.cases.iter().find_map(|&case| self.awaited(case))?;
            let next = numbers.len();
            Some(*numbers.entry(awaited).or_insert(next))
        })
    }

    fn join_by(
        &self,
        automata: Vec<RuleAutomaton>,
        mut key: impl FnMut(&RuleAutomaton) -> Option<usize>,
    ) -> Result<Vec<RuleAutomaton>> {
        let (mut groups, mut joined) = (BTreeMap::<usize, Vec<_>>::new(), Vec::new());
        for automaton in automata {
            match automaton.variant_of.is_none().then(|| key(&automaton)).flatten() {
                Some(key) => groups.entry(key).or_default().push(automaton),
                None => joined.push(automaton),
            }
        }
        let groups: Vec<_> = groups.into_values().collect();
        joined.extend(self.workers.map(&groups, |group| Ok(self.join_all(group)))?.concat());
        // Neighbours in the file tend to look at the same things, which keeps the forks small.
        joined.sort_by_key(|automaton| automaton.cases[0]);
        Ok(joined)
    }

    fn join_all(&self, parts: &[RuleAutomaton]) -> Vec<RuleAutomaton> {
        if parts.len() < 2 {
            return parts.to_vec();
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let mut halves = self.join_all(left);
        halves.extend(self.join_all(right));
        let [left, right] = &halves[..] else { return halves };
        let limit = (left.dfa.size() + right.dfa.size()) * GROWTH + SLACK;
        match left.dfa.intersection(&right.dfa, limit.min(LARGEST).min(self.limit)) {
            Ok(dfa) => vec![RuleAutomaton {
                dfa,
                cases: [&left.cases[..], &right.cases].concat(),
                variant_of: None,
                restricts: [&left.restricts[..], &right.restricts].concat(),
            }],
            Err(_) => halves,
        }
    }

    /// The end of a case's right context, if any number of its centres can stand before that.
    fn awaited(&self, case: usize) -> Option<Dfa> {
        let Centre::Pair(centre) = self.rules.cases[case].centre else { return None };
        let (alphabet, context) = (&self.rules.alphabet, self.context(case).ok()?);
        let lexical = alphabet.sample(centre).pair.upper;
        let waits = |&state: &State| {
            alphabet.pairs_of(lexical).any(|pair| context.step(state, pair.class) == state)
                && !context.accepts_all_from(state)
        };
        // In a context, the states after the centre are those from which no marker can follow.
        let is_before = context.leading_to(MARKER);
        let mut after = (0..context.state_count() as State).filter(|&at| !is_before[at as usize]);
        context.starting_at(after.rfind(waits)?, self.limit).ok()
    }
}
