//! The intersection of all rules, built only as far as a lexicon leads into it.
//!
//! The automata are the leaves of a balanced tree. A state of a fork is a pair of its children's
//! states, and each fork remembers the steps that it has taken. A new step at the root thus costs
//! a few look-ups, not one for each rule, since most forks below have seen their part of it.

use foldhash::HashMap;

use super::compile::RuleAutomaton;
use super::dfa::{Class, Columns, DEAD, Dfa, MARKER, START, State};

pub(super) struct Intersection<'a> {
    root: Node<'a>,
    size: usize,
}

impl<'a> Intersection<'a> {
    pub fn new(automata: &'a [RuleAutomaton]) -> Self {
        Self { root: Node::new(automata), size: 0 }
    }

    /// Replaces `targets` by the states that a pair of `class` leads to: one at most, or if the
    /// pair has variants, one for each variant that its rule allows here.
    pub fn successors(&mut self, state: State, class: Class, targets: &mut Vec<State>) {
        targets.clear();
        if self.root.has_variants_of(class) {
            self.root.step_variants(state, class, targets, &mut self.size);
        } else {
            let target = self.root.step(state, class, &mut self.size);
            targets.extend((target != DEAD).then_some(target));
        }
    }

    pub fn accepts(&self, state: State) -> bool {
        self.root.accepts(state)
    }

    /// How many steps have been remembered.
    pub fn size(&self) -> usize {
        self.size
    }
}

enum Node<'a> {
    /// With no rules, everything is allowed.
    Empty,
    Leaf(&'a Dfa, Option<Class>),
    Fork(Box<Fork<'a>>),
}

struct Fork<'a> {
    children: [Node<'a>; 2],
    columns: Columns,
    /// The sorted classes that some leaf below has a variant of.
    varied: Vec<Class>,
    states: Vec<([State; 2], bool)>,
    numbers: HashMap<[State; 2], State>,
    steps: HashMap<(State, u32), State>,
    variant_steps: HashMap<(State, Class), Box<[State]>>,
}

impl<'a> Node<'a> {
    fn new(automata: &'a [RuleAutomaton]) -> Self {
        let (left, right) = automata.split_at(automata.len() / 2);
        let children = match automata {
            [] => return Self::Empty,
            [only] => return Self::Leaf(&only.dfa, only.variant_of),
            _ => [Self::new(left), Self::new(right)],
        };
        let [Some(left), Some(right)] = children.each_ref().map(Self::columns) else {
            unreachable!("neither half is empty")
        };
        let mut varied: Vec<Class> = automata.iter().filter_map(|one| one.variant_of).collect();
        varied.sort_unstable();
        varied.dedup();
        let mut fork = Fork {
            columns: left.refine(right),
            children,
            varied,
            states: Vec::new(),
            numbers: HashMap::default(),
            steps: HashMap::default(),
            variant_steps: HashMap::default(),
        };
        fork.number([START; 2]);
        Self::Fork(Box::new(fork))
    }

    fn columns(&self) -> Option<&Columns> {
        match self {
            Self::Empty => None,
            Self::Leaf(dfa, _) => Some(dfa.columns()),
            Self::Fork(fork) => Some(&fork.columns),
        }
    }

    fn accepts(&self, state: State) -> bool {
        match self {
            Self::Empty => true,
            Self::Leaf(dfa, _) => dfa.accepts(state),
            Self::Fork(fork) => fork.states[state as usize].1,
        }
    }

    fn has_variants_of(&self, class: Class) -> bool {
        match self {
            Self::Empty => false,
            Self::Leaf(_, variant_of) => *variant_of == Some(class),
            Self::Fork(fork) => fork.varied.binary_search(&class).is_ok(),
        }
    }

    /// The step on a pair that is not the variant of any leaf below.
    fn step(&mut self, state: State, class: Class, size: &mut usize) -> State {
        let fork = match self {
            Self::Empty => return START,
            Self::Leaf(dfa, _) => return dfa.step(state, class),
            Self::Fork(fork) => fork,
        };
        let key = (state, fork.columns.of(class) as u32);
        if let Some(&target) = fork.steps.get(&key) {
            return target;
        }
        let [left, right] = fork.states[state as usize].0;
        let target = match fork.children[0].step(left, class, size) {
            DEAD => DEAD,
            left => match fork.children[1].step(right, class, size) {
                DEAD => DEAD,
                right => fork.number([left, right]),
            },
        };
        fork.steps.insert(key, target);
        *size += 1;
        target
    }

    /// Adds the steps on each variant of `class` that belongs to a leaf below.
    fn step_variants(
        &mut self,
        state: State,
        class: Class,
        all: &mut Vec<State>,
        size: &mut usize,
    ) {
        if !self.has_variants_of(class) {
            return;
        }
        let fork = match self {
            Self::Empty => return,
            Self::Leaf(dfa, _) => {
                return all.extend(Some(dfa.step(state, MARKER)).filter(|&target| target != DEAD));
            }
            Self::Fork(fork) => fork,
        };
        if let Some(targets) = fork.variant_steps.get(&(state, class)) {
            return all.extend_from_slice(targets);
        }
        let sources = fork.states[state as usize].0;
        let mut targets = Vec::new();
        for (owner, other) in [(0, 1), (1, 0)] {
            let mut pair = [DEAD; 2];
            pair[other] = fork.children[other].step(sources[other], class, size);
            if pair[other] != DEAD {
                let first = targets.len();
                fork.children[owner].step_variants(sources[owner], class, &mut targets, size);
                for target in &mut targets[first..] {
                    pair[owner] = *target;
                    *target = fork.number(pair);
                }
            }
        }
        targets.sort_unstable();
        targets.dedup();
        all.extend_from_slice(&targets);
        *size += 1 + targets.len();
        fork.variant_steps.insert((state, class), targets.into());
    }
}

impl Fork<'_> {
    fn number(&mut self, pair: [State; 2]) -> State {
        *self.numbers.entry(pair).or_insert_with(|| {
            let accepts = self.children[0].accepts(pair[0]) && self.children[1].accepts(pair[1]);
            self.states.push((pair, accepts));
            self.states.len() as State - 1
        })
    }
}
