//! One step a byte through the double array.

use super::Tables;
use crate::image::layout::END_CLASS;

impl Tables<'_> {
    /// The next state and what is emitted.
    #[inline]
    fn step(&self, state: u32, byte: u8) -> Option<(u32, u32)> {
        self.cell(state, self.classes[byte as usize])
    }

    /// What is emitted if the token ends here.
    #[inline]
    fn end(&self, state: u32) -> Option<u32> {
        self.cell(state, END_CLASS).map(|(_, emits)| emits)
    }

    /// Notes what is emitted at each position, and gives what the token's end emits.
    #[inline]
    pub(super) fn scan(
        &self,
        mut state: u32,
        token: &[u8],
        emitted: &mut [u32],
        marks: &mut [u8],
    ) -> Option<u32> {
        let slots = emitted[1..].iter_mut().zip(&mut marks[1..]);
        for (&byte, (emitted, mark)) in token.iter().zip(slots) {
            (state, *emitted) = self.step(state, byte)?;
            *mark = *emitted as u8;
        }
        self.end(state)
    }

    pub(super) fn prefixes(&self, mut state: u32, text: &[u8], accepted: &mut Vec<usize>) -> usize {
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
