//! One step a byte, through generated code or the double array.

use std::hint::select_unpredictable;

use super::{Code, Step, Tables};
use crate::image::layout::{Cell, END_CLASS};

const LANES: usize = 16;
const WARMED_BYTES: usize = 32;

/// The two code styles.
pub(super) trait Transitions {
    /// The next state and what is emitted.
    fn step(&self, state: u32, byte: u8) -> Option<(u32, u32)>;
    /// What is emitted if the token ends here.
    fn end(&self, state: u32) -> Option<u32>;

    /// Fills `trail`, and gives the first link that ends the token.
    #[inline]
    fn scan(&self, start: u32, token: &[u8], trail: &mut [Step]) -> Option<u32> {
        let (mut state, mut copies_from) = (start, 0);
        for ((&byte, slot), position) in token.iter().zip(&mut trail[1..]).zip(1..) {
            let (next, emits) = self.step(state, byte)?;
            copies_from = select_unpredictable(emits & 1 == 1, copies_from, position);
            *slot = Step { block: emits >> 1, copies_from };
            state = next;
        }
        Some(self.end(state)? >> 1)
    }

    fn prefixes(&self, mut state: u32, text: &[u8], accepted: &mut Vec<usize>) -> usize {
        for position in 0..=text.len() {
            if self.end(state).is_some() {
                accepted.push(position);
            }
            match text.get(position).and_then(|&byte| self.step(state, byte)) {
                Some((next, _)) => state = next,
                None => return position,
            }
        }
        text.len()
    }
}

impl Transitions for Tables<'_> {
    #[inline]
    fn step(&self, state: u32, byte: u8) -> Option<(u32, u32)> {
        self.cell(state, self.classes[byte as usize])
    }

    #[inline]
    fn end(&self, state: u32) -> Option<u32> {
        self.cell(state, END_CLASS).map(|(_, emits)| emits)
    }
}

impl Tables<'_> {
    /// Steps several tokens side by side, only to bring their cells and links into the cache. One
    /// token's misses follow each other, but those of different tokens overlap.
    pub fn warm_up(&self, start: u32, tokens: &[&[u8]]) {
        if self.code.is_some() || !self.is_deterministic() {
            return;
        }
        let mut touched = 0;
        for tokens in tokens.chunks(LANES) {
            let mut states = [start; LANES];
            let longest = tokens.iter().map(|token| token.len()).max().unwrap_or(0);
            for position in 0..=longest.min(WARMED_BYTES) {
                for (state, token) in states.iter_mut().zip(tokens) {
                    let is_inside = position < token.len();
                    let byte = token
                        .get(select_unpredictable(is_inside, position, 0))
                        .copied()
                        .unwrap_or(0);
                    let class =
                        select_unpredictable(is_inside, self.classes[byte as usize], END_CLASS);
                    let cell =
                        self.cells.get(*state as usize + class as usize).unwrap_or(&Cell::VACANT);
                    let (next, emits) = cell.values();
                    *state = next;
                    touched ^= self.links.get(emits as usize >> 1).map_or(0, |link| link.next);
                }
            }
        }
        std::hint::black_box(touched);
    }
}

impl Transitions for Code {
    #[inline]
    fn step(&self, state: u32, byte: u8) -> Option<(u32, u32)> {
        Some((self.step)(state, byte)).filter(|&(_, emits)| emits != 0)
    }

    #[inline]
    fn end(&self, state: u32) -> Option<u32> {
        Some((self.end)(state)).filter(|&emits| emits != 0)
    }
}
