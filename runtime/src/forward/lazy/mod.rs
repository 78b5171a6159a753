//! A machine that is not stored deterministic is determinised as it reads.
//!
//! Text visits few of the sets of states that a grammar allows: 200,000 German compounds take
//! 105,000 transitions of a machine that has millions. Each is worked out when it is first needed,
//! with the very links that a stored machine would have, so the assembler knows no difference.

mod closures;
mod emissions;
mod flags;
mod format_1;
mod lists;
mod network;
mod subsets;

use subsets::{DEAD, Subsets};

use super::Tables;
use super::batch::{Batch, GROUP, LANE_SIZE, LANES, SEPARATOR};
use crate::hint::prefetch;
use crate::image::layout::{Link, block_of};
use crate::image::network::END;
use crate::lattice::{MARGIN, POSITIONS, Trail};

/// Past this many bytes, all that was worked out is forgotten before the next token.
const MOST_BYTES: usize = 64 << 20;
const FIRST_SLOTS: usize = 1 << 10;
/// A key is a state above this many bits of input.
const INPUT_BITS: u32 = 9;

/// A transition. States are shifted, as in keys, and an unused slot has key 0.
#[derive(Clone, Copy, Default)]
struct Slot {
    key: u32,
    target: u32,
    emits: u32,
}

/// Where a token starts.
#[derive(Clone, Copy)]
pub(super) struct Start {
    state: u32,
    /// See [`Lattice::opening`](crate::lattice::Lattice::opening).
    pub opening: u32,
}

/// Its methods give `None` if the file is damaged, or a token has too many hypotheses.
pub(super) struct Lazy {
    /// Open addressing, at most half full.
    slots: Vec<Slot>,
    count: usize,
    starts: Vec<(u32, Start)>,
    subsets: Subsets,
}

#[inline(always)]
fn home(key: u32, slots: &[Slot]) -> usize {
    (u64::from(key).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 36) as usize & (slots.len() - 1)
}

/// The slot that has the key, or else the one that is to have it.
#[inline(always)]
fn find(key: u32, slots: &[Slot]) -> usize {
    let mut index = home(key, slots);
    while slots[index].key != key && slots[index].key != 0 {
        index = (index + 1) & (slots.len() - 1);
    }
    index
}

impl Lazy {
    pub fn new() -> Box<Self> {
        let slots = vec![Slot::default(); FIRST_SLOTS];
        Box::new(Self { slots, count: 0, starts: Vec::new(), subsets: Subsets::new() })
    }

    pub fn is_full(&self) -> bool {
        size_of_val(&self.slots[..]) + self.subsets.size() > MOST_BYTES
    }

    /// The links and the emissions so far. They only grow.
    #[inline(always)]
    pub fn output(&self) -> (&[Link], &[u8]) {
        self.subsets.output()
    }

    /// Begins a token or a batch in a state of the stored machine.
    pub fn begin(&mut self, tables: &Tables<'_>, stored: u32) -> Option<Start> {
        self.subsets.renew_allowance();
        if let Some(&(_, start)) = self.starts.iter().find(|known| known.0 == stored) {
            return Some(start);
        }
        let (state, emits) = self.subsets.start(tables, stored)?;
        let start = Start { state: shifted(state)?, opening: block_of(emits) };
        self.starts.push((stored, start));
        Some(start)
    }

    #[inline(always)]
    fn step(&mut self, tables: &Tables<'_>, key: u32) -> Option<Slot> {
        let slot = self.slots[find(key, &self.slots)];
        if slot.key == key { Some(slot) } else { self.add(tables, key) }
    }

