//! The pieces of JSON.

use oblik_runtime::internal::append_first;
use oblik_runtime::{Features, Text};
use wide::u8x16;

use super::numbers::write_integer;

#[inline]
pub fn write_list<T>(
    items: impl Iterator<Item = T>,
    out: &mut Vec<u8>,
    mut write_item: impl FnMut(T, &mut Vec<u8>),
) {
    out.push(b'[');
    for (index, item) in items.enumerate() {
        if index > 0 {
            out.push(b',');
        }
        write_item(item, out);
    }
    out.push(b']');
}

/// Writes the member `features`, after a comma.
pub fn write_features(features: Features<'_>, out: &mut Vec<u8>) {
    out.extend_from_slice(b",\"features\":");
    write_list(features.concepts(), out, |concept, out| {
        write_string(concept.name().as_bytes(), out);
    });
}

#[inline(never)]
pub fn escape(text: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.extend_from_slice(text);
    escape_from(start, out);
}

/// Writes the members `start` and `end`, after a comma.
#[inline(always)]
pub fn write_span(start: u64, end: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(b",\"start\":");
    write_integer(start, out);
    out.extend_from_slice(b",\"end\":");
    write_integer(end, out);
}

/// As [`escape`], for the first `length` bytes of `onward`. Short ones are copied and searched at
/// a fixed size.
#[inline(always)]
pub fn escape_first((onward, length): (&[u8], usize), out: &mut Vec<u8>) {
    if let Some(window) = onward.first_chunk().filter(|_| length <= 16)
        && (suspects(*window) | 1 << 16).trailing_zeros() as usize >= length
    {
        append_first(window, length, out);
    } else {
        escape(&onward[..length], out);
    }
}

#[inline]
pub fn write_string(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    escape(text, out);
    out.push(b'"');
}

#[inline]
pub fn write_text(text: Text<'_>, out: &mut Vec<u8>) {
    out.push(b'"');
    let start = out.len();
    text.write_to(out);
    escape_from(start, out);
    out.push(b'"');
}

#[inline]
fn escape_from(start: usize, out: &mut Vec<u8>) {
    let end = out.len();
    out.extend_from_slice(&[b' '; 16]);
    let found = out[start..].as_chunks().0.iter().fold(0, |found, &chunk| found | suspects(chunk));
    out.truncate(end);
    if found != 0 {
        escape_slowly(start, out);
    }
}

/// A bit for each byte that may begin what needs an escape.
#[inline(always)]
fn suspects(bytes: [u8; 16]) -> u32 {
    let bytes = u8x16::from_array(bytes);
    let is_control = bytes.simd_eq(bytes.min(u8x16::splat(0x1f)));
    let is = |byte: u8| bytes.simd_eq(u8x16::splat(byte));
    (is_control | is(b'"') | is(b'\\') | is(0xc2) | is(0xe2)).to_bitmask()
}

#[inline(never)]
fn escape_slowly(start: usize, out: &mut Vec<u8>) {
    let (mut at, end) = (start, out.len());
    while at < end {
        // Unicode's other line ends are escaped too, for readers that split lines at them.
        let (escape, length): (&[u8], _) = match out[at..end] {
            [b'"', ..] => (b"\\\"", 1),
            [b'\\', ..] => (b"\\\\", 1),
            [b'\n', ..] => (b"\\n", 1),
            [b'\r', ..] => (b"\\r", 1),
            [b'\t', ..] => (b"\\t", 1),
            [0xc2, 0x85, ..] => (b"\\u0085", 2),
            [0xe2, 0x80, 0xa8, ..] => (b"\\u2028", 3),
            [0xe2, 0x80, 0xa9, ..] => (b"\\u2029", 3),
            [byte @ ..0x20, ..] => {
                let [high, low] = hexadecimal(byte);
                (&[b'\\', b'u', b'0', b'0', high, low], 1)
            }
            _ => (&[out[at]], 1),
        };
        out.extend_from_slice(escape);
        at += length;
    }
    out.drain(start..end);
}

pub fn hexadecimal(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)])
}
