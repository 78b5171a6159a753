//! A hash table of numbers, whose keys the caller keeps.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;

const EMPTY: u32 = u32::MAX;

pub(super) fn hash_of(key: impl Hash) -> u32 {
    (FixedState::default().hash_one(key) >> 32) as u32
}

/// A slot holds a hash and a number, so a look-up misses the cache once, and growing reads no key.
#[derive(Clone, Debug)]
pub(super) struct HashIndex {
    /// At most half are in use.
    slots: Vec<(u32, u32)>,
    len: usize,
}

impl HashIndex {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { slots: vec![(0, EMPTY); 2 * capacity.max(8)], len: 0 }
    }

    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Loads the slots of `hashes` ahead of their look-ups, so that the cache misses overlap.
    pub fn warm(&self, hashes: impl Iterator<Item = u32>) {
        std::hint::black_box(hashes.fold(0, |all, hash| all ^ self.slots[self.home(hash)].1));
    }

    /// The number under `hash` that `is_same` picks, or else `new`, which is then stored.
    #[inline]
    pub fn find_or_insert(&mut self, hash: u32, new: u32, is_same: impl Fn(u32) -> bool) -> u32 {
        let mut at = self.home(hash);
        loop {
            match self.slots[at] {
                (_, EMPTY) => break,
                (known, number) if known == hash && is_same(number) => return number,
                _ => at = if at + 1 == self.slots.len() { 0 } else { at + 1 },
            }
        }
        self.slots[at] = (hash, new);
        self.len += 1;
        if 2 * self.len > self.slots.len() {
            self.grow();
        }
        new
    }

    /// Slots are in the order of their hashes, so this runs through both tables from end to end.
    #[cold]
    fn grow(&mut self) {
        let factor = if self.len < 1 << 16 { 2 } else { 1 };
        let old = std::mem::replace(self, Self::with_capacity(self.slots.len() * factor));
        for (hash, number) in old.slots.into_iter().filter(|&(_, number)| number != EMPTY) {
            self.find_or_insert(hash, number, |_| false);
        }
    }
}

/// Numbers distinct keys from 0 in the order that they arrive.
#[derive(Debug)]
pub(super) struct Numbering<K> {
    pub keys: Vec<K>,
    pub index: HashIndex,
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { keys: Vec::with_capacity(capacity), index: HashIndex::with_capacity(capacity) }
    }

    #[inline]
    pub fn number(&mut self, key: K) -> u32 {
        let next = self.keys.len() as u32;
        let number =
            self.index.find_or_insert(hash_of(key), next, |known| self.keys[known as usize] == key);
        if number == next {
            self.keys.push(key);
        }
        number
    }
}
