//! Steps many tokens side by side, only to bring their part of the machine into the cache.
//!
//! One token's cache misses follow each other, but those of different tokens overlap.

use super::Tables;
use crate::image::layout::{Cell, END_CLASS};

const LANES: usize = 32;
/// How far into a token to go.
const DEPTH: usize = 32;
/// With fewer cells, stepping twice costs more than the misses do.
const LARGE_MACHINE: usize = 1 << 20;

impl Tables<'_> {
    pub fn prefetch<'t>(&self, start: u32, tokens: impl Iterator<Item = &'t [u8]>) {
        if self.cells.len() < LARGE_MACHINE || !self.is_deterministic() {
            return;
        }
        let mut columns = [[END_CLASS; LANES]; DEPTH];
        let (mut lanes, mut depth) = (0, 0);
        for token in tokens.take(LANES) {
            for (column, &byte) in columns.iter_mut().zip(token) {
                column[lanes] = self.classes[byte as usize];
            }
            (lanes, depth) = (lanes + 1, depth.max(token.len() + 1).min(DEPTH));
        }
        let (mut states, mut touched) = ([start; LANES], 0);
        for column in &columns[..depth] {
            for (state, &class) in states[..lanes].iter_mut().zip(column) {
                let cell =
                    self.cells.get(*state as usize + class as usize).unwrap_or(&Cell::VACANT);
                let (next, emits) = cell.values_or_zero(class);
                touched ^= self.links.get(emits as usize >> 1).map_or(0, |link| link.next);
                *state = next;
            }
        }
        std::hint::black_box(touched);
    }
}
