//! Reads again the tokens of a batch that lacked a transition.
//!
//! A new transition begins with a chain of cache misses: the cell, its state, the set, and its arcs.
//! So the tokens take each of those steps together, and their misses overlap.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::{Cursor, Lazy};
use crate::forward::Tables;
use crate::hint::prefetch;
use crate::image::layout::END_CLASS;
use crate::lattice::{MARGIN, Trail};

/// A token takes so many steps in its turn. Along a chain, their cells share a line of the cache.
const STRIDE: usize = 3;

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

    /// That of the next byte, or of the end.
    #[inline(always)]
    fn class(self, lazy: &Lazy, trail: &Trail) -> u16 {
        let own = lazy.class_of(Some(&trail.bytes[MARGIN + usize::from(self.position)]));
        select_unpredictable(self.position == self.end, END_CLASS, own)
    }

    /// Takes a transition, and says whether the token goes on.
    #[inline(always)]
    fn take(&mut self, class: u16, (base, emits): (u32, u32), trail: &mut Trail) -> bool {
        self.cursor = Cursor { base, from: (self.cursor.base, class) };
        self.position += 1;
        let position = usize::from(self.position);
        (trail.emitted[position], trail.marks[MARGIN + position]) = (emits, emits as u8);
        self.position <= self.end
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
        let mut stuck = std::mem::take(&mut self.stuck);
        let begun = |token: &Range<u16>| Reading { cursor, position: token.start, end: token.end };
        stuck.moving.extend(tokens.iter().filter(|token| trail.after(token) == 0).map(begun));
        // The lanes have just brought the cells up to there into the cache.
        let mut most_steps = usize::MAX;
        while !stuck.moving.is_empty() {
            while !stuck.moving.is_empty() {
                self.move_on(tables, &mut stuck, std::mem::replace(&mut most_steps, STRIDE), trail);
            }
            let states =
                || stuck.halted.iter().map(|reading| self.table.owner(reading.cursor.base));
            states().for_each(|state| self.subsets.prefetch_set(state));
            states().for_each(|state| self.subsets.prefetch_arcs(tables, state));
            for mut reading in stuck.halted.drain(..) {
                if self.extend(tables, &mut reading, trail)? {
                    stuck.moving.push(reading);
                }
            }
            (!self.is_full(tables)).then_some(())?;
        }
        self.stuck = stuck;
        Some(())
    }

    /// Takes each moving token over some known transitions.
    #[inline(never)]
    fn move_on(
        &self,
        tables: &Tables<'_>,
        stuck: &mut Stuck,
        most_steps: usize,
        trail: &mut Trail,
    ) {
        let (tables, mut kept) = (self.as_tables(tables), 0);
        'tokens: for index in 0..stuck.moving.len() {
            let mut reading = stuck.moving[index];
            for _ in 0..most_steps {
                let class = reading.class(self, trail);
                let Some(known) = tables.cell(reading.cursor.base, class) else {
                    self.table.prefetch_owner(reading.cursor.base);
                    stuck.halted.push(reading);
                    continue 'tokens;
                };
                if !reading.take(class, known, trail) {
                    continue 'tokens;
                }
            }
            let class = reading.class(self, trail);
            prefetch(tables.cells, reading.cursor.base as usize + usize::from(class));
            (stuck.moving[kept], kept) = (reading, kept + 1);
        }
        stuck.moving.truncate(kept);
    }

    /// Adds transitions for as long as they lead to new states, which thus lie side by side. Says
    /// whether the token goes on.
    #[inline(always)]
    fn extend(
        &mut self,
        tables: &Tables<'_>,
        reading: &mut Reading,
        trail: &mut Trail,
    ) -> Option<bool> {
        loop {
            let (class, states) = (reading.class(self, trail), self.subsets.state_limit());
            let rest = reading.rest(trail);
            let added = self.add(tables, &mut reading.cursor, rest)?;
            if !reading.take(class, added, trail) {
                return Some(false);
            } else if self.subsets.state_limit() == states {
                let class = reading.class(self, trail);
                prefetch(&self.table.cells, reading.cursor.base as usize + usize::from(class));
                return Some(true);
            }
        }
    }
}
