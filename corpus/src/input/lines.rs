//! Lines, as word lists, vertical files and treebanks have them.

use std::ops::Range;

use wide::u8x16;

use super::block::Block;

const CHUNK_SIZE: usize = 64;

/// The lines of some bytes, without their ends. Lines are short, so a search for each would be
/// slow: the ends in 64 bytes are found at once, as a mask.
#[derive(Clone)]
pub struct Lines<'a> {
    bytes: &'a [u8],
    /// What ends a line beside a line feed.
    other_end: u8,
    start: usize,
    /// Where the chunk after that of `mask` starts.
    next_chunk: usize,
    mask: u64,
}

impl<'a> Lines<'a> {
    pub fn new(bytes: &'a [u8], nul_ends_lines: bool) -> Self {
        Self::also_ending_at(bytes, if nul_ends_lines { 0 } else { b'\n' })
    }

    pub fn also_ending_at(bytes: &'a [u8], other_end: u8) -> Self {
        Self { bytes, other_end, start: 0, next_chunk: 0, mask: 0 }
    }

    #[inline(always)]
    fn ends_in(&self, rest: &[u8]) -> u64 {
        let padded = || std::array::from_fn(|index| rest.get(index).copied().unwrap_or(u8::MAX));
        let chunk: [u8; CHUNK_SIZE] = rest.first_chunk().copied().unwrap_or_else(padded);
        let (feed, other) = (u8x16::splat(b'\n'), u8x16::splat(self.other_end));
        chunk.as_chunks().0.iter().rev().fold(0, |mask, &bytes| {
            let bytes = u8x16::from_array(bytes);
            mask << 16 | u64::from((bytes.simd_eq(feed) | bytes.simd_eq(other)).to_bitmask())
        })
    }

    pub fn is_done(&self) -> bool {
        self.start >= self.bytes.len()
    }

    /// Makes `ranges` the next `most` lines.
    #[inline(never)]
    pub fn take_into(&mut self, ranges: &mut Vec<Range<usize>>, most: usize) {
        ranges.resize(most, 0..0);
        let mut lines = self.clone();
        let count = ranges.iter_mut().zip(&mut lines).map(|(slot, line)| *slot = line).count();
        ranges.truncate(count);
        *self = lines;
    }
}

impl Iterator for Lines<'_> {
    type Item = Range<usize>;

    #[inline(always)]
    fn next(&mut self) -> Option<Range<usize>> {
        while self.mask == 0 {
            if self.next_chunk >= self.bytes.len() {
                let end = self.bytes.len();
                return Some(std::mem::replace(&mut self.start, end)..end)
                    .filter(|last| !last.is_empty());
            }
            self.mask = self.ends_in(&self.bytes[self.next_chunk..]);
            self.next_chunk += CHUNK_SIZE;
        }
        let end = self.next_chunk - CHUNK_SIZE + self.mask.trailing_zeros() as usize;
        self.mask &= self.mask - 1;
        Some(std::mem::replace(&mut self.start, end + 1)..end)
    }
}

/// A line or a cell without what editors leave around it: spaces, carriage returns, DOS's end of
/// file, and the byte-order marks of files that were joined.
#[inline(always)]
pub fn trim(block: &Block<'_>, range: Range<usize>) -> Range<usize> {
    let bytes = &block.with_lookahead()[range.clone()];
    let is_clean = |first: u8, last: u8| {
        (first > b' ') & (last > b' ') & (first != 0xc2) & (first != 0xef) & (last != 0xa0)
    };
    match (bytes.first(), bytes.last()) {
        (Some(&first), Some(&last)) if is_clean(first, last) => range,
        _ => trim_slowly(bytes, range.start, block.decoding.reads_utf8()),
    }
}

/// Whether [`trim`] could change any line of the block. With no early exit, the test is vectorised.
pub fn may_need_trimming(block: &Block<'_>) -> bool {
    let is_suspect = |byte: u8| (byte <= b' ') & (byte != b'\n') | (byte == 0xc2) | (byte == 0xef);
    block.bytes().iter().fold(false, |found, &byte| found | is_suspect(byte))
}

fn trim_slowly(mut bytes: &[u8], mut start: usize, is_utf8: bool) -> Range<usize> {
    loop {
        let (before, after) = match bytes {
            [.., b' ' | b'\t' | b'\r' | b'\n' | 0x1a] => (0, 1),
            [b' ' | b'\t' | b'\r', ..] => (1, 0),
            [.., 0xc2, 0xa0] if is_utf8 => (0, 2),
            [0xc2, 0xa0, ..] if is_utf8 => (2, 0),
            [0xef, 0xbb, 0xbf, ..] if is_utf8 => (3, 0),
            _ => return start..start + bytes.len(),
        };
        (bytes, start) = (&bytes[before..bytes.len() - after], start + before);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_those_of_a_plain_split() {
        let mut random = fastrand::Rng::with_seed(3);
        for round in 0..2000 {
            let (rarity, nul_ends_lines) = (random.u8(11..), round % 2 == 0);
            let bytes: Vec<u8> = (0..random.usize(..300)).map(|_| random.u8(..=rarity)).collect();
            let is_end = |&byte: &u8| byte == b'\n' || (nul_ends_lines && byte == 0);
            let mut expected: Vec<&[u8]> = bytes.split(is_end).collect();
            expected.pop_if(|last| last.is_empty());
            let found: Vec<_> =
                Lines::new(&bytes, nul_ends_lines).map(|line| &bytes[line]).collect();
            assert_eq!(found, expected);
        }
    }
}
