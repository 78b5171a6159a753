//! Lists every path of a lattice, depth first from the end.
//!
//! A group of endings shares one walk, so a stem is assembled once for all its readings. Pieces are
//! copied at a fixed size and then cut, so a step has no branch that depends on what it writes.
//! What does not fit the buffers is left to the search.

use std::hint::cold_path;

use bytemuck::Zeroable;
use wide::u8x16;

use super::parses::Parses;
use super::stem::{SHORT_STEM, Stem, end_with_text};
use crate::image::layout::{Link, MARKED, TEXT_MARGIN, block_of};
use crate::lattice::{Lattice, MARGIN, POSITIONS, Piece, Trail};

const STEM_END: usize = 2048;
/// A path is given up when its output reaches this far left, so that one more step always fits.
const STEM_FLOOR: usize = MARGIN + SHORT_TEXT;
const SHORT_TEXT: usize = 32;
const MOST_BRANCHES: usize = 256;
const STEPS_PER_PATH: usize = 64;

/// A path on its way to the start.
#[derive(Clone, Copy, Zeroable)]
struct Path {
    /// Its hypothesis, or the link to follow if it is a branch.
    next: u32,
    /// In the trail.
    position: usize,
    /// Its output so far begins here in the stem.
    cursor: usize,
    weight: i64,
}

#[derive(Zeroable)]
pub(super) struct Walk {
    /// Filled leftwards from `STEM_END`.
    stem: [u8; STEM_END + SHORT_STEM],
    branches: [Path; MOST_BRANCHES],
    branch_count: usize,
    steps_left: usize,
    /// The position of the token's start.
    start: usize,
    opening: u32,
}

impl Walk {
    /// Gives `None` on finding that there are more than `most_paths`, or that they are too long.
    #[inline(always)]
    pub fn list(
        &mut self,
        lattice: &Lattice<'_>,
        spelling: u32,
        most_paths: usize,
        parses: &mut Parses,
    ) -> Option<()> {
        let Lattice { links, emissions, .. } = *lattice;
        let (trail, start) = lattice.trail?;
        (self.branch_count, self.steps_left, self.start) = (0, most_paths * STEPS_PER_PATH, start);
        self.opening = lattice.opening;
        let most_parses = parses.list.len() + most_paths;
        for group in lattice.ending_groups() {
            let reads = Piece::at(emissions, group.first()?.emission)?.emission().reads;
            let offset = lattice.token.len().wrapping_sub(reads.into());
            let position = start.wrapping_add(offset);
            let mut path = Path { next: group[0].source, position, cursor: STEM_END, weight: 0 };
            let mut is_branch = false;
            loop {
                self.follow(trail, links, emissions, &mut path, is_branch)?;
                if parses.list.len() + group.len() > most_parses {
                    return None;
                }
                parses.is_unordered |= !parses.list.is_empty();
                let stem = Stem {
                    bytes: self.stem.get(path.cursor..)?,
                    weight: path.weight,
                    offset,
                    spelling,
                };
                stem.add_endings(group, emissions, parses)?;
                let Some(last) = self.branch_count.checked_sub(1) else { break };
                (path, is_branch, self.branch_count) = (*self.branches.get(last)?, true, last);
            }
        }
        Some(())
    }

    /// Follows first links to the start, and notes the other links as branches.
    #[inline(always)]
    fn follow(
        &mut self,
        trail: &Trail,
        links: &[Link],
        emissions: &[u8],
        path: &mut Path,
        mut is_branch: bool,
    ) -> Option<()> {
        let Path { mut next, mut position, mut cursor, mut weight } = *path;
        loop {
            if !(STEM_FLOOR..=STEM_END).contains(&cursor) {
                return None;
            }
            position %= POSITIONS;
            // A run of copies and the link before it keep as many of these bytes as they need.
            self.stem[cursor - MARGIN..cursor].copy_from_slice(&trail.bytes[position..][..MARGIN]);
            if !std::mem::take(&mut is_branch) {
                let copied = copied_before(trail, position, next);
                (cursor, position) = (cursor - copied, position.wrapping_sub(copied));
                let mut block = block_of(trail.emitted[position % POSITIONS]);
                if position == self.start {
                    if next == 0 {
                        (path.cursor, path.weight) = (cursor, weight);
                        return Some(());
                    }
                    cold_path();
                    block = self.opening;
                }
                next = next.wrapping_add(block);
            }
            self.steps_left = self.steps_left.checked_sub(1)?;
            let link = links.get(next as usize)?;
            if link.next != 0 {
                cold_path();
                let branch = Path { next: next.wrapping_add(link.next), position, cursor, weight };
                *self.branches.get_mut(self.branch_count)? = branch;
                self.branch_count += 1;
            }
            let piece = Piece::at(emissions, link.emission)?;
            let emission = piece.emission();
            cursor -= usize::from(emission.copies & 1);
            position = position.wrapping_sub(emission.reads.into());
            if usize::from(emission.plain_length) <= SHORT_TEXT {
                self.stem[cursor - SHORT_TEXT..cursor]
                    .copy_from_slice(&piece.tail()[TEXT_MARGIN - SHORT_TEXT..]);
                cursor -= usize::from(emission.plain_length);
            } else {
                let offset = position.wrapping_sub(self.start);
                cursor = end_with_text(&mut self.stem[..cursor], emissions, link.emission, offset)?;
            }
            (next, weight) = (link.source, weight.wrapping_add(emission.weight));
        }
    }
}

/// For how many steps up to `position`, at most 16, a hypothesis only copied the input.
#[inline(always)]
fn copied_before(trail: &Trail, position: usize, hypothesis: u32) -> usize {
    const BITS: [[u8; 16]; MARKED as usize + 1] = [[1; 16], [2; 16], [4; 16], [0; 16]];
    let marks = &trail.marks[MARGIN + position - 15..][..16];
    let marks = u8x16::from_array(marks.try_into().unwrap_or_default());
    let own = marks & u8x16::from_array(BITS[hypothesis.min(MARKED) as usize]);
    (own.simd_eq(u8x16::splat(0)).to_bitmask() << 16 | 1 << 15).leading_zeros() as usize
}
