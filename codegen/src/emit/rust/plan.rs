//! Decides which shapes become functions, and numbers the labels that code can jump to.

use super::trees::{Branch, Shape, Trees};
use crate::machine::Dfst;

/// A shape gets a function once its further copies would take more arms than this.
const MOST_REPEATED: usize = 12;

/// What is known of a shape.
#[derive(Clone, Default)]
pub(super) struct Layout {
    /// It has a single way on, up to where the function is left.
    pub is_chain: bool,
    /// The label of its function, if arms jump to that and do not hold a copy.
    shared_label: Option<u32>,
    /// The arms that a copy takes.
    arms: usize,
    /// How many action numbers it takes, with those of the shared shapes below it.
    actions: usize,
}

/// What an arm does.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Reads on, in a copy of this shape.
    Nest(usize),
    /// Leaves the function for this label, which is 0 after the end.
    Jump(u32),
}

pub(super) struct Label {
    pub shape: usize,
    /// A state that it stands for.
    pub state: u32,
    /// Otherwise it stands for many states, and its actions count on from the one that led to it.
    pub is_root: bool,
}

pub(super) struct Plan {
    pub trees: Trees,
    pub layouts: Vec<Layout>,
    /// From label 1 on. Those of one shape are neighbours.
    pub labels: Vec<Label>,
    /// For each state, its label if it is a root.
    pub root_labels: Vec<u32>,
}

fn is_single(shape: &Shape) -> bool {
    matches!(&shape[..], [(pattern, _)] if pattern.only_byte().is_some())
}

impl Plan {
    pub fn new(dfst: &Dfst, starts: &[u32]) -> Self {
        let trees = Trees::new(dfst, starts);
        let (layouts, root_labels) = (Vec::new(), vec![0; dfst.state_count()]);
        let mut plan = Self { trees, layouts, labels: Vec::new(), root_labels };
        plan.lay_out();
        plan.number_labels();
        plan
    }

    fn lay_out(&mut self) {
        let count = self.trees.shapes.len();
        let (mut has_root, mut uses) = (vec![false; count], vec![[0; 2]; count]);
        for state in (1..self.root_labels.len()).filter(|&state| self.trees.is_root[state]) {
            has_root[self.trees.shape_of[state]] = true;
        }
        for shape in &self.trees.shapes {
            for (_, branch) in shape {
                if let Branch::Inner(inner) = *branch {
                    uses[inner][usize::from(is_single(shape))] += 1;
                }
            }
        }
        for (number, shape) in self.trees.shapes.iter().enumerate() {
            let mut layout = Layout { is_chain: is_single(shape), arms: 1, ..Layout::default() };
            for &(_, branch) in shape {
                layout.arms += 1;
                layout.actions += self.actions_of(number, branch);
                if let Step::Nest(inner) = self.step(number, branch) {
                    layout.is_chain &= self.layouts[inner].is_chain;
                    layout.arms += if layout.is_chain { 0 } else { self.layouts[inner].arms };
                }
            }
            let [after_choices, after_singles] = uses[number];
            let used: usize = after_choices + if layout.is_chain { 0 } else { after_singles };
            let further = (used + usize::from(has_root[number])).saturating_sub(1);
            layout.shared_label = (further * layout.arms > MOST_REPEATED).then_some(0);
            self.layouts.push(layout);
        }
    }

    /// States are numbered depth first, and their order keeps the code of one word together.
    fn number_labels(&mut self) {
        let mut first_states = vec![0; self.layouts.len()];
        for (state, &shape) in (0..).zip(&self.trees.shape_of).skip(1) {
            if first_states[shape] == 0 {
                first_states[shape] = state;
                if self.layouts[shape].shared_label.is_some() {
                    self.labels.push(Label { shape, state, is_root: false });
                }
            }
            if self.trees.is_root[state as usize] {
                self.labels.push(Label { shape, state, is_root: true });
            }
        }
        self.labels.sort_by_key(|label| first_states[label.shape]);
        for (label, number) in self.labels.iter().zip(1..) {
            match label.is_root {
                true => self.root_labels[label.state as usize] = number,
                false => self.layouts[label.shape].shared_label = Some(number),
            }
        }
    }

    /// What the arm of `shape` that has `branch` does.
    pub fn step(&self, shape: usize, branch: Branch) -> Step {
        match branch {
            Branch::Root(state) => Step::Jump(self.root_labels[state as usize]),
            // A chain costs no more for being longer.
            Branch::Inner(inner)
                if self.layouts[inner].is_chain && is_single(&self.trees.shapes[shape]) =>
            {
                Step::Nest(inner)
            }
            Branch::Inner(inner) => {
                self.layouts[inner].shared_label.map_or(Step::Nest(inner), Step::Jump)
            }
        }
    }

    /// How many action numbers that arm takes: one for each jump in the tree below it.
    pub fn actions_of(&self, shape: usize, branch: Branch) -> usize {
        let is_jump = matches!(self.step(shape, branch), Step::Jump(_));
        match branch {
            Branch::Root(_) => 1,
            Branch::Inner(inner) => usize::from(is_jump) + self.layouts[inner].actions,
        }
    }

    /// The labels of each function.
    pub fn functions(&self) -> impl Iterator<Item = &[Label]> {
        self.labels.chunk_by(|left, right| left.shape == right.shape)
    }

    pub fn arm_count(&self) -> usize {
        self.functions().map(|labels| self.layouts[labels[0].shape].arms).sum()
    }
}
