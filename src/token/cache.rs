//! A bounded memory of what was worked out for frequent tokens.

use std::hash::{BuildHasher, Hasher};
use std::hint::{black_box, select_unpredictable};
use std::ops::Range;

use super::pages::Pages;

const KEY_SIZE: usize = 24;
/// An entry is its key, two bytes each for its length and its number, and then its bytes.
const HEADER_SIZE: usize = KEY_SIZE + 4;
/// Entries start at multiples of this, so that a slot needs only 24 bits to point at one.
const ALIGNMENT: usize = 16;
const LARGEST_CAPACITY: usize = ALIGNMENT << 24;
const FIRST_SLOTS: usize = 1 << 10;
/// How many tokens are fetched at once.
const MOST_FETCHED: usize = 64;
/// A miss earns 1, and storing costs this. So a stream of distinct tokens stores next to nothing.
const PRICE: u32 = 64;
/// What a hit earns.
const REWARD: u32 = 4 * PRICE;
const FIRST_CREDIT: u32 = 512 * PRICE;
const MOST_CREDIT: u32 = 16_384 * PRICE;

/// A short token's bytes, padded with zeros, and then its length.
#[derive(Clone, Copy)]
pub struct Key([u64; 3]);

/// For each length, the bytes of a key that hold the token.
const MASKS: [[u64; 3]; KEY_SIZE] = {
    let mut masks = [[0; 3]; KEY_SIZE];
    let mut length = 1;
    while length < KEY_SIZE {
        masks[length] = masks[length - 1];
        masks[length][(length - 1) / 8] |= 0xff << ((length - 1) % 8 * 8);
        length += 1;
    }
    masks
};

impl Key {
    /// No token has this length.
    const NONE: Self = Self([u64::MAX; 3]);

    #[inline(always)]
    fn is(&self, other: &Self) -> bool {
        (self.0[0] ^ other.0[0]) | (self.0[1] ^ other.0[1]) | (self.0[2] ^ other.0[2]) == 0
    }

    /// The key of the first `length` bytes of `onward`, unless they are too many. Loading a fixed
    /// size and masking it needs no branch on the length.
    #[inline(always)]
    pub fn new(onward: &[u8], length: usize) -> Option<Self> {
        let mask = MASKS.get(length)?;
        let bytes = onward.first_chunk::<KEY_SIZE>().copied().unwrap_or_else(|| padded(onward));
        let word = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]) & mask[index];
        Some(Self([word(0), word(1), word(2) | (length as u64) << 56]))
    }
}

#[cold]
fn padded(bytes: &[u8]) -> [u8; KEY_SIZE] {
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))
}

/// A token that was looked up ahead of its turn.
#[derive(Clone, Copy)]
struct Fetched {
    start: usize,
    /// `usize::MAX` if it was not found.
    end: usize,
    place: usize,
}

impl Fetched {
    const END: Self = Self { start: usize::MAX, end: usize::MAX, place: 0 };
}

/// Maps tokens to some bytes and a small number. When it is full it starts again, and the frequent
/// tokens are soon back.
///
/// A hit costs little but its misses in the processor's cache. So a key lies beside its bytes, and
/// [`fetch`](Self::fetch) lets the misses of many tokens overlap, which no general table offers.
pub struct Cache {
    /// Open addressing, at most half full. A slot is 0, or an entry's place above 8 bits of hash.
    slots: Vec<u32>,
    entries: Pages,
    count: usize,
    credit: u32,
    hasher: foldhash::fast::RandomState,
    fetched: [Fetched; MOST_FETCHED + 1],
    next_fetched: usize,
}

#[inline(always)]
fn place_of(slot: u32) -> usize {
    (slot >> 8) as usize * ALIGNMENT
}

