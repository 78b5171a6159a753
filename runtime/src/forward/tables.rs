//! The machine for one direction.

use super::code::{Code, Generated};
use crate::image::Image;
use crate::image::layout::{
    Cell, Direction, Emission, Entry, FlagRecord, Link, Part, TEXT_MARGIN, UNUSED_CLASS,
};
use crate::lattice::Piece;

#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub(super) image: &'a Image,
    pub entries: &'a [Entry],
    pub(super) classes: &'a [u16; 256],
    pub(super) cells: &'a [Cell],
    pub(super) links: &'a [Link],
    pub(super) network: &'a [u8],
    pub(super) flags: &'a [FlagRecord],
    pub(super) emissions: &'a [u8],
    pub(super) code: Option<Generated<'a>>,
}

impl<'a> Tables<'a> {
    pub fn of(image: &'a Image, direction: Direction, code: Option<Code>) -> Self {
        let index = |part: Part| part.index(direction);
        Self {
            image,
            entries: image.section(index(Part::Entries)),
            classes: image
                .section(index(Part::Classes))
                .first_chunk()
                .unwrap_or(&[UNUSED_CLASS; 256]),
            cells: image.section(index(Part::Cells)),
            links: image.section(index(Part::Links)),
            network: image.section(index(Part::Network)),
            flags: image.section(index(Part::Flags)),
            emissions: image.section(index(Part::Emissions)),
            code: code.map(|code| Generated { code, actions: image.section(index(Part::Cells)) }),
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

    /// The record and the text of an emission, unless they are damaged.
    pub(super) fn checked_emission(&self, place: u32) -> Option<(Emission, &'a [u8])> {
        let record = self.emissions.get(place as usize + TEXT_MARGIN..)?;
        let record = self.image.checked(record.get(..size_of::<Emission>())?)?;
        let text = self.image.checked(Piece::text(self.emissions, place)?)?;
        Some((bytemuck::pod_read_unaligned(record), text))
    }
}
