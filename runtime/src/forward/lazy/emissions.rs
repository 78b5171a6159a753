//! The emissions that a lazy machine has met or put together, packed as the assembler reads them.

use foldhash::HashMap;

use crate::forward::Tables;
use crate::image::layout::{
    COPY_PLACE, Emission, SILENT_PLACE, SKIP_PLACE, TEXT_MARGIN, append_emission, first_emissions,
    move_offsets,
};
use crate::lattice::Piece;

const MOST_BYTES: usize = 1 << 28;

/// An emission is known by its place here, and equal ones have one place.
pub(super) struct Emissions {
    pub bytes: Vec<u8>,
    /// By a text followed by its record.
    places: HashMap<Box<[u8]>, u32>,
    /// By a place in the stored machine.
    imported: HashMap<u32, u32>,
    joined: HashMap<(u32, u32), u32>,
    text: Vec<u8>,
}

impl Emissions {
    pub fn new() -> Self {
        let (places, imported, joined, text) = Default::default();
        let mut emissions = Self { bytes: first_emissions(), places, imported, joined, text };
        emissions.bytes.extend([0; TEXT_MARGIN]);
        for place in [SILENT_PLACE, SKIP_PLACE, COPY_PLACE] {
            emissions.places.insert(bytemuck::bytes_of(&emissions.get(place)).into(), place);
        }
        emissions
    }

    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        3 * self.bytes.len() + 24 * self.joined.len()
    }

    #[inline]
    pub fn get(&self, place: u32) -> Emission {
        Piece::at(&self.bytes, place).map(Piece::emission).unwrap_or_default()
    }

    pub fn text(&self, place: u32) -> &[u8] {
        Piece::text(&self.bytes, place).unwrap_or_default()
    }

    /// Takes over the emission at `place` in the stored machine.
    #[inline(always)]
    pub fn import(&mut self, tables: &Tables<'_>, place: u32) -> Option<u32> {
        if place <= COPY_PLACE && tables.image.version() > 1 && place.is_multiple_of(SKIP_PLACE) {
            return Some(place);
        }
        self.imported.get(&place).copied().or_else(|| self.import_new(tables, place))
    }

    fn import_new(&mut self, tables: &Tables<'_>, place: u32) -> Option<u32> {
        let (emission, text) = tables.checked_emission(place)?;
        text.clone_into(&mut self.text);
        let own = self.intern(emission)?;
        self.imported.insert(place, own);
        Some(own)
    }

    /// `first`, which copies nothing, and then `second`.
    #[inline(always)]
    pub fn join(&mut self, first: u32, second: u32) -> Option<u32> {
        if first == SILENT_PLACE {
            return Some(second);
        } else if second == SILENT_PLACE {
            return Some(first);
        }
        self.joined.get(&(first, second)).copied().or_else(|| self.join_new(first, second))
    }

    fn join_new(&mut self, first: u32, second: u32) -> Option<u32> {
        let (head, tail) = (self.get(first), self.get(second));
        self.text.clear();
        for place in [first, second] {
            self.text.extend_from_slice(Piece::text(&self.bytes, place)?);
        }
        if tail.has_boundary != 0 {
            move_offsets(&mut self.text[head.length as usize..], head.reads.into());
        }
        let joined = self.intern(Emission {
            weight: head.weight.saturating_add(tail.weight),
            has_boundary: head.has_boundary | tail.has_boundary,
            reads: head.reads.checked_add(tail.reads)?,
            ..tail
        })?;
        self.joined.insert((first, second), joined);
        Some(joined)
    }

    /// The place of the emission that has `self.text`.
    fn intern(&mut self, emission: Emission) -> Option<u32> {
        let length = self.text.len();
        let emission = emission.with_length(length);
        self.text.extend_from_slice(bytemuck::bytes_of(&emission));
        if let Some(&place) = self.places.get(&self.text[..]) {
            return Some(place);
        } else if self.bytes.len() + length > MOST_BYTES {
            return None;
        }
        self.bytes.truncate(self.bytes.len() - TEXT_MARGIN);
        let place = append_emission(&self.text[..length], emission, &mut self.bytes);
        self.bytes.extend([0; TEXT_MARGIN]);
        self.places.insert(self.text[..].into(), place);
        Some(place)
    }
}
