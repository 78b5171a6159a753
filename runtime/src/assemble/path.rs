//! One path on its way from a token's end to its start.
//!
//! Pieces are copied at a fixed size and then cut, so a step has no branch that depends on what it
//! writes.

use std::hint::select_unpredictable;

use bytemuck::Zeroable;
use wide::u8x16;

use super::stem::{SHORT_STEM, Stem, end_with_text};
use crate::hint::prefetch;
use crate::image::layout::{Link, MARKED, TEXT_MARGIN, block_of};
use crate::lattice::{Lattices, MARGIN, Piece, Trail};

const SHORT_TEXT: usize = 32;
/// A path fails when its output reaches this far left, so that one more step always fits.
const FLOOR: usize = 1 + SHORT_TEXT + MARGIN;

#[derive(Zeroable)]
#[repr(C)]
pub(super) struct Path<const BYTES: usize> {
    /// Filled leftwards from `END`.
    bytes: [u8; BYTES],
    weight: i64,
    /// The one to follow next.
    pub link: u32,
    /// The first link of its group of endings, and their number.
    pub endings: [u32; 2],
    /// Its output so far begins here.
    cursor: u16,
    /// In the trail, as are the places where its token and its endings begin.
    position: u16,
    start: u16,
    end: u16,
    /// Another path of the same token.
    pub sibling: u16,
    pub token: u8,
}

impl<const BYTES: usize> Path<BYTES> {
    const END: usize = BYTES - SHORT_STEM;

    #[inline(always)]
    pub fn begin(&mut self, start: u16, end: u16) {
        (self.weight, self.cursor) = (0, Self::END as u16);
        (self.position, self.start, self.end) = (end, start, end);
    }

    /// Becomes a copy of `other`.
    #[inline(always)]
    pub fn repeat(&mut self, other: &Self) {
        // The byte before the cursor is the one that a link may copy.
        let written = usize::from(other.cursor).saturating_sub(1).min(Self::END - SHORT_STEM);
        if written == Self::END - SHORT_STEM {
            self.bytes[written..][..SHORT_STEM]
                .copy_from_slice(&other.bytes[written..][..SHORT_STEM]);
        } else {
            self.bytes[written..Self::END].copy_from_slice(&other.bytes[written..Self::END]);
        }
        Self {
            weight: self.weight,
            endings: self.endings,
            cursor: self.cursor,
            position: self.position,
            start: self.start,
            end: self.end,
            sibling: self.sibling,
            token: self.token,
            ..
        } = *other;
    }

    /// Writes a link's emission, and goes on to its source. Says whether that is not yet the start.
    #[inline(always)]
    pub fn follow(&mut self, link: &Link, lattices: &Lattices<'_>) -> Option<bool> {
        let piece = Piece::at(lattices.emissions, link.emission)?;
        let (emission, cursor) = (piece.emission(), usize::from(self.cursor));
        let cursor = Some(cursor).filter(|it| (FLOOR..=Self::END).contains(it))?;
        let cursor = cursor - usize::from(emission.copies & 1);
        self.position = self.position.wrapping_sub(emission.reads.into());
        self.weight = self.weight.wrapping_add(emission.weight);
        if usize::from(emission.plain_length) > SHORT_TEXT {
            let (room, offset) =
                (&mut self.bytes[..cursor], self.position.wrapping_sub(self.start));
            self.cursor =
                end_with_text(room, lattices.emissions, link.emission, offset.into())? as u16;
            return self.arrive(link.source, lattices);
        }
        let text = &piece.tail()[TEXT_MARGIN - SHORT_TEXT..];
        self.bytes[cursor - SHORT_TEXT..cursor].copy_from_slice(text);
        self.arrive_at(cursor - usize::from(emission.plain_length), link.source, lattices)
    }

    /// Goes back for as long as the hypothesis only copied, and asks for the link before that.
    #[inline(always)]
    pub fn arrive(&mut self, hypothesis: u32, lattices: &Lattices<'_>) -> Option<bool> {
        self.arrive_at(self.cursor.into(), hypothesis, lattices)
    }

    #[inline(always)]
    fn arrive_at(
        &mut self,
        cursor: usize,
        hypothesis: u32,
        lattices: &Lattices<'_>,
    ) -> Option<bool> {
        let (trail, position) = (lattices.trail, usize::from(self.position));
        // A run of copies and the link before it keep as many of these bytes as they need.
        let room = self.bytes.get_mut(cursor.checked_sub(MARGIN)?..cursor)?;
        room.copy_from_slice(&trail.bytes[position..][..MARGIN]);
        let copied = copied_before(trail, position, hypothesis) as u16;
        (self.cursor, self.position) = (cursor as u16 - copied, self.position.wrapping_sub(copied));
        let block = block_of(trail.emitted[usize::from(self.position)]);
        let is_first = self.position == self.start;
        self.link =
            select_unpredictable(is_first, lattices.opening, block).wrapping_add(hypothesis);
        prefetch(lattices.links, self.link as usize);
        Some(!is_first | (hypothesis != 0))
    }

    #[inline(always)]
    pub fn endings_in<'a>(&self, links: &'a [Link]) -> Option<&'a [Link]> {
        let [first, count] = self.endings.map(|number| number as usize);
        links.get(first..first + count)
    }

    /// Its output, once it has reached the start.
    #[inline(always)]
    pub fn stem(&self, spelling: u32) -> Option<Stem<'_>> {
        let (bytes, offset) =
            (self.bytes.get(self.cursor.into()..)?, self.end.wrapping_sub(self.start));
        Some(Stem { bytes, weight: self.weight, offset: offset.into(), spelling })
    }
}

/// For how many steps up to `position`, at most 16, a hypothesis only copied the input.
#[inline(always)]
fn copied_before(trail: &Trail, position: usize, hypothesis: u32) -> u32 {
    const BITS: [[u8; 16]; MARKED as usize + 1] = [[1; 16], [2; 16], [4; 16], [0; 16]];
    let marks = &trail.marks[MARGIN + position - 15..][..16];
    let marks = u8x16::from_array(marks.try_into().unwrap_or_default());
    let own = marks & u8x16::from_array(BITS[hypothesis.min(MARKED) as usize]);
    (own.simd_eq(u8x16::splat(0)).to_bitmask() << 16 | 1 << 15).leading_zeros()
}
