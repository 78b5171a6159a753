//! Interning of short lists, such as the state sets of a subset construction.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use hashbrown::HashTable;

/// Numbers distinct lists from 0 in the order that they arrive, storing all in one array.
#[derive(Clone, Debug)]
pub struct ListTable<T> {
    items: Vec<T>,
    offsets: Vec<usize>,
    /// The top half of each list's hash and its number; growing the table then reads no list.
    numbers: HashTable<(u32, u32)>,
}

impl<T> Default for ListTable<T> {
    fn default() -> Self {
        Self { items: Vec::new(), offsets: vec![0], numbers: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> ListTable<T> {
    /// The list's number, and whether the list is new.
    pub fn intern(&mut self, list: &[T]) -> (u32, bool) {
        let short_hash = (FixedState::default().hash_one(list) >> 32) as u32;
        let widen = |short: u32| u64::from(short) << 32 | u64::from(short);
        let same = |&(hash, number): &(u32, u32)| hash == short_hash && self.get(number) == list;
        if let Some(&(_, number)) = self.numbers.find(widen(short_hash), same) {
            return (number, false);
        }
        let number = self.push_unindexed(list);
        self.numbers
            .insert_unique(widen(short_hash), (short_hash, number), |&(hash, _)| widen(hash));
        (number, true)
    }

    /// Numbers a list that the caller can find again by itself, and that `intern` will not.
    pub fn push_unindexed(&mut self, list: &[T]) -> u32 {
        self.items.extend_from_slice(list);
        self.offsets.push(self.items.len());
        self.len() as u32 - 1
    }

    pub fn get(&self, number: u32) -> &[T] {
        &self.items[self.offsets[number as usize]..self.offsets[number as usize + 1]]
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The summed length of the lists.
    pub fn item_count(&self) -> usize {
        self.items.len()
    }
}
