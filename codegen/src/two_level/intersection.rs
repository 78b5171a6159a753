//! The intersection of all rules, built only as far as a lexicon leads into it.
//!
//! The automata are the leaves of a balanced tree. A state of a fork is a pair of its children's
//! states, and each fork remembers the steps that it has taken. A new step at the root thus costs
//! a few look-ups, not one for each rule, since most forks below have seen their part of it.
//!
//! A pair with variants is the variant of one leaf, in either child. All variants are mapped back
//! to the same label, so a fork keeps both choices in one state, which is then a set of pairs.

use foldhash::HashMap;

use super::compile::RuleAutomaton;
use super::dfa::{Class, Columns, DEAD, Dfa, MARKER, START, State};
use crate::fst::ListTable;

pub(super) struct Intersection<'a> {
    /// With no rules, everything is allowed.
    root: Option<Node<'a>>,
    leaf_count: usize,
    size: usize,
}

impl<'a> Intersection<'a> {
    pub fn new(automata: &'a [RuleAutomaton]) -> Self {
        Self {
            root: (!automata.is_empty()).then(|| Node::new(automata)),
            leaf_count: automata.len(),
            size: 0,
        }
    }

    /// The state after a pair of `class`, or after any of its variants, if the rules allow one.
    pub fn step(&mut self, state: State, class: Class) -> Option<State> {
        let Some(root) = &mut self.root else { return Some(START) };
        let input =
            if root.has_variants_of(class) { Input::Variant(class) } else { Input::Plain(class) };
        Some(root.step(state, input, &mut self.size)).filter(|&target| target != DEAD)
    }

    pub fn accepts(&self, state: State) -> bool {
        self.root.as_ref().is_none_or(|root| root.accepts(state))
    }

    /// The state of one automaton, which must have no variant.
    pub fn state_of(&self, mut automaton: usize, mut state: State) -> State {
        let (mut node, mut leaves) = (self.root.as_ref(), self.leaf_count);
        while let Some(Node::Fork(fork)) = node {
            let side = usize::from(automaton >= leaves / 2);
            automaton -= side * (leaves / 2);
            leaves = (leaves + side) / 2;
            state = fork.states.get(state)[0][side];
            node = Some(&fork.children[side]);
        }
        state
    }

    /// How many pairs of states the forks hold.
    pub fn size(&self) -> usize {
        self.size
    }
}

#[derive(Clone, Copy)]
enum Input {
    /// A pair that is not the variant of any leaf below.
    Plain(Class),
    /// The variant of some leaf below.
    Variant(Class),
}

enum Node<'a> {
    Leaf(&'a Dfa, Option<Class>),
    Fork(Box<Fork<'a>>),
}

struct Fork<'a> {
    children: [Node<'a>; 2],
    columns: Columns,
    /// The sorted classes that some leaf below has a variant of.
    varied: Vec<Class>,
    states: ListTable<[State; 2]>,
    accepting: Vec<bool>,
    /// By state and column; the variants of each class have a column after the others.
    steps: HashMap<(State, u32), State>,
    scratch: Vec<[State; 2]>,
}

impl<'a> Node<'a> {
    fn new(automata: &'a [RuleAutomaton]) -> Self {
        if let [only] = automata {
            return Self::Leaf(&only.dfa, only.variant_of);
        }
        let (left, right) = automata.split_at(automata.len() / 2);
        let children = [Self::new(left), Self::new(right)];
        let mut varied: Vec<Class> = automata.iter().filter_map(|one| one.variant_of).collect();
        varied.sort_unstable();
        varied.dedup();
        let mut fork = Fork {
            columns: children[0].columns().refine(children[1].columns()),
            children,
            varied,
            states: ListTable::default(),
            accepting: Vec::new(),
            steps: HashMap::default(),
            scratch: vec![[START; 2]],
        };
        fork.number_scratch();
        Self::Fork(Box::new(fork))
    }

    fn columns(&self) -> &Columns {
        match self {
            Self::Leaf(dfa, _) => dfa.columns(),
            Self::Fork(fork) => &fork.columns,
        }
    }

    fn accepts(&self, state: State) -> bool {
        match self {
            Self::Leaf(dfa, _) => dfa.accepts(state),
            Self::Fork(fork) => fork.accepting[state as usize],
        }
    }

    fn has_variants_of(&self, class: Class) -> bool {
        match self {
            Self::Leaf(_, variant_of) => *variant_of == Some(class),
            Self::Fork(fork) => fork.varied.binary_search(&class).is_ok(),
        }
    }

    fn step(&mut self, state: State, input: Input, size: &mut usize) -> State {
        match (input, self) {
            (Input::Variant(class), node) if !node.has_variants_of(class) => DEAD,
            (Input::Variant(_), Self::Leaf(dfa, _)) => dfa.step(state, MARKER),
            (Input::Plain(class), Self::Leaf(dfa, _)) => dfa.step(state, class),
            (_, Self::Fork(fork)) => fork.step(state, input, size),
        }
    }
}

impl Fork<'_> {
    fn step(&mut self, state: State, input: Input, size: &mut usize) -> State {
        let (column, shares): (usize, &[[Input; 2]]) = match input {
            Input::Plain(class) => (self.columns.of(class), &[[input; 2]]),
            Input::Variant(class) => (
                self.columns.count() + class as usize,
                &[[input, Input::Plain(class)], [Input::Plain(class), input]],
            ),
        };
        if let Some(&target) = self.steps.get(&(state, column as u32)) {
            return target;
        }
        self.scratch.clear();
        for sources in self.states.get(state) {
            for inputs in shares {
                let mut step =
                    |side: usize| self.children[side].step(sources[side], inputs[side], size);
                let left = step(0);
                let right = if left == DEAD { DEAD } else { step(1) };
                self.scratch.extend((right != DEAD).then_some([left, right]));
            }
        }
        let held = self.states.item_count();
        let target = if self.scratch.is_empty() { DEAD } else { self.number_scratch() };
        *size += self.states.item_count() - held;
        self.steps.insert((state, column as u32), target);
        target
    }

    /// The state for the pairs in the scratch space.
    fn number_scratch(&mut self) -> State {
        self.scratch.sort_unstable();
        self.scratch.dedup();
        let (state, is_new) = self.states.intern(&self.scratch);
        if is_new {
            let [left, right] = &self.children;
            self.accepting
                .push(self.scratch.iter().any(|&[a, b]| left.accepts(a) && right.accepts(b)));
        }
        state
    }
}
