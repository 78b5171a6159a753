//! The emissions that a lazy machine has met or put together, packed as the assembler reads them.

use foldhash::HashMap;

use crate::forward::Tables;
use crate::image::layout::{
    COPY_PLACE, Emission, SILENT_PLACE, SKIP_PLACE, TEXT_MARGIN, append_emission, first_emissions,
    move_offsets,
};
use crate::image::network::Arc;
use crate::lattice::Piece;

const MOST_BYTES: usize = 1 << 28;

/// The emissions that only read up to this many bytes are at known places.
pub(super) const LONGEST_SKIP: u32 = 33;

/// The place of the emission that only reads so many bytes.
#[inline(always)]
pub(super) fn skipping(bytes: u32) -> u32 {
    (bytes + u32::from(bytes > 1)) * SKIP_PLACE
}

/// The reverse, for emissions that read something.
#[inline(always)]
pub(super) fn skipped_by(place: u32) -> Option<u32> {
    let is_skip = (SKIP_PLACE..=skipping(LONGEST_SKIP)).contains(&place) & (place != COPY_PLACE);
    is_skip.then_some(place / SKIP_PLACE - u32::from(place > COPY_PLACE))
}

/// An emission is known by its place here, and equal ones have one place.
pub(super) struct Emissions {
    pub bytes: Vec<u8>,
    /// By a text followed by its record.
    places: HashMap<Box<[u8]>, u32>,
    /// For each unit of the stored machine's emissions, one more than its place here, or 0.
    imported: Vec<u32>,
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
        for reads in 2..=LONGEST_SKIP as u8 {
            emissions.text.clear();
            emissions.intern(Emission { reads, ..Emission::default() });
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
        let known =
            self.imported.get((place / Arc::UNIT) as usize).and_then(|it| it.checked_sub(1));
        known.or_else(|| self.import_new(tables, place))
    }

    #[cold]
    fn import_new(&mut self, tables: &Tables<'_>, place: u32) -> Option<u32> {
        let (emission, text) = tables.checked_emission(place)?;
        text.clone_into(&mut self.text);
        let own = self.intern(emission)?;
        if self.imported.is_empty() {
            // Only the pages that are written take time and memory.
            self.imported = vec![0; tables.emissions.len() / Arc::UNIT as usize];
        }
        *self.imported.get_mut((place / Arc::UNIT) as usize)? = own + 1;
        Some(own)
    }

    /// `first`, which copies nothing, and then `second`.
    #[inline(always)]
    pub fn join(&mut self, first: u32, second: u32) -> Option<u32> {
        if first == SILENT_PLACE { Some(second) } else { self.join_any(first, second) }
    }

    #[inline(never)]
    fn join_any(&mut self, first: u32, second: u32) -> Option<u32> {
        if second == SILENT_PLACE {
            return Some(first);
        } else if second == SKIP_PLACE
            && let Some(bytes @ ..LONGEST_SKIP) = skipped_by(first)
        {
            return Some(skipping(bytes + 1));
        }
        self.joined.get(&(first, second)).copied().or_else(|| self.join_new(first, second))
    }

    #[cold]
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
