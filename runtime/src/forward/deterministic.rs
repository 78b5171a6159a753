//! One step a byte, through generated code or the double array.

use std::hint::select_unpredictable;

use super::{Code, Step, Tables};
use crate::image::layout::END_CLASS;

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
