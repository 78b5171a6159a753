//! Interning of short lists.

use std::hash::BuildHasher;
use std::ops::Range;

use bytemuck::Pod;

/// Numbers distinct lists from 1, and stores them one after another. List 0 is never found.
pub(super) struct Lists<T> {
    pub items: Vec<T>,
    /// Where each list starts, and then where the last ends.
    offsets: Vec<u32>,
    /// A list's hash and its number. Open addressing, at most half full.
    slots: Vec<(u32, u32)>,
    hasher: foldhash::fast::RandomState,
}

impl<T: Pod> Lists<T> {
    pub fn new() -> Self {
        let (items, offsets) = (vec![T::zeroed()], vec![0, 1]);
        Self { items, offsets, slots: vec![(0, 0); 256], hasher: Default::default() }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.slots[..])
    }

    pub fn range(&self, number: u32) -> Range<usize> {
        self.offsets[number as usize] as usize..self.offsets[number as usize + 1] as usize
    }

    pub fn intern(&mut self, list: &[T]) -> u32 {
        let bytes = bytemuck::cast_slice::<T, u8>;
        let hash = self.hasher.hash_one(bytes(list)) as u32;
        let index = self.find(hash, |number| bytes(&self.items[self.range(number)]) == bytes(list));
        if self.slots[index].1 != 0 {
            return self.slots[index].1;
        }
        let number = self.offsets.len() as u32 - 1;
        self.items.extend_from_slice(list);
        self.offsets.push(self.items.len() as u32);
        self.slots[index] = (hash, number);
        if 2 * self.offsets.len() > self.slots.len() {
            let larger = vec![(0, 0); 4 * self.slots.len()];
            for slot in std::mem::replace(&mut self.slots, larger) {
                if slot.1 != 0 {
                    let index = self.find(slot.0, |_| false);
                    self.slots[index] = slot;
                }
            }
        }
        number
    }

    /// The slot of the wanted list, or else a free one.
    fn find(&self, hash: u32, is_wanted: impl Fn(u32) -> bool) -> usize {
        let mut index = hash as usize;
        loop {
            index &= self.slots.len() - 1;
            let (own, number) = self.slots[index];
            if number == 0 || (own == hash && is_wanted(number)) {
                return index;
            }
            index += 1;
        }
    }
}
