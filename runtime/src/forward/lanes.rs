//! The forward pass for several tokens side by side.
//!
//! One token's cache misses follow each other, but those of different tokens overlap.

use std::hint::select_unpredictable;

use super::{Step, Tables};
use crate::image::layout::{Cell, END_CLASS};

const LANES: usize = 32;
/// A token takes a lane if it has fewer bytes than this.
const DEPTH: usize = 48;

#[derive(Clone, Copy)]
struct Lane {
    token: [u8; DEPTH],
    length: u8,
    state: u32,
    copies_from: u32,
}

pub(super) struct Lanes {
    lanes: [Lane; LANES],
    /// A trail for each lane, with the step that ends its token. Any can be lent at full length.
    trails: [Step; LANES * (DEPTH + 1) + 256],
    start: u32,
    /// The lanes that have not been asked for.
    waiting: std::ops::Range<usize>,
}

impl Default for Lanes {
    fn default() -> Self {
        let lane = Lane { token: [0; DEPTH], length: 0, state: 0, copies_from: 0 };
        Self { lanes: [lane; _], trails: [Step::default(); _], start: 0, waiting: 0..0 }
    }
}

impl Lanes {
    /// The machine must be a deterministic one of the table style.
    pub fn scan<'t>(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        tokens: impl Iterator<Item = &'t [u8]>,
    ) {
        let (mut count, mut longest) = (0, 0);
        for (lane, token) in self.lanes.iter_mut().zip(tokens.filter(|token| token.len() < DEPTH)) {
            lane.token[..token.len()].copy_from_slice(token);
            (lane.length, lane.state, lane.copies_from) = (token.len() as u8, start, 0);
            (count, longest) = (count + 1, longest.max(token.len()));
        }
        (self.start, self.waiting) = (start, 0..count);
        self.step_all(tables, longest);
    }

    /// A token that is stuck stays in state 0, and emits nothing more.
    #[inline]
    fn step_all(&mut self, tables: &Tables<'_>, longest: usize) {
        let trails = self.trails.as_chunks_mut::<{ DEPTH + 1 }>().0;
        let mut touched = 0;
        for position in 0..DEPTH.min(longest + 1) {
            for (lane, trail) in self.lanes[self.waiting.clone()].iter_mut().zip(&mut *trails) {
                let class = tables.classes[lane.token[position] as usize];
                let class = select_unpredictable(position < lane.length as usize, class, END_CLASS);
                let cell = tables.cells.get(lane.state as usize + class as usize);
                let (next, emits) = cell.unwrap_or(&Cell::VACANT).values_or_zero(class);
                lane.state = next;
                lane.copies_from =
                    select_unpredictable(emits & 1 == 1, lane.copies_from, position as u32 + 1);
                trail[position + 1] = Step { block: emits >> 1, copies_from: lane.copies_from };
                touched ^= tables.links.get(emits as usize >> 1).map_or(0, |link| link.next);
            }
        }
        // The loads brought the links near for the assembler.
        std::hint::black_box(touched);
    }

    /// The token's trail and the first link that ends it, or 0, if it is among those that wait.
    #[inline]
    pub fn take(&mut self, start: u32, token: &[u8]) -> Option<(&[Step], u32)> {
        let is_token = |&index: &usize| {
            let lane = &self.lanes[index];
            lane.token.get(..lane.length.into()) == Some(token)
        };
        let index =
            self.waiting.clone().take(if start == self.start { 4 } else { 0 }).find(is_token)?;
        self.waiting.start = index + 1;
        let trail = &self.trails[index * (DEPTH + 1)..];
        Some((trail, trail[token.len() + 1].block))
    }
}
