//! Escaping, byte by byte.

/// Appends `text`, with each byte that has a replacement replaced.
#[inline]
pub fn replace_bytes(
    text: &[u8],
    out: &mut Vec<u8>,
    replacement: impl Fn(u8) -> Option<&'static str>,
) {
    let mut start = 0;
    for (index, &byte) in text.iter().enumerate() {
        if let Some(replacement) = replacement(byte) {
            out.extend_from_slice(&text[start..index]);
            out.extend_from_slice(replacement.as_bytes());
            start = index + 1;
        }
    }
    out.extend_from_slice(&text[start..]);
}
