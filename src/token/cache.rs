//! A bounded memory of what was worked out for frequent tokens.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

const KEY_SIZE: usize = 24;
/// What an entry costs beside its bytes, in a table that may be half empty.
const ENTRY_COST: usize = 64;
/// A miss earns 1, and storing costs this. So a stream of distinct tokens stores next to nothing.
const PRICE: u32 = 64;
/// What a hit earns.
const REWARD: u32 = 4 * PRICE;
const FIRST_CREDIT: u32 = 512 * PRICE;
const MOST_CREDIT: u32 = 16_384 * PRICE;

/// A short token's bytes, padded with zeros, and then its length.
#[derive(Clone, Copy, PartialEq, Eq)]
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

impl Hash for Key {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(u128::from(self.0[0]) << 64 | u128::from(self.0[1]));
        hasher.write_u64(self.0[2]);
    }
}

#[derive(Clone, Copy)]
struct Entry {
    start: u32,
    length: u16,
    value: u16,
}

/// Maps tokens to some bytes and a small number. When it is full it starts again, and the frequent
/// tokens are soon back.
pub struct Cache {
    entries: HashMap<Key, Entry, foldhash::fast::RandomState>,
    bytes: Vec<u8>,
    capacity: usize,
    credit: u32,
}

impl Cache {
    /// It holds about `capacity` bytes in all.
    pub fn new(capacity: usize) -> Self {
        let capacity = capacity.min(u32::MAX as usize);
        Self { entries: HashMap::default(), bytes: Vec::new(), capacity, credit: FIRST_CREDIT }
    }

    #[inline(always)]
    pub fn get(&mut self, key: &Key) -> Option<(&[u8], u16)> {
        let entry = self.entries.get(key)?;
        self.credit = MOST_CREDIT.min(self.credit + REWARD);
        Some((&self.bytes[entry.start as usize..][..entry.length.into()], entry.value))
    }

    /// Stores an entry if storing has lately paid off.
    #[inline]
    pub fn offer(&mut self, key: Key, bytes: &[u8], value: u16) {
        self.credit += 1;
        if self.credit >= PRICE {
            self.credit -= PRICE;
            self.store(key, bytes, value);
        }
    }

    fn store(&mut self, key: Key, bytes: &[u8], value: u16) {
        let cost = bytes.len() + ENTRY_COST;
        let (Ok(length), true) = (bytes.len().try_into(), cost <= self.capacity) else { return };
        if self.bytes.len() + self.entries.len() * ENTRY_COST + cost > self.capacity {
            self.clear();
        }
        self.entries.insert(key, Entry { start: self.bytes.len() as u32, length, value });
        self.bytes.extend_from_slice(bytes);
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.bytes.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hit_is_what_was_stored_for_that_very_token_and_the_size_is_bounded() {
        let mut random = fastrand::Rng::with_seed(7);
        let (mut cache, mut hits) = (Cache::new(8000), 0);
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
            assert!(cache.bytes.len() + cache.entries.len() * ENTRY_COST <= 8000);
        }
        assert!(hits > 10_000, "{hits}");
    }

    #[test]
    fn distinct_tokens_are_seldom_stored() {
        let mut cache = Cache::new(1 << 30);
        for number in 0..100_000_u32 {
            cache.offer(Key::new(&number.to_le_bytes(), 4).unwrap(), b"x", 0);
        }
        assert!(cache.entries.len() < 2500, "{}", cache.entries.len());
    }
}
