//! A bounded memory of what was worked out for frequent tokens.

use std::hash::{BuildHasher, Hasher};
use std::hint::select_unpredictable;
use std::ops::Range;

use oblik_runtime::internal::prefetch;

use super::key::{KEY_SIZE, Key};
use super::pages::Pages;

/// An entry is its key, two bytes each for its length and its number, and then its bytes.
const HEADER_SIZE: usize = KEY_SIZE + 4;
/// Entries start at multiples of this, so that a slot needs only 24 bits to point at one.
const ALIGNMENT: usize = 16;
const LARGEST_CAPACITY: usize = ALIGNMENT << 24;
/// The bytes in a line of the processor's cache.
const LINE: usize = 64;
const FIRST_SLOTS: usize = 1 << 10;
/// How many tokens are fetched at once.
pub const MOST_FETCHED: usize = 128;
/// With no credit, only one token in this many is looked for.
const SAMPLE: u32 = 32;
/// A token earns 1, and storing costs this. So a stream of distinct tokens stores next to nothing.
const PRICE: u32 = 64;
/// A full cache holds the most frequent tokens, as they came first. It starts again only when it
/// has refused this many times its size, in case the text has changed.
const PATIENCE: usize = 8;
/// What a hit earns.
const REWARD: u32 = 4 * PRICE;
const FIRST_CREDIT: u32 = 512 * PRICE;
const MOST_CREDIT: u32 = 16_384 * PRICE;

/// An entry's number, and where its bytes are until the cache starts again.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Place {
    start: u32,
    length: u16,
    number: u16,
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

/// The bytes of all entries.
#[derive(Clone, Copy)]
pub struct Entries<'c>(&'c [u8]);

impl Entries<'_> {
    /// Asks for the bytes at `place`, beyond those that came with its key.
    #[inline(always)]
    pub fn prefetch(self, place: Place) {
        for line in 1..5 {
            prefetch(self.0, place.start as usize + usize::from(place.length).min(line * LINE));
        }
    }

    /// Appends the bytes at `place` to `out`, unless that is none.
    #[inline(always)]
    pub fn append(self, place: Place, out: &mut Vec<u8>) -> bool {
        let (start, length) = (place.start as usize, usize::from(place.length));
        let Some(bytes) = self.0.get(start..start + length) else { return false };
        out.extend_from_slice(bytes);
        true
    }
}

/// Maps tokens to some bytes and a small number.
///
/// A hit costs little but its misses in the processor's cache. So a key lies beside its bytes, and
/// [`find_all`](Self::find_all) lets the misses of many tokens overlap, which no general table offers.
pub struct Cache {
    /// Open addressing, at most half full. A slot is 0, or an entry's place above 8 bits of hash.
    slots: Vec<u32>,
    entries: Pages,
    count: usize,
    credit: u32,
    hasher: foldhash::fast::RandomState,
    /// The bytes of the entries that did not fit.
    refused: usize,
}

#[inline(always)]
fn place_of(slot: u32) -> usize {
    (slot >> 8) as usize * ALIGNMENT
}

/// The key, length and number of the entry at `place`.
#[inline(always)]
fn header(entries: &[u8], place: usize) -> Option<(Key, usize, u16)> {
    let header = entries.get(place..place + HEADER_SIZE)?;
    let word = |index: usize| u64::from_le_bytes(header.as_chunks().0[index]);
    let half = |index: usize| u16::from_le_bytes(header[KEY_SIZE..].as_chunks().0[index]);
    Some((Key([word(0), word(1), word(2)]), half(0).into(), half(1)))
}

/// The same with the entry's bytes in place of their length.
#[inline(always)]
fn entry(entries: &[u8], place: usize) -> Option<(Key, &[u8], u16)> {
    let (key, length, value) = header(entries, place)?;
    Some((key, entries.get(place + HEADER_SIZE..place + HEADER_SIZE + length)?, value))
}

impl Cache {
    /// Its entries take at most `capacity` bytes.
    pub fn new(capacity: usize) -> Self {
        Self {
            slots: vec![0; FIRST_SLOTS],
            entries: Pages::new(capacity.min(LARGEST_CAPACITY)),
            count: 0,
            credit: FIRST_CREDIT,
            hasher: Default::default(),
            refused: 0,
        }
    }

    /// Whether tokens have lately been found often enough.
    fn pays_off(&self) -> bool {
        self.credit > FIRST_CREDIT && self.count > 0
    }

    /// Whether to look for the next token, and to offer it if it is missing.
    #[inline(always)]
    pub fn is_worth_asking(&mut self) -> bool {
        self.credit = MOST_CREDIT.min(self.credit + 1);
        self.entries.capacity > 0 && (self.credit >= PRICE || self.credit.is_multiple_of(SAMPLE))
    }

    /// A key's first slot, and its bits of hash, which are never 0.
    #[inline(always)]
    fn home(&self, key: &Key) -> (usize, u8) {
        let mut hasher = self.hasher.build_hasher();
        key.0.iter().for_each(|&word| hasher.write_u64(word));
        let hash = hasher.finish();
        ((hash >> 8) as usize & (self.slots.len() - 1), hash as u8 | 1)
    }

