//! The weights of features, in a table with no keys.

use super::hash::Hash;

/// A model fills about a twentieth of the table, so few features share a slot.
const BITS: u32 = 21;
pub const SLOTS: usize = 1 << BITS;

/// A fact about the context together with one about an analysis.
#[derive(Clone, Copy)]
pub struct Feature(u32);

impl Feature {
    /// `template` tells apart the features that are made of the same facts.
    #[inline(always)]
    pub fn new(template: u32, context: Hash, analysis: Hash) -> Self {
        let context = context.wrapping_add(template.wrapping_mul(0x9e37_79b9));
        Self((context.rotate_left(13) ^ analysis).wrapping_mul(0x85eb_ca6b) >> (32 - BITS))
    }

    #[inline(always)]
    pub fn slot(self) -> usize {
        self.0 as usize % SLOTS
    }
}

/// Higher is better.
pub struct Weights(pub Box<[i8; SLOTS]>);

impl Default for Weights {
    fn default() -> Self {
        Self(vec![0; SLOTS].try_into().expect("the length is right"))
    }
}

/// What gives features their weights: a model, or one that is being learnt.
pub trait Scores {
    fn of(&self, feature: Feature) -> i32;
}

impl Scores for Weights {
    #[inline(always)]
    fn of(&self, feature: Feature) -> i32 {
        self.0[feature.slot()].into()
    }
}
