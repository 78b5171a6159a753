//! A token in a form that is hashed and compared with no branch.

pub(super) const KEY_SIZE: usize = 24;

/// A short token's bytes, padded with zeros, and then its length.
#[derive(Clone, Copy)]
pub struct Key(pub(super) [u64; 3]);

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
    /// No token has this length.
    pub(super) const NONE: Self = Self([u64::MAX; 3]);
    /// Stands for an entry that is not there, and is no token's key, nor `NONE`.
    pub(super) const ABSENT: Self = Self([1, 0, 0]);

    #[inline(always)]
    pub(super) fn is(&self, other: &Self) -> bool {
        (self.0[0] ^ other.0[0]) | (self.0[1] ^ other.0[1]) | (self.0[2] ^ other.0[2]) == 0
    }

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
