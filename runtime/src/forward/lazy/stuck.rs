//! Reads again the tokens of a batch that lacked a transition.
//!
//! A new transition begins with a chain of cache misses: the cell, its state, the set, and its arcs.
//! So the tokens take each of those steps together, and their misses overlap.

use std::ops::Range;

use super::{Cursor, Lazy, class_of};
use crate::forward::Tables;
use crate::hint::prefetch;
use crate::image::layout::block_of;
use crate::lattice::{MARGIN, Trail};

#[derive(Clone, Copy)]
struct Reading {
    cursor: Cursor,
    /// In the trail.
    position: u16,
    end: u16,
}

impl Reading {
    #[inline(always)]
    fn rest(self, trail: &Trail) -> &[u8] {
        &trail.bytes[MARGIN + usize::from(self.position)..MARGIN + usize::from(self.end)]
    }
}

#[derive(Default)]
pub(super) struct Stuck {
    moving: Vec<Reading>,
    /// Those that lack their next transition.
    halted: Vec<Reading>,
}

impl Lazy {
    /// Completes the trail of the tokens that have emitted nothing at their end. It gives up when the
    /// machine is full or the allowance of one token is spent; the rest are then read alone.
    #[inline(never)]
    pub fn complete(
        &mut self,
        tables: &Tables<'_>,
        cursor: Cursor,
        tokens: &[Range<u16>],
        trail: &mut Trail,
    ) -> Option<()> {
        let Stuck { mut moving, mut halted } = std::mem::take(&mut self.stuck);
        let stuck = tokens.iter().filter(|token| trail.emitted[usize::from(token.end) + 1] == 0);
        moving.extend(stuck.map(|token| Reading { cursor, position: token.start, end: token.end }));
        while !moving.is_empty() {
            while !moving.is_empty() {
                moving.retain_mut(|reading| {
                    let class = class_of(tables, reading.rest(trail).first());
                    let Some(known) = self.table.get(reading.cursor.base, class) else {
                        self.table.prefetch_owner(reading.cursor.base);
                        halted.push(*reading);
                        return false;
                    };
                    self.advance(tables, reading, (class, known), trail)
                });
            }
            let states = || halted.iter().map(|reading| self.table.owner(reading.cursor.base));
            states().for_each(|state| self.subsets.prefetch_set(state));
            states().for_each(|state| self.subsets.prefetch_arcs(tables, state));
            for mut reading in halted.drain(..) {
                if self.extend(tables, &mut reading, trail)? {
                    moving.push(reading);
                }
            }
            (!self.is_full(tables)).then_some(())?;
        }
        self.stuck = Stuck { moving, halted };
        Some(())
    }

    /// Adds transitions for as long as they lead to new states, which thus lie side by side. Says
    /// whether the token goes on.
    #[inline(always)]
    fn extend(&mut self, tables: &Tables<'_>, reading: &mut Reading, trail: &mut Trail) -> Option<bool> {
        loop {
            let (rest, states) = (reading.rest(trail), self.subsets.state_limit());
            let taken = (class_of(tables, rest.first()), self.add(tables, &mut reading.cursor, rest)?);
            let goes_on = self.advance(tables, reading, taken, trail);
            if !goes_on || self.subsets.state_limit() == states {
                return Some(goes_on);
            }
        }
    }

    /// Takes a transition, and says whether the token goes on.
    #[inline(always)]
    fn advance(
        &self,
        tables: &Tables<'_>,
        reading: &mut Reading,
        (class, (base, emits)): (u16, (u32, u32)),
        trail: &mut Trail,
    ) -> bool {
        reading.cursor = Cursor { base, from: (reading.cursor.base, class) };
        reading.position += 1;
        let position = usize::from(reading.position);
        (trail.emitted[position], trail.marks[MARGIN + position]) = (emits, emits as u8);
        let next = class_of(tables, Some(&trail.bytes[MARGIN + position]));
        prefetch(&self.table.cells, base as usize);
        prefetch(&self.table.cells, base as usize + usize::from(next));
        prefetch(self.output().0, block_of(emits) as usize);
        reading.position <= reading.end
    }
}
