//! Interning of short lists.

use std::hash::BuildHasher;

use bytemuck::Pod;

use crate::hint::prefetch;

/// Stores distinct lists one after another. A list is known by where it starts, which is never 0.
///
/// Lengths are not kept, so a list must tell its own, or be as good as any that it begins.
pub(super) struct Lists<T> {
    pub items: Vec<T>,
    /// A list's hash and its start. Open addressing, at most half full.
    slots: Vec<(u32, u32)>,
    count: usize,
    hasher: foldhash::fast::RandomState,
}

impl<T: Pod + Eq> Lists<T> {
    pub fn new() -> Self {
        let slots = vec![(0, 0); 256];
        Self { items: vec![T::zeroed()], slots, count: 0, hasher: Default::default() }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.slots[..])
    }

    /// Also asks for the memory that [`intern`](Self::intern) will need.
    pub fn hash(&self, list: &[T]) -> u32 {
        let hash = self.hasher.hash_one(bytemuck::cast_slice::<T, u8>(list)) as u32;
        prefetch(&self.slots, hash as usize & (self.slots.len() - 1));
        hash
    }

    /// The start of a list that is the same as this one from item `skipped` on.
    pub fn intern(&mut self, list: &[T], skipped: usize, hash: u32) -> u32 {
        let is_same =
            |start: u32| self.items[start as usize + skipped..].starts_with(&list[skipped..]);
        let index = self.find(hash, is_same);
        if self.slots[index].1 != 0 {
            return self.slots[index].1;
        }
        let start = self.items.len() as u32;
        self.items.extend_from_slice(list);
        (self.slots[index], self.count) = ((hash, start), self.count + 1);
        if 2 * self.count > self.slots.len() {
            let larger = vec![(0, 0); 2 * self.slots.len()];
            for slot in std::mem::replace(&mut self.slots, larger) {
                if slot.1 != 0 {
                    let index = self.find(slot.0, |_| false);
                    self.slots[index] = slot;
                }
            }
        }
        start
    }

    /// The slot of the wanted list, or else a free one.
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
