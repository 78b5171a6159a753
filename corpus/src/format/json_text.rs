//! The pieces of JSON.

use oblik_runtime::{Features, Text};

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

#[inline]
pub fn escape(text: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.extend_from_slice(text);
    escape_from(start, out);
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
    // With no early exit, the test is vectorised.
    let is_suspect = |byte: u8| (byte < 0x20) | matches!(byte, b'"' | b'\\' | 0xc2 | 0xe2);
    if out[start..].iter().fold(false, |found, &byte| found | is_suspect(byte)) {
        escape_slowly(start, out);
    }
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
