//! Deterministic acceptors of pair strings, as dense tables.
//!
//! A rule has an arc for nearly every pair in every state, which the sparse [`Fst`](crate::fst::Fst)
//! would spell out. Here a table has one column for each kind of pair that this one automaton tells
//! apart, so a rule about vowels costs the same under an alphabet of 50 pairs as of 5,000.

mod columns;
mod operations;

use std::hash::Hash;

pub(crate) use columns::{Class, Columns, MARKER};

use crate::fst::{Adjacency, Graph, ListTable, TooLarge, equivalent_states};
use crate::session::work;

pub(crate) type State = u32;
pub(crate) type Built = Result<Dfa, TooLarge>;

pub(crate) const START: State = 0;
/// Where an automaton is once nothing can make it accept.
pub(crate) const DEAD: State = State::MAX;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dfa {
    columns: Columns,
    /// A row of targets for each state.
    next: Vec<State>,
    accepting: Vec<bool>,
}

impl Dfa {
    pub fn nothing(class_count: usize) -> Self {
        let columns = Columns::by_key(class_count, |_| ());
        Self { next: vec![DEAD; columns.count()], columns, accepting: vec![false] }
    }

    pub fn empty_string(class_count: usize) -> Self {
        Self { accepting: vec![true], ..Self::nothing(class_count) }
    }

    /// Accepts any one of `classes`, which are sorted.
    pub fn one_of(class_count: usize, classes: &[Class]) -> Self {
        let holds = |class: Class| classes.binary_search(&class).is_ok();
        let columns = Columns::by_key(class_count, holds);
        let mut next = vec![DEAD; 2 * columns.count()];
        classes.iter().for_each(|&class| next[columns.of(class)] = 1);
        Self { columns, next, accepting: vec![false, true] }
    }

    /// The automaton whose states are the lists that `step` reaches from `start`, numbered breadth
    /// first. `step` fills in the next list, and says whether that can still lead to acceptance.
    pub fn explore<K: Copy + Eq + Hash>(
        columns: Columns,
        start: &[K],
        limit: usize,
        mut step: impl FnMut(&[K], Class, &mut Vec<K>) -> bool,
        accepts: impl Fn(&[K]) -> bool,
    ) -> Built {
        let mut states = ListTable::default();
        states.intern(start);
        let (mut next, mut accepting) = (Vec::new(), Vec::new());
        let (mut source, mut target) = (Vec::new(), Vec::new());
        while accepting.len() < states.len() {
            source.clear();
            source.extend_from_slice(states.get(accepting.len() as State));
            for &class in columns.samples() {
                target.clear();
                let is_alive = step(&source, class, &mut target);
                next.push(if is_alive { states.intern(&target).0 } else { DEAD });
            }
            accepting.push(accepts(&source));
            work::spend(columns.count() * (1 + source.len() / 4));
            TooLarge::check(next.len() + states.item_count(), limit)?;
        }
        Ok(Self { columns, next, accepting })
    }

    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// The cells of the table.
    pub fn size(&self) -> usize {
        self.next.len()
    }

    pub fn step(&self, state: State, class: Class) -> State {
        if state == DEAD {
            return DEAD;
        }
        self.next[state as usize * self.columns.count() + self.columns.of(class)]
    }

    pub fn run(&self, state: State, classes: &[Class]) -> State {
        classes.iter().fold(state, |state, &class| self.step(state, class))
    }

    pub fn accepts(&self, state: State) -> bool {
        state != DEAD && self.accepting[state as usize]
    }

    /// Whether `state` of a minimal automaton accepts every string of pairs.
    pub fn accepts_all_from(&self, state: State) -> bool {
        self.accepts(state) && self.row(state)[1..].iter().all(|&target| target == state)
    }

    pub fn has_arcs(&self, state: State) -> bool {
        self.row(state).iter().any(|&target| target != DEAD)
    }

    fn row(&self, state: State) -> &[State] {
        &self.next[state as usize * self.columns.count()..][..self.columns.count()]
    }

    /// A shortest accepted string. The states must be numbered breadth first.
    pub fn shortest_string(&self) -> Option<Vec<Class>> {
        let mut state = self.accepting.iter().position(|&accepts| accepts)?;
        let mut classes = Vec::new();
        while state != START as usize {
            let cell = self.next.iter().position(|&target| target as usize == state)?;
            classes.push(self.columns.samples()[cell % self.columns.count()]);
            state = cell / self.columns.count();
        }
        classes.reverse();
        Some(classes)
    }

    /// The equivalent automaton with the fewest states and columns.
    pub fn minimize(self) -> Self {
        let live = self.reaching(self.accepting.clone());
        if !live[START as usize] {
            return Self::nothing(self.columns.class_count());
        }
        let is_live = |target: State| target != DEAD && live[target as usize];
        let (mut offsets, mut arcs) = (vec![0], Vec::with_capacity(self.next.len()));
        for row in self.next.chunks(self.columns.count()) {
            arcs.extend((0..).zip(row.iter().copied()).filter(|&(_, target)| is_live(target)));
            offsets.push(arcs.len() as u32);
        }
        let kinds: Vec<u32> = self.accepting.iter().map(|&accepts| accepts.into()).collect();
        let merged = equivalent_states(Graph { offsets: &offsets, arcs: &arcs, kinds: &kinds });

        let mut numbers = vec![DEAD; self.state_count()];
        let mut order = vec![merged[START as usize]];
        numbers[order[0] as usize] = START;
        let (mut next, mut accepting) = (Vec::new(), Vec::new());
        while let Some(&state) = order.get(accepting.len()) {
            for &target in self.row(state) {
                if !is_live(target) {
                    next.push(DEAD);
                    continue;
                }
                let target = merged[target as usize];
                if numbers[target as usize] == DEAD {
                    numbers[target as usize] = order.len() as State;
                    order.push(target);
                }
                next.push(numbers[target as usize]);
            }
            accepting.push(self.accepts(state));
        }
        Self { columns: self.columns, next, accepting }.merge_equal_columns()
    }

    /// For each state, whether a pair of `class` can still be read after it.
    pub fn leading_to(&self, class: Class) -> Vec<bool> {
        let states = 0..self.state_count() as State;
        self.reaching(states.map(|state| self.step(state, class) != DEAD).collect())
    }

    /// For each state, whether it leads to one of the `goals`.
    fn reaching(&self, goals: Vec<bool>) -> Vec<bool> {
        let arcs = self.next.chunks(self.columns.count()).zip(0..).flat_map(|(row, source)| {
            row.iter().filter(|&&target| target != DEAD).map(move |&target| (target, source))
        });
        Adjacency::new(self.state_count(), arcs).spread(goals)
    }

    fn merge_equal_columns(self) -> Self {
        let width = self.columns.count();
        let (mut distinct, mut targets) = (ListTable::default(), Vec::<State>::new());
        let number_column = |column: usize| {
            targets.clear();
            targets.extend(self.next[column..].iter().step_by(width));
            distinct.intern(&targets).0
        };
        let numbers: Vec<u32> = (1..width).map(number_column).collect();
        if distinct.len() == numbers.len() {
            return self;
        }
        let columns = Columns::by_key(self.columns.class_count(), |class| {
            numbers[self.columns.of(class) - 1]
        });
        let kept: Vec<usize> =
            columns.samples().iter().map(|&class| self.columns.of(class)).collect();
        let rows = self.next.chunks(width);
        let next = rows.flat_map(|row| kept.iter().map(|&column| row[column])).collect();
        Self { columns, next, accepting: self.accepting }
    }
}
