//! Tokens that are read side by side, ahead of their turn.
//!
//! One token's cache misses follow each other, but those of different tokens overlap.

use std::ops::Range;

use crate::lattice::{MARGIN, POSITIONS, Trail};

pub(super) const MOST_TOKENS: usize = 512;
/// Fewer are read faster one by one.
const FEWEST_TOKENS: usize = 4;
const LONGEST_TOKEN: usize = 255;
/// Follows each token.
pub(super) const SEPARATOR: u8 = b'\n';
/// The tokens are dealt out to lanes of about one length, in groups of four lanes.
pub(super) const LANES: usize = 32;
pub(super) const GROUP: usize = 4;
/// The last few bytes keep the lanes in different sets of the cache.
pub(super) const LANE_SIZE: usize = 15 * 64 + 16;
/// The tokens beyond this many bytes for each lane are left out.
const LARGEST_SHARE: usize = LANE_SIZE - LONGEST_TOKEN - 2;
/// A batch takes the positions of the trail before this one.
pub(super) const BATCH_END: usize = LANES * LANE_SIZE;
const _: () = assert!(BATCH_END <= POSITIONS / 2);
/// A caller may skip this many tokens in a row.
const MOST_SKIPPED: usize = 8;

#[derive(Default)]
pub(super) struct Batch {
    /// The state in which each token starts.
    pub start: u32,
    /// See [`Lattice::opening`](crate::lattice::Lattice::opening).
    pub opening: u32,
    /// Where each token is in the trail.
    pub tokens: Vec<Range<u16>>,
    pub lane_count: usize,
    pub longest_lane: usize,
    /// The first token that has not been asked for.
    next: usize,
}

impl Batch {
    /// Says whether the tokens are worth reading together. If not, the batch is empty.
    pub fn fill(&mut self, start: u32, tokens: &[&[u8]], trail: &mut Trail) -> bool {
        (self.start, self.next) = (start, 0);
        self.tokens.clear();
        if tokens.len() < FEWEST_TOKENS
            || !self.deal(&tokens[..tokens.len().min(MOST_TOKENS)], trail)
        {
            self.tokens.clear();
        }
        !self.tokens.is_empty()
    }

    /// Fails if a token holds the separator.
    fn deal(&mut self, tokens: &[&[u8]], trail: &mut Trail) -> bool {
        self.lane_count = tokens.len().div_ceil(GROUP).next_multiple_of(GROUP).min(LANES);
        let mut tokens = tokens.iter().filter(|token| token.len() <= LONGEST_TOKEN);
        let share =
            tokens.clone().map(|token| token.len() + 1).sum::<usize>().div_ceil(self.lane_count);
        let share = share.min(LARGEST_SHARE);
        let (mut separators, mut dealt) = (0, 0);
        self.longest_lane = 0;
        let lanes = trail.bytes[MARGIN..][..BATCH_END].as_chunks_mut::<LANE_SIZE>().0;
        for (number, lane) in lanes.iter_mut().take(self.lane_count).enumerate() {
            let (first, mut length) = (number * LANE_SIZE, 0);
            while dealt + length < (number + 1) * share
                && let Some(token) = tokens.next()
            {
                let end = length + token.len();
                lane[length..end].copy_from_slice(token);
                lane[end] = SEPARATOR;
                self.tokens.push((first + length) as u16..(first + end) as u16);
                length = end + 1;
            }
            separators += memchr::memchr_iter(SEPARATOR, &lane[..length]).count();
            (dealt, self.longest_lane) = (dealt + length, self.longest_lane.max(length));
        }
        separators == self.tokens.len()
    }

    /// The token's index, if it is among the next, or is the last one again.
    #[inline(always)]
    pub fn take(&mut self, start: u32, token: &[u8], trail: &Trail) -> Option<usize> {
        if start != self.start {
            return None;
        }
        let is_next = self.holds(self.next, token, trail);
        let index = if is_next { self.next } else { self.find_nearby(token, trail)? };
        self.next = index + 1;
        Some(index)
    }

    #[cold]
    fn find_nearby(&self, token: &[u8], trail: &Trail) -> Option<usize> {
        let mut nearby =
            self.next.saturating_sub(1)..self.tokens.len().min(self.next + MOST_SKIPPED + 1);
        nearby.find(|&index| self.holds(index, token, trail))
    }

    #[inline(always)]
    fn holds(&self, index: usize, token: &[u8], trail: &Trail) -> bool {
        let Some(&Range { start, end }) = self.tokens.get(index) else { return false };
        trail.bytes.get(MARGIN + usize::from(start)..MARGIN + usize::from(end)) == Some(token)
    }
}
