//! The machine for one direction.

use crate::image::Image;
use crate::image::layout::{
    ArcRecord, Cell, Direction, END_CLASS, Entry, FlagRecord, Link, Part, UNUSED_CLASS, block_of,
};

/// A machine's transitions as generated code. Emitting 0 means that there is no such transition.
#[derive(Clone, Copy)]
pub struct Code {
    /// Maps a state and a byte to the next state and what is emitted.
    pub step: fn(u32, u8) -> (u32, u32),
    /// What is emitted if the token ends in a state.
    pub end: fn(u32) -> u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub entries: &'a [Entry],
    pub(super) classes: &'a [u16; 256],
    pub(super) cells: &'a [Cell],
    pub(super) links: &'a [Link],
    pub(super) arcs: &'a [ArcRecord],
    pub(super) flags: &'a [FlagRecord],
    pub(super) emissions: &'a [u8],
    pub(super) code: Option<Code>,
}

impl<'a> Tables<'a> {
    pub fn of(image: &'a Image, direction: Direction, code: Option<Code>) -> Self {
        let index = |part: Part| part.index(direction);
        Self {
            entries: image.section(index(Part::Entries)),
            classes: image
                .section(index(Part::Classes))
                .first_chunk()
                .unwrap_or(&[UNUSED_CLASS; 256]),
            cells: image.section(index(Part::Cells)),
            links: image.section(index(Part::Links)),
            arcs: image.section(index(Part::Arcs)),
            flags: image.section(index(Part::Flags)),
            emissions: image.section(index(Part::Emissions)),
            code,
        }
    }

    pub fn is_deterministic(&self) -> bool {
        !self.links.is_empty()
    }

    #[inline(always)]
    pub(super) fn cell(&self, state: u32, class: u16) -> Option<(u32, u32)> {
        self.cells.get(state as usize + class as usize)?.values_for(class)
    }

    /// The values of the cell at `index` if it has the class of `probe`, with no branch on that.
    #[inline(always)]
    pub(super) fn cell_or_zero(&self, index: u32, probe: Cell) -> (u32, u32) {
        match self.cells.get(index as usize) {
            Some(cell) => cell.values_or_zero(probe),
            None => {
                std::hint::cold_path();
                (0, 0)
            }
        }
    }

    /// Begins with the endings that a deterministic machine emitted, or is empty.
    #[inline(always)]
    pub(super) fn endings(&self, emitted: u32) -> &'a [Link] {
        self.links.get(block_of(emitted) as usize..).filter(|_| emitted != 0).unwrap_or_default()
    }

    #[inline]
    pub(super) fn arcs(&self, state: u32, class: u16) -> &'a [ArcRecord] {
        let Some((count, first)) = self.cell(state & !ArcRecord::HAS_EMPTY_ARCS, class) else {
            return &[];
        };
        self.arcs.get(first as usize..first as usize + count as usize).unwrap_or_default()
    }

    #[inline]
    pub(super) fn class_at(&self, token: &[u8], position: usize) -> u16 {
        token.get(position).map_or(END_CLASS, |&byte| self.classes[byte as usize])
    }
}
