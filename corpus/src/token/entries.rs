//! How a cache's entries lie in memory, and how they are copied out.

use std::hint::select_unpredictable;

use oblik_runtime::internal::{append_first, prefetch};

use super::key::{LONGEST_KEY, Window, agreement};

/// Entries start at multiples of this.
pub(super) const ALIGNMENT: usize = 16;
/// The bytes in a line of the processor's cache.
const LINE: usize = 64;
/// This much may be read and written past an entry's end.
pub(super) const SPARE: usize = LINE;
const HEADER_SIZE: usize = 5;

/// An entry is this, its key, and its bytes.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub length: u16,
    pub number: u16,
    pub key_length: u8,
}

impl Header {
    /// Of the whole entry.
    #[inline(always)]
    pub fn size(self) -> usize {
        (self.before_bytes() + usize::from(self.length)).next_multiple_of(ALIGNMENT)
    }

    #[inline(always)]
    fn before_bytes(self) -> usize {
        HEADER_SIZE + usize::from(self.key_length)
    }

    #[inline(always)]
    pub fn write(self, key: &Window, bytes: &[u8], room: &mut [u8]) {
        room[..4].copy_from_slice([self.length, self.number].map(u16::to_le_bytes).as_flattened());
        room[4] = self.key_length;
        room[HEADER_SIZE..][..LONGEST_KEY].copy_from_slice(key);
        room[self.before_bytes()..][..bytes.len()].copy_from_slice(bytes);
    }
}

/// An entry's number, and where its bytes are until the cache starts again.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Place {
    pub(super) start: u32,
    length: u16,
    pub(super) number: u16,
}

impl Place {
    pub const NONE: Self = Self { start: u32::MAX, length: 0, number: 0 };

    #[inline(always)]
    pub fn is_none(self) -> bool {
        self.start == u32::MAX
    }

    #[inline(always)]
    pub fn number(self) -> Option<u16> {
        (!self.is_none()).then_some(self.number)
    }
}

/// The bytes of all entries, and [`SPARE`] more.
#[derive(Clone, Copy)]
pub struct Entries<'c>(pub(super) &'c [u8]);

impl<'c> Entries<'c> {
    /// The header and the key of the entry at `start`.
    #[inline(always)]
    pub(super) fn header(self, start: usize) -> Option<(Header, &'c Window)> {
        let bytes = self.0.get(start..start + HEADER_SIZE + LONGEST_KEY)?;
        let half = |index: usize| u16::from_le_bytes(bytes.as_chunks().0[index]);
        let header = Header { length: half(0), number: half(1), key_length: bytes[4] };
        Some((header, bytes.last_chunk()?))
    }

    /// The place of the entry at `start`, if its key is the first `length` bytes of `window`.
    #[inline(always)]
    pub(super) fn place_if(self, start: usize, window: &Window, length: usize) -> Place {
        let Some((header, key)) = self.header(start) else { return Place::NONE };
        let is_same =
            (usize::from(header.key_length) == length) & (agreement(key, window) >= length);
        let start = select_unpredictable(is_same, (start + header.before_bytes()) as u32, u32::MAX);
        Place { start, length: header.length, number: header.number }
    }

    #[inline(always)]
    pub(super) fn bytes(self, place: Place) -> Option<&'c [u8]> {
        self.0.get(place.start as usize..place.start as usize + usize::from(place.length))
    }

    /// Asks for the header and the key of the entry at `start`.
    #[inline(always)]
    pub(super) fn prefetch_start(self, start: usize) {
        prefetch(self.0, start);
        prefetch(self.0, start + LINE - 1);
    }

    /// Asks for the bytes of a short entry, beyond those that came with its key.
    #[inline(always)]
    pub fn prefetch_short(self, place: Place) {
        for line in 1..4 {
            prefetch(self.0, place.start as usize + usize::from(place.length).min(line * LINE));
        }
    }

    /// Asks for all the bytes of an entry.
    #[inline(always)]
    pub fn prefetch_whole(self, place: Place) {
        const GROUP: usize = 4 * LINE;
        for group in 0..=usize::from(place.length) / GROUP {
            let start = place.start as usize + group * GROUP;
            (1..=GROUP / LINE).for_each(|line| prefetch(self.0, start + line * LINE));
        }
    }

    /// Appends the bytes at `place` to `out`, unless that is none.
    #[inline(always)]
    pub fn append(self, place: Place, out: &mut Vec<u8>) -> bool {
        let (start, length) = (place.start as usize, usize::from(place.length));
        let Some(bytes) = self.0.get(start..start + length + SPARE) else { return false };
        if length <= LINE {
            append_first(&bytes[..LINE], length, out);
        } else {
            out.extend_from_slice(&bytes[..length]);
        }
        true
    }
}