/// The key, bytes and number of the entry at `place`.
#[inline(always)]
fn entry(entries: &[u8], place: usize) -> Option<(Key, &[u8], u16)> {
    let (header, rest) = entries.get(place..)?.split_first_chunk::<HEADER_SIZE>()?;
    let word = |index: usize| u64::from_le_bytes(header.as_chunks().0[index]);
    let half = |index: usize| u16::from_le_bytes(header[KEY_SIZE..].as_chunks().0[index]);
    Some((Key([word(0), word(1), word(2)]), rest.get(..half(0).into())?, half(1)))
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
            fetched: [Fetched::END; MOST_FETCHED + 1],
            next_fetched: 0,
        }
    }

    /// Whether tokens have lately been found often enough.
    pub fn pays_off(&self) -> bool {
        self.credit > FIRST_CREDIT
    }

    /// A key's first slot, and its bits of hash, which are never 0.
    #[inline(always)]
    fn home(&self, key: &Key) -> (usize, u8) {
        let mut hasher = self.hasher.build_hasher();
        key.0.iter().for_each(|&word| hasher.write_u64(word));
        let hash = hasher.finish();
        ((hash >> 8) as usize & (self.slots.len() - 1), hash as u8 | 1)
    }

    /// Looks up the likely tokens at `ranges` of `bytes` together, for [`fetched`](Self::fetched)
    /// to give out. Each step is a loop of its own, in which no load waits for the one before.
    /// Call it for each new `bytes`, as it forgets the earlier ranges.
    #[inline]
    pub fn fetch(&mut self, bytes: &[u8], ranges: impl Iterator<Item = Range<usize>>) {
        self.next_fetched = 0;
        self.fetched[0] = Fetched::END;
        if !self.pays_off() {
            return;
        }
        let (mut keys, mut homes) = ([Key::NONE; MOST_FETCHED], [(0, 0); MOST_FETCHED]);
        let mut count = 0;
        for range in ranges.take(MOST_FETCHED) {
            (self.fetched[count].start, self.fetched[count].end) = (range.start, range.end);
            count += 1;
        }
        self.fetched[count] = Fetched::END;
        for ((key, home), token) in keys.iter_mut().zip(&mut homes).zip(&self.fetched[..count]) {
            *key = Key::new(&bytes[token.start..], token.end - token.start).unwrap_or(Key::NONE);
            *home = self.home(key);
        }
        for (token, &(index, bits)) in self.fetched[..count].iter_mut().zip(&homes) {
            let (first, second) =
                (self.slots[index], self.slots[(index + 1) & (self.slots.len() - 1)]);
            token.place = place_of(select_unpredictable(first as u8 == bits, first, second));
        }
        let (mut hits, mut touched) = (0, 0);
        for (token, key) in self.fetched[..count].iter_mut().zip(&keys) {
            let is_hit =
                entry(&self.entries, token.place).is_some_and(|(stored, ..)| stored.is(key));
            // Most entries lie within three lines of memory.
            touched ^= self
                .entries
                .get(token.place..token.place + 129)
                .map_or(0, |lines| lines[64] ^ lines[128]);
            token.end = select_unpredictable(is_hit, token.end, usize::MAX);
            hits += u32::from(is_hit);
        }
        // The loads brought each entry's next lines near.
        black_box(touched);
        self.credit = MOST_CREDIT.min(self.credit + hits * REWARD);
    }

    /// What the last [`fetch`](Self::fetch) found for `range`. Ranges must not go back.
    #[inline(always)]
    pub fn fetched(&mut self, range: Range<usize>) -> Option<(&[u8], u16)> {
        while self.fetched[self.next_fetched].start < range.start {
            self.next_fetched += 1;
        }
        let token = self.fetched[self.next_fetched];
        if token.start != range.start || token.end != range.end {
            return None;
        }
        self.next_fetched += 1;
        entry(&self.entries, token.place).map(|(_, bytes, value)| (bytes, value))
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
        self.credit += 1;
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
            self.clear();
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
        self.fetched[self.next_fetched] = Fetched::END;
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
            match cache.get(&key) {
                Some(found) => {
                    assert_eq!(found, (token, token.len() as u16));
                    hits += 1;
                }
                None => cache.offer(key, token, token.len() as u16),
            }
            assert!(cache.entries.len() <= 30_000);
        }
        assert!(hits > 10_000, "{hits}");
    }

    #[test]
    fn fetching_ahead_finds_only_what_was_stored() {
        let mut random = fastrand::Rng::with_seed(8);
        let (mut cache, mut hits) = (Cache::new(4000), 0);
        for _ in 0..500 {
            let bytes: Vec<u8> = (0..400).map(|_| random.u8(..3)).collect();
            let ranges: Vec<_> =
                (0..70).map(|n| 5 * n..5 * n + [0, 2, 3, 9, 30][random.usize(..5)]).collect();
            cache.fetch(&bytes, ranges.iter().cloned());
            for range in ranges {
                let (token, key) =
                    (&bytes[range.clone()], Key::new(&bytes[range.start..], range.len()));
                if let Some((found, _)) = cache.fetched(range) {
                    assert_eq!(found, token);
                    hits += 1;
                } else if let Some(key) = key.filter(|key| cache.get(key).is_none()) {
                    cache.offer(key, token, 0);
                }
            }
        }
        assert!(hits > 1000, "{hits}");
    }

    #[test]
    fn distinct_tokens_are_seldom_stored() {
        let mut cache = Cache::new(1 << 30);
        for number in 0..100_000_u32 {
            cache.offer(Key::new(&number.to_le_bytes(), 4).unwrap(), b"x", 0);
        }
        assert!(cache.count < 2500, "{}", cache.count);
    }
}
