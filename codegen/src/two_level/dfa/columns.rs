//! Which classes of pairs an automaton tells apart.

use std::hash::Hash;

use foldhash::HashMap;

use crate::session::work;

/// A class of pairs that no rule of a grammar tells apart.
pub(crate) type Class = u32;

/// A class that holds no pair. In a context it stands where the centre goes, and in a rule of the
/// variants method it is the rule's own variant.
pub(crate) const MARKER: Class = 0;

/// A partition of the classes into the columns of a transition table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Columns {
    of_class: Vec<u32>,
    samples: Vec<Class>,
}

impl Columns {
    /// Puts the classes with equal keys in one column, and the marker in one of its own.
    pub fn by_key<K: Hash + Eq>(class_count: usize, mut key: impl FnMut(Class) -> K) -> Self {
        work::spend(work::OVERHEAD + class_count / 4);
        let mut numbers = HashMap::default();
        let mut samples = vec![MARKER];
        let mut of_class = Vec::with_capacity(class_count);
        of_class.push(0);
        for class in 1..class_count as Class {
            of_class.push(*numbers.entry(key(class)).or_insert_with(|| {
                samples.push(class);
                samples.len() as u32 - 1
            }));
        }
        Self { of_class, samples }
    }

    /// The coarsest partition that tells apart whatever either does.
    pub fn refine(&self, other: &Self) -> Self {
        Self::by_key(self.class_count(), |class| (self.of(class), other.of(class)))
    }

    pub fn of(&self, class: Class) -> usize {
        self.of_class[class as usize] as usize
    }

    /// One class from each column, in order.
    pub fn samples(&self) -> &[Class] {
        &self.samples
    }

    pub fn count(&self) -> usize {
        self.samples.len()
    }

    pub fn class_count(&self) -> usize {
        self.of_class.len()
    }
}