    #[cold]
    #[inline(never)]
    fn add(&mut self, tables: &Tables<'_>, key: u32) -> Option<Slot> {
        let input = (key % (1 << INPUT_BITS)) as u16;
        let (target, emits) = self.subsets.step(tables, key >> INPUT_BITS, input)?;
        let slot = Slot { key, target: shifted(target)?, emits };
        if 2 * self.count >= self.slots.len() {
            let larger = vec![Slot::default(); 4 * self.slots.len()];
            let old = std::mem::replace(&mut self.slots, larger);
            old.into_iter().filter(|slot| slot.key != 0).for_each(|slot| self.insert(slot));
        }
        self.insert(slot);
        self.count += 1;
        Some(slot)
    }

    fn insert(&mut self, slot: Slot) {
        let index = find(slot.key, &self.slots);
        self.slots[index] = slot;
    }

    /// Notes what is emitted at each position, and gives what the token's end emits, or 0.
    pub fn scan(
        &mut self,
        tables: &Tables<'_>,
        Start { mut state, .. }: Start,
        token: &[u8],
        emitted: &mut [u32],
        marks: &mut [u8],
    ) -> Option<u32> {
        let places = emitted[1..].iter_mut().zip(&mut marks[1..]);
        for (&byte, (emitted, mark)) in token.iter().zip(places) {
            let slot = self.step(tables, state | u32::from(byte))?;
            if slot.target == DEAD << INPUT_BITS {
                return Some(0);
            }
            (state, *emitted, *mark) = (slot.target, slot.emits, slot.emits as u8);
        }
        Some(self.step(tables, state | u32::from(END))?.emits)
    }

    /// Does for this machine what [`Lanes`](super::lanes::Lanes) does for a stored one.
    #[inline(never)]
    pub fn scan_lanes(
        &mut self,
        tables: &Tables<'_>,
        start: Start,
        batch: &Batch,
        trail: &mut Trail,
    ) -> Option<()> {
        let (mut inputs, mut restarts): ([u32; 256], _) =
            (std::array::from_fn(|byte| byte as u32), [0; 256]);
        (inputs[SEPARATOR as usize], restarts[SEPARATOR as usize]) = (END.into(), start.state);
        let input_at = |trail: &Trail, position| inputs[trail.bytes[MARGIN + position] as usize];
        let mut keys: [u32; LANES] =
            std::array::from_fn(|lane| start.state | input_at(trail, lane * LANE_SIZE));
        let groups = &mut keys.as_chunks_mut::<GROUP>().0[..batch.lane_count / GROUP];
        let mut slots = &self.slots[..];
        for step in 0..batch.longest_lane.min(LANE_SIZE - 1) {
            for (number, group) in groups.iter_mut().enumerate() {
                let first = (number * GROUP * LANE_SIZE + step) % (POSITIONS / 2);
                for (lane, key) in group.iter_mut().enumerate() {
                    let position = first + lane * LANE_SIZE;
                    let mut slot = slots[find(*key, slots)];
                    if slot.key != *key {
                        slot = self.add(tables, *key)?;
                        slots = &self.slots;
                    }
                    let restart = restarts[trail.bytes[MARGIN + position] as usize];
                    *key = slot.target | restart | input_at(trail, position + 1);
                    prefetch(slots, home(*key, slots));
                    trail.emitted[position + 1] = slot.emits;
                    trail.marks[MARGIN + position + 1] = slot.emits as u8;
                }
            }
        }
        Some(())
    }

    pub fn prefixes(
        &mut self,
        tables: &Tables<'_>,
        stored: u32,
        text: &[u8],
        accepted: &mut Vec<usize>,
    ) -> Option<usize> {
        let mut state = self.begin(tables, stored)?.state;
        for position in 0..=text.len() {
            if self.step(tables, state | u32::from(END))?.emits != 0 {
                accepted.push(position);
            }
            let Some(&byte) = text.get(position) else { break };
            state = self.step(tables, state | u32::from(byte))?.target;
            if state == DEAD << INPUT_BITS {
                return Some(position);
            }
        }
        Some(text.len())
    }
}

fn shifted(state: u32) -> Option<u32> {
    state.checked_mul(1 << INPUT_BITS)
}
