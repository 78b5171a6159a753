//! Transducers at about a byte and a half an arc, as formats from 2 on keep them.
//!
//! An arc's target comes first. It is mostly the first state that no arc has entered yet, or else
//! it tells the label, which is mostly that of the last arc to enter it.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::range_coder::Coder;
use crate::fst::{Arc, Fst, FstBuilder, Pair, StateId, Weight};

/// No state takes less than this part of a byte, which bounds what a false count can allocate.
const MOST_STATES_PER_BYTE: usize = 1000;

/// What is being coded. Its context is this, and maybe a number that predicts it.
#[derive(Clone, Copy)]
enum Field {
    States,
    IsFinal,
    Kind,
    Target,
    IsUsualLabel,
    FirstLabel,
    LaterLabel,
    IsWeighted,
    Weight,
}

impl Field {
    fn after(self, predictor: u32) -> u32 {
        predictor << 4 | (self as u32 + 1)
    }
}

/// What comes next in a state: no more arcs, or one with a target of some kind.
const NO_ARC: u32 = 0;
const FRESH_TARGET: u32 = 1;
const SAME_TARGET: u32 = 2;
const OTHER_TARGET: u32 = 3;

/// The labels of all the transducers, the most frequent first.
pub(super) fn labels_of(fsts: &[&Fst]) -> Vec<Pair> {
    let mut counts = HashMap::<Pair, usize>::default();
    let arcs = fsts.iter().flat_map(|fst| fst.all_arcs());
    arcs.for_each(|arc| *counts.entry(arc.pair).or_default() += 1);
    let mut labels = Vec::from_iter(counts);
    labels.sort_unstable_by_key(|&(pair, count)| (Reverse(count), pair));
    labels.into_iter().map(|(pair, _)| pair).collect()
}

pub(super) fn write(fsts: &[&Fst], labels: &[Pair]) -> Vec<u8> {
    let numbers: HashMap<Pair, u32> = labels.iter().copied().zip(0..).collect();
    let mut coder = Coder::writer();
    for fst in fsts {
        let count = coder.number(Field::States.after(0), fst.state_count() as u64);
        let mut model = Model::new(&mut coder, count as usize);
        for state in fst.states() {
            model.begin_state(state, fst.final_weight(state));
            for &Arc { pair, weight, target } in fst.arcs(state) {
                model.arc(Some((numbers[&pair], weight, target)));
            }
            model.arc(None);
        }
    }
    coder.finish()
}

/// Reads transducers in the order that they were written.
pub(super) struct Reader<'a> {
    coder: Coder<'a>,
    labels: Vec<Pair>,
    states_left: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], labels: Vec<Pair>) -> Self {
        Self {
            coder: Coder::reader(bytes),
            labels,
            states_left: bytes.len() * MOST_STATES_PER_BYTE,
        }
    }

    pub fn next(&mut self) -> Option<Fst> {
        let count = u32::try_from(self.coder.number(Field::States.after(0), 0)).ok()?;
        self.states_left = self.states_left.checked_sub(count as usize).filter(|_| count > 0)?;
        let mut builder = FstBuilder::with_states(count as usize);
        let mut model = Model::new(&mut self.coder, count as usize);
        for state in (0..count).map(StateId) {
            if let Some(weight) = model.begin_state(state, None) {
                builder.set_final(state, weight);
            }
            while let Some((label, weight, target)) = model.arc(None) {
                let is_sound = target.0 < count && !model.coder.has_run_out();
                let pair = self.labels.get(label as usize).filter(|_| is_sound)?;
                builder.add_arc(state, *pair, weight, target);
            }
        }
        (!self.coder.has_run_out()).then(|| builder.finish())
    }
}

/// Predicts one transducer. Each method takes what is to be written, and gives what was read.
struct Model<'c, 'a> {
    coder: &'c mut Coder<'a>,
    /// The label of the last arc to enter each state.
    entered_by: Vec<u32>,
    /// One more than the highest state so far.
    fresh: u32,
    /// Of the state's previous arc. Before the first, the label is the one that entered the state.
    kind: u32,
    label: u32,
    target: u32,
    is_final: bool,
}

impl<'c, 'a> Model<'c, 'a> {
    fn new(coder: &'c mut Coder<'a>, state_count: usize) -> Self {
        let entered_by = vec![0; state_count];
        Self { coder, entered_by, fresh: 1, kind: NO_ARC, label: 0, target: 0, is_final: false }
    }

    fn begin_state(&mut self, state: StateId, final_weight: Option<Weight>) -> Option<Weight> {
        (self.kind, self.label) = (NO_ARC, self.entered_by[state.index()]);
        self.is_final = self.coder.bit(Field::IsFinal.after(0), final_weight.is_some());
        self.is_final.then(|| self.weight(final_weight.unwrap_or(Weight::ZERO)))
    }

    fn weight(&mut self, weight: Weight) -> Weight {
        if !self.coder.bit(Field::IsWeighted.after(0), weight != Weight::ZERO) {
            return Weight::ZERO;
        }
        let number =
            self.coder.number(Field::Weight.after(0), zigzag(weight.millionths()).wrapping_sub(1));
        Weight::from_millionths(from_zigzag(number + 1))
    }

    /// An arc's label, weight and target, or `None` after the state's last.
    #[inline]
    fn arc(&mut self, arc: Option<(u32, Weight, StateId)>) -> Option<(u32, Weight, StateId)> {
        let (label, weight, StateId(target)) = arc.unwrap_or((0, Weight::ZERO, StateId::START));
        let kind = match arc {
            None => NO_ARC,
            _ if target == self.fresh => FRESH_TARGET,
            _ if target == self.target => SAME_TARGET,
            _ => OTHER_TARGET,
        };
        let situation = self.label.min(63) << 3 | self.kind << 1 | u32::from(self.is_final);
        let kind = self.coder.nibble(Field::Kind.after(situation), 2, kind);
        let target = match kind {
            NO_ARC => return None,
            FRESH_TARGET => self.fresh,
            SAME_TARGET => self.target,
            _ => self.coder.number(Field::Target.after(0), target.into()) as u32,
        };
        let usual = self.entered_by.get(target as usize).filter(|_| kind != FRESH_TARGET);
        let field = if self.kind == NO_ARC { Field::FirstLabel } else { Field::LaterLabel };
        self.label = match usual {
            Some(&usual)
                if self
                    .coder
                    .bit(Field::IsUsualLabel.after(usual.min(63) << 2 | kind), label == usual) =>
            {
                usual
            }
            _ => self.coder.number(field.after(self.label.min(1023)), label.into()) as u32,
        };
        if let Some(entered_by) = self.entered_by.get_mut(target as usize) {
            *entered_by = self.label;
        }
        (self.kind, self.target) = (kind, target);
        self.fresh = self.fresh.max(target.saturating_add(1));
        Some((self.label, self.weight(weight), StateId(target)))
    }
}

fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

pub(super) fn from_zigzag(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}