    /// Finds the tokens at `ranges` of `bytes` together, and may overlook a few. Each step is a loop
    /// of its own, which asks for the memory that the next will need.
    #[inline]
    pub fn find_all(&mut self, bytes: &[u8], ranges: &[Range<usize>], places: &mut [Place]) {
        let places = &mut places[..ranges.len()];
        if !self.pays_off() {
            return places.fill(Place::NONE);
        }
        let (slots, entries) = (&self.slots[..], &self.entries[..]);
        let mut wanted = [(Key([0; 3]), 0, 0); MOST_FETCHED];
        for (range, wanted) in ranges.iter().zip(&mut wanted) {
            let key = Key::new(&bytes[range.start..], range.end - range.start).unwrap_or(Key::NONE);
            let (index, bits) = self.home(&key);
            prefetch(slots, index);
            *wanted = (key, index as u32, bits);
        }
        for (place, &(_, index, bits)) in places.iter_mut().zip(&wanted) {
            let &[first, second, ..] = &slots[index as usize..] else { continue };
            let start = place_of(select_unpredictable(first as u8 == bits, first, second));
            place.start = start as u32;
            prefetch(entries, start);
            prefetch(entries, start + HEADER_SIZE);
        }
        let mut hits = 0;
        for (place, (key, ..)) in places.iter_mut().zip(&wanted) {
            let start = place.start as usize;
            let (stored, length, number) = header(entries, start).unwrap_or((Key::ABSENT, 0, 0));
            let start =
                select_unpredictable(stored.is(key), (start + HEADER_SIZE) as u32, u32::MAX);
            *place = Place { start, length: length as u16, number };
            hits += u32::from(stored.is(key));
        }
        self.credit = MOST_CREDIT.min(self.credit + hits * REWARD);
    }

    #[inline(always)]
    pub fn entries(&self) -> Entries<'_> {
        Entries(&self.entries)
    }

    #[inline(always)]
    pub fn get(&mut self, key: &Key) -> Option<(&[u8], u16)> {
        let (mut index, bits) = self.home(key);
        let is_at =
            |slot| entry(&self.entries, place_of(slot)).is_some_and(|(stored, ..)| stored.is(key));
        let slot = loop {
            match self.slots[index] {
                slot if slot as u8 == bits && is_at(slot) => break slot,
                0 => return None,
                _ => index = (index + 1) & (self.slots.len() - 1),
            }
        };
        self.credit = MOST_CREDIT.min(self.credit + REWARD);
        entry(&self.entries, place_of(slot)).map(|(_, bytes, value)| (bytes, value))
    }

    /// Stores an entry that is not there, if storing has lately paid off.
    #[inline]
    pub fn offer(&mut self, key: Key, bytes: &[u8], value: u16) {
        if self.credit >= PRICE {
            self.credit -= PRICE;
            self.store(key, bytes, value);
        }
    }

    fn store(&mut self, key: Key, bytes: &[u8], value: u16) {
        let size = (HEADER_SIZE + bytes.len()).next_multiple_of(ALIGNMENT);
        let (Ok(length), true) = (u16::try_from(bytes.len()), size <= self.entries.capacity) else {
            return;
        };
        if self.entries.len() + size > self.entries.capacity {
            self.refused += size;
            return;
        } else if 2 * self.count == self.slots.len() {
            self.grow();
        }
        let place = self.entries.len();
        let Some(room) = self.entries.append(size) else { return };
        room[..KEY_SIZE].copy_from_slice(key.0.map(u64::to_le_bytes).as_flattened());
        room[KEY_SIZE..HEADER_SIZE]
            .copy_from_slice([length, value].map(u16::to_le_bytes).as_flattened());
        room[HEADER_SIZE..][..bytes.len()].copy_from_slice(bytes);
        self.link(&key, place);
        self.count += 1;
    }

    fn link(&mut self, key: &Key, place: usize) {
        let (mut index, bits) = self.home(key);
        while self.slots[index] != 0 {
            index = (index + 1) & (self.slots.len() - 1);
        }
        self.slots[index] = ((place / ALIGNMENT) as u32) << 8 | u32::from(bits);
    }

    /// The oldest entries are the most frequent, and so get their first slots again.
    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        let mut place = 0;
        while let Some((key, bytes, _)) = entry(&self.entries, place) {
            let size = (HEADER_SIZE + bytes.len()).next_multiple_of(ALIGNMENT);
            self.link(&key, place);
            place += size;
        }
    }

    pub fn clear(&mut self) {
        self.slots.fill(0);
        self.entries.clear();
        self.count = 0;
        self.refused = 0;
    }

    /// Starts again if many entries did not fit.
    #[inline]
    pub fn make_room(&mut self) {
        if self.refused / PATIENCE > self.entries.capacity {
            self.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hit_is_what_was_stored_for_that_very_token_and_the_size_is_bounded() {
        let mut random = fastrand::Rng::with_seed(7);
        let (mut cache, mut hits) = (Cache::new(30_000), 0);
        for _ in 0..50_000 {
            let onward: Vec<u8> = (0..random.usize(..40)).map(|_| random.u8(..12) / 11).collect();
            let token = &onward[..random.usize(..=onward.len())];
            let Some(key) = Key::new(&onward, token.len()) else { continue };
            cache.is_worth_asking();
            match cache.get(&key) {
                Some(found) => {
                    assert_eq!(found, (token, token.len() as u16));
                    hits += 1;
                }
                None => cache.offer(key, token, token.len() as u16),
            }
            assert!(cache.entries.len() <= 30_000);
            cache.make_room();
        }
        assert!(hits > 10_000, "{hits}");
    }

    #[test]
    fn distinct_tokens_are_seldom_stored() {
        let mut cache = Cache::new(1 << 30);
        for number in 0..100_000_u32 {
            if cache.is_worth_asking() {
                cache.offer(Key::new(&number.to_le_bytes(), 4).unwrap(), b"x", 0);
            }
        }
        assert!((1000..2500).contains(&cache.count), "{}", cache.count);
    }
}
