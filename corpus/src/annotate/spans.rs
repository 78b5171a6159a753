//! Where tokens are in their file.

use std::ops::Range;

use crate::format::Position;
use crate::input::Block;

/// Turns rising offsets in a block into offsets in its file.
pub(super) struct Spans<'b> {
    block: &'b Block<'b>,
    reached: usize,
    reached_in_file: u64,
}

impl<'b> Spans<'b> {
    pub fn new(block: &'b Block<'b>) -> Self {
        Self { block, reached: 0, reached_in_file: block.offset }
    }

    #[inline(always)]
    pub fn position(&mut self, range: Range<usize>) -> Position<'b> {
        let Block { decoding, offset, ref file, .. } = *self.block;
        let mut in_file = |place: usize| {
            if !decoding.is_utf16 {
                return offset + place as u64;
            }
            let passed = &self.block.bytes()[std::mem::replace(&mut self.reached, place)..place];
            self.reached_in_file += decoding.length_in_file(passed) as u64;
            self.reached_in_file
        };
        Position { file, span: in_file(range.start)..in_file(range.end), ..Position::default() }
    }
}
