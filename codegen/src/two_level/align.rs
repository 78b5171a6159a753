//! Aligns one lexical string with a surface string so that the fewest rules object.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use foldhash::HashSet;

use super::compile::RuleAutomaton;
use super::dfa::{Class, DEAD, START, State};
use super::{Alphabet, FeasiblePair, Role};
use crate::fst::{Flag, Symbol, TooLarge};

/// One pair of an alignment. An insertion has no lexical text, and a deletion no surface text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Column {
    pub class: Class,
    pub lexical: String,
    pub surface: String,
}

/// What the surface must be.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Exactly(&'a str),
    /// Anything of at most so many bytes.
    Within(usize),
}

pub(super) enum Outcome {
    /// All that no rule objects to, one for each surface string.
    Allowed(Vec<Vec<Column>>),
    /// The one that the fewest rules object to.
    Forbidden(Vec<Column>),
    /// No string of feasible pairs fits. This one gets furthest, up to the given lexical symbol.
    Infeasible(Vec<Column>, Option<String>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Position {
    /// How many lexical symbols are read, the edges included.
    read: usize,
    surface: String,
    states: Vec<State>,
}

pub(super) struct Aligner<'a> {
    pub alphabet: &'a Alphabet,
    /// Automata without variants.
    pub automata: &'a [RuleAutomaton],
    pub sees_flags: bool,
    pub limit: usize,
}

impl Aligner<'_> {
    /// A best-first search, in which an alignment costs the number of automata that reject it.
    pub fn align(&self, lexical: &str, goal: Goal<'_>) -> Result<Outcome, TooLarge> {
        let edges = || vec![self.column(self.alphabet.edge(), "")];
        let symbols = self.split(lexical);
        let inner = symbols.iter().map(|span| self.columns_for(&lexical[span.clone()]));
        let choices: Vec<Vec<Column>> =
            [edges()].into_iter().chain(inner).chain([edges()]).collect();
        let insertions: Vec<Column> =
            self.alphabet.insertions().map(|pair| self.column(pair, "")).collect();

        let start =
            Position { read: 0, surface: String::new(), states: vec![START; self.automata.len()] };
        let mut seen = HashSet::from_iter([start.clone()]);
        let mut nodes: Vec<(Position, Option<(usize, &Column)>)> = vec![(start, None)];
        // The cost, whether the alignment is complete, and the node.
        let mut queue = BinaryHeap::from([Reverse((0, false, 0))]);
        let path = |nodes: &[(Position, Option<(usize, &Column)>)], last: usize| {
            let links = std::iter::successors(nodes[last].1, |&(parent, _)| nodes[parent].1);
            let mut columns: Vec<Column> = links.map(|(_, column)| column.clone()).collect();
            columns.reverse();
            columns
        };
        let (mut allowed, mut surfaces, mut size) = (Vec::new(), HashSet::default(), 0);
        while let Some(Reverse((cost, is_complete, node))) = queue.pop() {
            let position = nodes[node].0.clone();
            match (cost, is_complete) {
                (1.., _) if !allowed.is_empty() => break,
                (1.., true) => return Ok(Outcome::Forbidden(path(&nodes, node))),
                (0, true) if surfaces.insert(position.surface.clone()) => {
                    allowed.push(path(&nodes, node))
                }
                _ => {}
            }
            if is_complete {
                continue;
            }
            if position.read == choices.len() && goal.is_met_by(&position.surface) {
                let states = self.automata.iter().zip(&position.states);
                let cost = states.filter(|&(rule, &state)| !rule.dfa.accepts(state)).count();
                queue.push(Reverse((cost, true, node)));
            }
            let reading =
                choices.get(position.read).into_iter().flatten().map(|column| (column, 1));
            for (column, read) in reading.chain(insertions.iter().map(|column| (column, 0))) {
                let Some(next) = self.advance(&position, column, read, goal) else { continue };
                if seen.insert(next.clone()) {
                    size += next.states.len() + next.surface.len() + 32;
                    TooLarge::check(size, self.limit)?;
                    let cost = next.states.iter().filter(|&&state| state == DEAD).count();
                    queue.push(Reverse((cost, false, nodes.len())));
                    nodes.push((next, Some((node, column))));
                }
            }
        }
        if !allowed.is_empty() {
            return Ok(Outcome::Allowed(allowed));
        }
        let progress =
            |&node: &usize| (nodes[node].0.read + nodes[node].0.surface.len(), Reverse(node));
        let furthest = (0..nodes.len()).max_by_key(progress).unwrap_or(0);
        let stuck = symbols.get(nodes[furthest].0.read.saturating_sub(1));
        Ok(Outcome::Infeasible(
            path(&nodes, furthest),
            stuck.map(|span| lexical[span.clone()].to_owned()),
        ))
    }

    fn advance(
        &self,
        from: &Position,
        column: &Column,
        read: usize,
        goal: Goal<'_>,
    ) -> Option<Position> {
        let surface = from.surface.clone() + &column.surface;
        let step = |(rule, &state): (&RuleAutomaton, _)| rule.dfa.step(state, column.class);
        goal.may_begin_with(&surface).then(|| Position {
            read: from.read + read,
            surface,
            states: self.automata.iter().zip(&from.states).map(step).collect(),
        })
    }

    /// Cuts a lexical string into the longest known symbols, and drops the flags that rules skip.
    fn split(&self, lexical: &str) -> Vec<Range<usize>> {
        let names: Vec<_> = self
            .alphabet
            .known_symbols()
            .map(|symbol| self.alphabet.symbols.name(symbol))
            .collect();
        let (mut spans, mut start) = (Vec::new(), 0);
        while let Some(first) = lexical[start..].chars().next() {
            let rest = &lexical[start..];
            let known =
                names.iter().filter(|&name| rest.starts_with(&**name)).map(|name| name.len()).max();
            let flag = rest.match_indices('@').nth(1).map(|(end, _)| &rest[..=end]);
            match flag.filter(|flag| Flag::parse(flag).is_some()) {
                Some(flag) if !self.sees_flags || known != Some(flag.len()) => start += flag.len(),
                _ => {
                    let end = start + known.unwrap_or(first.len_utf8());
                    spans.push(start..end);
                    start = end;
                }
            }
        }
        spans
    }

    /// The ways to realise a lexical symbol.
    fn columns_for(&self, name: &str) -> Vec<Column> {
        let is_known =
            |symbol: &Symbol| self.alphabet.known_symbols().any(|known| known == *symbol);
        match self.alphabet.symbols.find(name).filter(is_known) {
            Some(symbol) => {
                self.alphabet.pairs_of(symbol).map(|pair| self.column(pair, name)).collect()
            }
            None => vec![self.column(self.alphabet.other(), name)],
        }
    }

    fn column(&self, FeasiblePair { pair, role, class }: FeasiblePair, lexical: &str) -> Column {
        let surface = match role {
            Role::Other => lexical.to_owned(),
            _ => self.alphabet.symbols.name(pair.lower).into_owned(),
        };
        Column { class, lexical: lexical.to_owned(), surface }
    }
}

impl Goal<'_> {
    fn may_begin_with(self, surface: &str) -> bool {
        match self {
            Self::Exactly(whole) => whole.starts_with(surface),
            Self::Within(length) => surface.len() <= length,
        }
    }

    fn is_met_by(self, surface: &str) -> bool {
        !matches!(self, Self::Exactly(whole) if whole != surface)
    }
}
