//! Follows a word through a transducer as far as it goes.

use std::collections::VecDeque;

use foldhash::HashMap;
use oblik_codegen::Grammar;
use oblik_codegen::internal::{Fst, Pair, StateId, Symbol, SymbolKind};

/// A few ways to each point are enough to show, and keep cycles and ambiguity in bounds.
const MOST_WAYS: u8 = 6;
const MOST_STEPS: usize = 2_000_000;
const MOST_STEPS_AHEAD: usize = 20_000;

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub state: StateId,
    /// How many bytes of the word are read.
    pub position: usize,
    /// The label that led here, with an open symbol or a class as the character that it copied.
    pub pair: Pair,
    before: Option<usize>,
}

pub(super) struct Trace<'a> {
    pub fst: &'a Fst,
    pub steps: Vec<Step>,
    /// How many bytes of the word some path reads.
    pub reach: usize,
    word_length: usize,
}

fn first_step(state: StateId) -> Step {
    Step { state, position: 0, pair: Pair::EPSILON, before: None }
}

/// The labels that lead to the step at `index`, each with the position after it.
fn path(steps: &[Step], index: usize) -> Vec<Step> {
    let backwards = std::iter::successors(Some(steps[index]), |step| Some(steps[step.before?]));
    let mut path: Vec<Step> = backwards.collect();
    path.reverse();
    path
}

impl<'a> Trace<'a> {
    pub fn new(grammar: &Grammar, fst: &'a Fst, word: &str) -> Self {
        let (mut steps, mut ways) = (vec![first_step(StateId::START)], HashMap::default());
        let mut next = 0;
        while let Some(&Step { state, position, .. }) =
            steps.get(next).filter(|_| steps.len() < MOST_STEPS)
        {
            for arc in fst.arcs(state) {
                let rest = &word[position..];
                let Some(length) = matched_length(grammar, arc.pair.lower, rest) else { continue };
                let count = ways.entry((arc.target, position + length)).or_insert(0);
                if *count < MOST_WAYS {
                    *count += 1;
                    let copied = rest[..length].chars().next().filter(|_| {
                        arc.pair.upper == arc.pair.lower
                            && grammar.symbols.name(arc.pair.upper).is_empty()
                    });
                    let pair =
                        copied.map_or(arc.pair, |character| Pair::identity(character.into()));
                    steps.push(Step {
                        state: arc.target,
                        position: position + length,
                        pair,
                        before: Some(next),
                    });
                }
            }
            next += 1;
        }
        let reach = steps.iter().map(|step| step.position).max().unwrap_or(0);
        Self { fst, steps, reach, word_length: word.len() }
    }

    /// Whether the path to `step` accepts the whole word.
    pub fn ends_word(&self, step: &Step) -> bool {
        step.position == self.word_length && self.fst.is_final(step.state)
    }

    pub fn path(&self, index: usize) -> Vec<Step> {
        path(&self.steps, index)
    }

    /// Searches on from `state`, shortest paths first, and gives up to `count` paths that `is_end`
    /// accepts. A path ends there, or where `may_pass` refuses a label.
    pub fn paths_ahead(
        &self,
        state: StateId,
        count: usize,
        may_pass: impl Fn(Pair) -> bool,
        is_end: impl Fn(&Step) -> bool,
    ) -> Vec<Vec<Step>> {
        let (mut steps, mut ways) = (vec![first_step(state)], HashMap::default());
        let (mut pending, mut found) = (VecDeque::from([0]), Vec::new());
        while let Some(index) = pending.pop_front().filter(|_| found.len() < count) {
            if is_end(&steps[index]) {
                found.push(path(&steps, index));
                continue;
            }
            for arc in self.fst.arcs(steps[index].state).iter().filter(|arc| may_pass(arc.pair)) {
                let ways = ways.entry(arc.target).or_insert(0);
                if *ways < count && steps.len() < MOST_STEPS_AHEAD {
                    *ways += 1;
                    // Only surface symbols count towards a path's length.
                    if arc.pair.lower.is_epsilon() {
                        pending.push_front(steps.len());
                    } else {
                        pending.push_back(steps.len());
                    }
                    steps.push(Step {
                        state: arc.target,
                        position: 0,
                        pair: arc.pair,
                        before: Some(index),
                    });
                }
            }
        }
        found
    }
}

/// How many bytes of `text` the surface symbol reads, if it matches.
fn matched_length(grammar: &Grammar, symbol: Symbol, text: &str) -> Option<usize> {
    let next = text.chars().next();
    let outside = || next.filter(|&next| !grammar.alphabet.contains(&next.into()));
    let character = match grammar.symbols.kind(symbol) {
        SymbolKind::Character(character) => next.filter(|&next| next == character),
        SymbolKind::Text(name) => return text.starts_with(name).then_some(name.len()),
        SymbolKind::Identity | SymbolKind::Unknown => outside(),
        SymbolKind::Class(ranges) => {
            outside().filter(|next| ranges.iter().any(|(low, high)| (low..=high).contains(&next)))
        }
        _ => return Some(0),
    };
    character.map(char::len_utf8)
}
