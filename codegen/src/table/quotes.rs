//! Where the cells of delimited text start and end, and which quotes are only text.

use std::borrow::Cow;

use crate::session::{Result, Source, Span};

/// Stands for a quote that is plain text while `csv` reads the file. UTF-8 never holds it.
const PLAIN_QUOTE: u8 = 0xff;

/// The end of the well-formed quoted cell whose opening quote is at `quote`.
fn quoted_end(bytes: &[u8], quote: usize, delimiter: u8) -> Option<usize> {
    let mut at = quote + 1;
    // In TSV, two cells that are each a quotation mark must not be taken for one cell.
    let stop = if delimiter == b'\t' { b'\t' } else { b'"' };
    if delimiter == b'\t' && bytes.get(at) == Some(&b'\n') {
        return None;
    }
    loop {
        at += memchr::memchr2(b'"', stop, &bytes[at..])? + 1;
        match (bytes[at - 1], bytes.get(at)) {
            (b'"', Some(b'"')) => at += 1,
            (b'"', _) => break,
            _ => return None,
        }
    }
    at += bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
    bytes.get(at).is_none_or(|&byte| byte == delimiter || byte == b'\n').then_some(at)
}

/// The offset of the quote that the cell at `start` opens with, if any, and the cell's end if it
/// is well quoted or else where it would end as plain text.
fn scan_cell(bytes: &[u8], start: usize, delimiter: u8) -> (Option<(usize, bool)>, usize) {
    let first = start + bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
    let quote = (bytes.get(first) == Some(&b'"')).then_some(first);
    let quoted = quote.and_then(|quote| quoted_end(bytes, quote, delimiter));
    let plain =
        || memchr::memchr2(delimiter, b'\n', &bytes[first..]).map_or(bytes.len(), |it| first + it);
    (quote.map(|quote| (quote, quoted.is_some())), quoted.unwrap_or_else(plain))
}

/// Prepares the text for `csv`, with all offsets kept. Left alone, that reader would let one
/// stray quote swallow the rest of the file, and would miss a quote that follows a space.
pub(super) fn settle_quotes(
    source: &Source,
    mut start: usize,
    delimiter: u8,
) -> Result<Cow<'_, [u8]>> {
    let original = source.text.as_bytes();
    let mut bytes = Cow::Borrowed(original);
    if !original.contains(&b'"') {
        return Ok(bytes);
    }
    while start < original.len() {
        let (quote, end) = scan_cell(original, start, delimiter);
        match quote {
            Some((quote, true)) if quote > start => bytes.to_mut().swap(start, quote),
            Some((quote, false)) if delimiter == b'\t' => bytes.to_mut()[quote] = PLAIN_QUOTE,
            Some((quote, false)) => {
                return Err(source
                    .error(quote..quote + 1, "this quote is not closed at the end of its cell")
                    .with_help(
                        "a quotation mark inside a quoted cell is doubled: \"\"\"\" is one",
                    ));
            }
            _ => {}
        }
        start = end + 1;
    }
    Ok(bytes)
}

pub(super) fn restore_quotes(cell: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(cell).map(Cow::Borrowed).unwrap_or_else(|_| {
        let bytes: Vec<u8> =
            cell.iter().map(|&it| if it == PLAIN_QUOTE { b'"' } else { it }).collect();
        String::from_utf8_lossy(&bytes).into_owned().into()
    })
}

/// The bytes of a cell of the row at `start`, or the row's end if it is shorter.
pub(super) fn cell_span(text: &str, mut start: usize, column: usize, delimiter: u8) -> Span {
    let bytes = text.as_bytes();
    for _ in 0..column {
        let (_, end) = scan_cell(bytes, start, delimiter);
        if bytes.get(end) != Some(&delimiter) {
            return end..end;
        }
        start = end + 1;
    }
    start..scan_cell(bytes, start, delimiter).1
}
