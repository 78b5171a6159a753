//! Makes one link of several that write nothing, so that the assembler crosses them in one step.
//!
//! A hypothesis that has written nothing since an earlier position *waits*: it has no link, and the
//! state remembers where it came from. That splits some states, so growth has a bound.

use foldhash::HashMap;

use super::dfst::{Dfst, Transition, Way};
use super::emissions::{Effect, Emissions};
use super::nfa::END;
use crate::fst::ListTable;

/// Longer waits save few more steps, and double the machine for Kazakh.
const LONGEST_WAIT: u8 = 3;
/// A state with more transitions than this is never split.
const WIDEST_STATE: usize = 16;
/// The empty list of ways.
const NONE: u32 = 0;

impl Dfst {
    /// Changes nothing if the machine would more than triple.
    pub(super) fn join_silent_links(mut self, emissions: &mut Emissions) -> Self {
        let mut joined = Self::new(self.starts.clone());
        let mut lists = ListTable::<Way>::default();
        lists.intern(&[]);
        // A state is an old one and a list of the ways that wait in it. With none, it keeps its number.
        let mut states = Vec::from_iter((0..self.state_count() as u32).map(|state| (state, NONE)));
        let (mut numbers, mut rewritten) = (HashMap::default(), HashMap::default());
        let mut blocks = std::mem::take(&mut self.blocks);
        while let Some(&(state, list)) = states.get(joined.state_count()) {
            for &Transition { input, mut target, emits } in self.transitions(state) {
                let may_wait = input != END && self.transitions(target).len() <= WIDEST_STATE;
                let (emits, waiting) =
                    *rewritten.entry((emits, list, may_wait)).or_insert_with(|| {
                        let mut ways = blocks.get(emits).to_vec();
                        resume(lists.get(list), &mut ways, emissions);
                        let waiting =
                            if may_wait { hold_back(&mut ways, emissions) } else { Vec::new() };
                        (blocks.intern(&ways).0, lists.intern(&waiting).0)
                    });
                if waiting != NONE {
                    target = *numbers.entry((target, waiting)).or_insert_with_key(|&split| {
                        states.push(split);
                        states.len() as u32 - 1
                    });
                }
                joined.transitions.push(Transition { input, target, emits });
            }
            joined.finish_state();
            if joined.transitions.len() > 3 * self.transitions.len() + 10_000 {
                self.blocks = blocks;
                return self;
            }
        }
        joined.blocks = blocks;
        joined
    }
}

/// Makes the ways that continue a waiting hypothesis start where that did.
fn resume(waiting: &[Way], ways: &mut [Way], emissions: &mut Emissions) {
    for way in ways {
        if let Ok(index) = waiting.binary_search_by_key(&way.source, |held| held.target) {
            way.source = waiting[index].source;
            way.emission = emissions.join(waiting[index].emission, way.emission);
        }
    }
}

/// Takes out each silent way that is the only one to its hypothesis.
fn hold_back(ways: &mut Vec<Way>, emissions: &Emissions) -> Vec<Way> {
    let mut waiting = Vec::new();
    for group in ways.chunk_by_mut(|left, right| left.target == right.target) {
        let effect = emissions.effect(group[0].emission);
        if let [way] = group
            && effect == (Effect { reads: effect.reads.min(LONGEST_WAIT), ..Effect::NONE })
            && emissions.text(way.emission).is_empty()
        {
            waiting.push(*way);
            // It keeps the later hypotheses in their places, and is never followed.
            (way.source, way.emission) = (0, Emissions::SILENT);
        }
    }
    while ways.pop_if(|way| way.emission == Emissions::SILENT).is_some() {}
    waiting
}
