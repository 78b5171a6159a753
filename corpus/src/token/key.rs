//! A token in a form that is hashed and compared with no branch.

use std::hash::{BuildHasher, Hasher};

use wide::u8x16;

/// A longer token has no key.
pub const LONGEST_KEY: usize = 32;

/// Bytes that begin with a token. Loading a fixed size needs no branch on the token's length.
pub(super) type Window = [u8; LONGEST_KEY];

/// A short token.
#[derive(Clone, Copy)]
pub struct Key {
    pub(super) window: Window,
    pub(super) length: usize,
}

impl Key {
    /// The key of the first `length` bytes of `onward`, unless they are too many.
    #[inline(always)]
    pub fn new(onward: &[u8], length: usize) -> Option<Self> {
        let window = || onward.first_chunk().copied().unwrap_or_else(|| padded(onward));
        (length <= LONGEST_KEY).then(|| Self { window: window(), length })
    }
}

#[cold]
fn padded(bytes: &[u8]) -> Window {
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))
}

/// For each length, the bytes of a window that hold the token.
static MASKS: [[u64; 4]; LONGEST_KEY + 1] = {
    let mut masks = [[0; 4]; _];
    let mut index = 0;
    while index < LONGEST_KEY {
        masks[index + 1] = masks[index];
        masks[index + 1][index / 8] |= 0xff << (index % 8 * 8);
        index += 1;
    }
    masks
};

/// Of the first `length` bytes, or of them all. It is odd, so that no slot that holds it is 0.
#[inline(always)]
pub(super) fn hash(window: &Window, length: usize, hasher: &impl BuildHasher) -> u32 {
    let mut hasher = hasher.build_hasher();
    for (&word, mask) in window.as_chunks().0.iter().zip(MASKS[length.min(LONGEST_KEY)]) {
        hasher.write_u64(u64::from_le_bytes(word) & mask);
    }
    hasher.finish() as u32 | 1
}

/// How many bytes two windows begin with alike.
#[inline(always)]
pub(super) fn agreement(left: &Window, right: &Window) -> usize {
    let half = |window: &Window, index: usize| u8x16::from_array(window.as_chunks().0[index]);
    let equal = |index| u64::from(half(left, index).simd_eq(half(right, index)).to_bitmask());
    (equal(0) | equal(1) << 16).trailing_ones() as usize
}
