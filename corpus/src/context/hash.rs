//! The hashes that name features. They are part of the model's format, and never change.

pub type Hash = u32;

/// FNV-1a, with its bits spread.
pub const fn of_bytes(bytes: &[u8]) -> Hash {
    let (mut hash, mut index) = (0x811c_9dc5_u32, 0);
    while index < bytes.len() {
        hash = (hash ^ bytes[index] as u32).wrapping_mul(0x0100_0193);
        index += 1;
    }
    pair(hash, bytes.len() as u32)
}

pub const fn of(text: &str) -> Hash {
    of_bytes(text.as_bytes())
}

/// The hash of two things in order.
#[inline(always)]
pub const fn pair(first: Hash, second: Hash) -> Hash {
    let product = ((first as u64) << 32 | second as u64) ^ 0x2545_f491_4f6c_dd1d;
    let product = product.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

/// The hash of several things in any order, each of which counts once.
pub fn set(items: impl Iterator<Item = Hash>) -> Hash {
    let mut items: Vec<Hash> = items.collect();
    items.sort_unstable();
    items.dedup();
    items.into_iter().fold(0, pair)
}
