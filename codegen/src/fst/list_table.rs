//! Interning of short lists, such as the state sets of a subset construction.

use std::hash::Hash;

use super::hash_index::{HashIndex, hash_of};

/// Numbers distinct lists from 0 in the order that they arrive, storing all in one array.
#[derive(Clone, Debug)]
pub struct ListTable<T> {
    items: Vec<T>,
    offsets: Vec<usize>,
    numbers: HashIndex,
}

impl<T> Default for ListTable<T> {
    fn default() -> Self {
        Self { items: Vec::new(), offsets: vec![0], numbers: HashIndex::with_capacity(0) }
    }
}

impl<T: Copy + Eq + Hash> ListTable<T> {
    /// The list's number, and whether the list is new.
    pub fn intern(&mut self, list: &[T]) -> (u32, bool) {
        let next = self.len() as u32;
        let Self { items, offsets, numbers } = self;
        let is_same = |known: u32| {
            let stored = &items[offsets[known as usize]..offsets[known as usize + 1]];
            // Most lists are too short to repay a call of `memcmp`.
            stored.len() == list.len() && stored.iter().zip(list).all(|(old, new)| old == new)
        };
        let number = numbers.find_or_insert(hash_of(list), next, is_same);
        if number == next {
            self.push_unindexed(list);
        }
        (number, number == next)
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

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The summed length of the lists.
    pub fn item_count(&self) -> usize {
        self.items.len()
    }
}
