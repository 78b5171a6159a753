//! Cuts a machine into trees, each of which can be one nest of `match`es.
//!
//! Rust has no `goto`, so a state that several arms lead to is the *root* of a tree of its own.
//! Any other state is written inside the arm that leads to it.

use std::ops::RangeInclusive;

use foldhash::HashMap;
use oblik_runtime::internal::code::{END_MARK, MOST_ACTIONS, MOST_READ};

use crate::machine::{Dfst, END};

/// A tree of up to this many arms is repeated wherever it is reached.
const SMALL: usize = 24;
/// rustc's time grows faster than a function does, so a larger tree keeps only its light branches.
const HEAVY: usize = 600;
const LIGHT: usize = 14;
const _: () = assert!(HEAVY < MOST_ACTIONS && (END as usize + 1) * (LIGHT + 1) < MOST_ACTIONS);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Bytes(Vec<RangeInclusive<u8>>),
    /// The byte that also marks the end, where it is part of the token.
    Mark,
    End,
}

impl Pattern {
    /// The one byte that matches, unless there are several or it needs a guard.
    pub fn only_byte(&self) -> Option<u8> {
        match self {
            Self::Bytes(ranges) => match &ranges[..] {
                [range] if range.len() == 1 => Some(*range.start()),
                _ => None,
            },
            Self::Mark => None,
            Self::End => Some(END_MARK),
        }
    }
}

/// The inputs of a state that share a target and an emission.
pub(super) struct Arm {
    pattern: Pattern,
    pub target: u32,
    pub emits: u32,
}

/// In the order of their first inputs.
pub(super) fn arms(dfst: &Dfst, state: u32) -> Vec<Arm> {
    let mut arms: Vec<Arm> = Vec::new();
    for transition in dfst.transitions(state) {
        let (target, emits) = (transition.target, transition.emits);
        let alike = arms.iter_mut().find_map(|arm| match &mut arm.pattern {
            Pattern::Bytes(ranges) if (arm.target, arm.emits) == (target, emits) => Some(ranges),
            _ => None,
        });
        let pattern = match (u8::try_from(transition.input), alike) {
            (Err(_), _) => Pattern::End,
            (Ok(END_MARK), _) => Pattern::Mark,
            (Ok(byte), None) => Pattern::Bytes(vec![byte..=byte]),
            (Ok(byte), Some(ranges)) => {
                let adjacent = ranges.pop_if(|last| *last.end() + 1 == byte);
                ranges.push(adjacent.map_or(byte, |last| *last.start())..=byte);
                continue;
            }
        };
        arms.push(Arm { pattern, target, emits });
    }
    arms
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Branch {
    /// On to this state, which is a root, or 0 after the end.
    Root(u32),
    /// On to a state of this shape, in the same tree.
    Inner(usize),
}

/// The arms of a state and of the tree below it, without what they emit. Stems that take the same
/// endings have one shape, and so can share their code.
pub(super) type Shape = Vec<(Pattern, Branch)>;

pub(super) struct Trees {
    pub is_root: Vec<bool>,
    /// For each state.
    pub shape_of: Vec<usize>,
    /// Each comes after those inside it.
    pub shapes: Vec<Shape>,
}

impl Trees {
    /// Takes time in proportion to the transitions.
    pub fn new(dfst: &Dfst, starts: &[u32]) -> Self {
        let count = dfst.state_count();
        let (mut is_root, mut entrances) = (vec![false; count], vec![0u32; count]);
        starts.iter().chain([&0]).for_each(|&state| is_root[state as usize] = true);
        for arm in (0..count as u32).flat_map(|state| arms(dfst, state)) {
            entrances[arm.target as usize] += 1;
        }
        let (mut sizes, mut heights) = (vec![0; count], vec![0; count]);
        let (mut shape_of, mut numbers) = (vec![0; count], HashMap::<Shape, usize>::default());
        for state in targets_first(dfst, &mut is_root) {
            let arms = arms(dfst, state);
            let (state, targets) = (state as usize, arms.iter().map(|arm| arm.target as usize));
            let inner =
                |is_root: &[bool]| Vec::from_iter(targets.clone().filter(|&to| !is_root[to]));
            let size_with = |inner: &[usize], sizes: &[usize]| {
                arms.len() + inner.iter().map(|&target| sizes[target]).sum::<usize>()
            };
            let candidates = inner(&is_root);
            let is_heavy = size_with(&candidates, &sizes) > HEAVY;
            for target in candidates {
                is_root[target] = heights[target] == MOST_READ || is_heavy && sizes[target] > LIGHT;
            }
            let kept = inner(&is_root);
            sizes[state] = size_with(&kept, &sizes);
            heights[state] = 1 + kept.iter().map(|&target| heights[target]).max().unwrap_or(0);
            is_root[state] |= entrances[state] > 1 && sizes[state] > SMALL;
            let branch = |Arm { pattern, target, .. }| match is_root[target as usize] {
                true => (pattern, Branch::Root(target)),
                false => (pattern, Branch::Inner(shape_of[target as usize])),
            };
            let (shape, next) = (arms.into_iter().map(branch).collect(), numbers.len());
            shape_of[state] = *numbers.entry(shape).or_insert(next);
        }
        let mut shapes = vec![Shape::new(); numbers.len()];
        numbers.into_iter().for_each(|(shape, number)| shapes[number] = shape);
        Self { is_root, shape_of, shapes }
    }
}

/// The states, each after its targets, but for the targets that close a cycle. Those become roots.
fn targets_first(dfst: &Dfst, is_root: &mut [bool]) -> Vec<u32> {
    let (mut is_seen, mut is_open) = (vec![false; is_root.len()], vec![false; is_root.len()]);
    let mut order = Vec::new();
    let mut pending = Vec::from_iter((1..is_root.len() as u32).rev().map(|state| (state, false)));
    while let Some((state, is_leaving)) = pending.pop() {
        let index = state as usize;
        if is_leaving {
            is_open[index] = false;
            order.push(state);
        } else if std::mem::replace(&mut is_seen[index], true) {
            is_root[index] |= is_open[index];
        } else {
            is_open[index] = true;
            pending.push((state, true));
            let onward = dfst.transitions(state).iter().filter(|next| next.target != 0);
            pending.extend(onward.rev().map(|next| (next.target, false)));
        }
    }
    order
}
