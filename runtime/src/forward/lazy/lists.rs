//! Interning of short lists.

use std::hash::{BuildHasher, Hasher};

use bytemuck::Pod;

use super::roomy;
use crate::hint::prefetch;

/// Stores distinct lists one after another. A list is known by where it starts, which is never 0.
///
/// Lengths are not kept, so a list must tell its own, or be as good as any that it begins.
pub(super) struct Lists<T> {
    /// A new list is added here, between [`begin`](Self::begin) and [`finish`](Self::finish).
    pub items: Vec<T>,
    /// Where that starts.
    open: usize,
    /// A list's hash and its start. Open addressing, at most half full.
    slots: Vec<(u32, u32)>,
    count: usize,
    hasher: foldhash::fast::RandomState,
}

impl<T: Pod + Eq> Lists<T> {
    pub fn new() -> Self {
        let slots = vec![(0, 0); 256];
        let mut items = roomy();
        items.push(T::zeroed());
        Self { items, open: 1, slots, count: 0, hasher: Default::default() }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.slots[..])
    }

    #[inline(always)]
    pub fn begin(&mut self) {
        self.open = self.items.len();
    }

    /// That of the new list. Also asks for the memory that [`finish`](Self::finish) will need.
    #[inline(always)]
    pub fn hash(&self) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(bytemuck::cast_slice(&self.items[self.open..]));
        let hash = hasher.finish() as u32;
        prefetch(&self.slots, hash as usize & (self.slots.len() - 1));
        hash
    }

    /// Asks for the older list that [`finish`](Self::finish) will most likely compare.
    #[inline(always)]
    pub fn prefetch_rival(&self, hash: u32) {
        prefetch(&self.items, self.slots[self.find(hash, |_| true)].1 as usize + 1);
    }

    /// The start of the new list, or of an older one that is the same from item `skipped` on.
    #[inline(always)]
    pub fn finish(&mut self, skipped: usize, hash: u32) -> u32 {
        let (older, new) = self.items.split_at(self.open);
        let is_same = |start: u32| older[start as usize + skipped..].starts_with(&new[skipped..]);
        let index = self.find(hash, is_same);
        if self.slots[index].1 != 0 {
            self.items.truncate(self.open);
            return self.slots[index].1;
        }
        (self.slots[index], self.count) = ((hash, self.open as u32), self.count + 1);
        if 2 * self.count > self.slots.len() {
            self.grow();
        }
        self.open as u32
    }

    #[cold]
    fn grow(&mut self) {
        // Zeroed memory that is first read and then written faults twice.
        let mut larger = Vec::new();
        larger.resize(2 * self.slots.len(), std::hint::black_box((0, 0)));
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.1 != 0 {
                let index = self.find(slot.0, |_| false);
                self.slots[index] = slot;
            }
        }
    }

    /// The slot of the wanted list, or else a free one.
    #[inline(always)]
    fn find(&self, hash: u32, is_wanted: impl Fn(u32) -> bool) -> usize {
        let mut index = hash as usize;
        loop {
            index &= self.slots.len() - 1;
            let (own, start) = self.slots[index];
            if start == 0 || (own == hash && is_wanted(start)) {
                return index;
            }
            index += 1;
        }
    }
}
