//! Delimited text: CSV and TSV, with whichever separator the header shows.

use std::borrow::Cow;

use super::collect::{Collector, MOST_TITLE_ROWS};
use super::rows::Origin;
use super::{Layout, Table};
use crate::session::{Compiler, Result, Source, Span};

/// Stands for a quote that is plain text while `csv` reads the file. UTF-8 never holds it.
const PLAIN_QUOTE: u8 = 0xff;

impl Table {
    pub fn from_text(compiler: &mut Compiler, source: Source, layout: &Layout) -> Result<Self> {
        let is_csv = source.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        let delimiters = if is_csv { *b",;\t|" } else { *b"\t;,|" };
        let header = find_header(&source.text, delimiters, layout);
        let (start, delimiter) = match header {
            Some(found) => found,
            None => {
                let (start, line) = lines(&source.text).next().unwrap_or((0, ""));
                let in_line = delimiters.into_iter().find(|it| line.as_bytes().contains(it));
                let delimiter = in_line.unwrap_or(delimiters[0]);
                if !layout.header_is_optional {
                    let error = layout.missing_column(&header_cells(line, delimiter));
                    return Err(error.at(source.place(start..start + line.len())));
                }
                (0, delimiter)
            }
        };
        let origin = Origin::Text { source, delimiter };
        let Origin::Text { source, .. } = &origin else { unreachable!("it was just made") };
        let bytes = settle_quotes(source, start, delimiter)?;
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .terminator(csv::Terminator::Any(b'\n'))
            .has_headers(false)
            .flexible(true)
            .from_reader(&bytes[start..]);
        let mut collector = header.is_none().then(|| Collector::without_header(&origin, layout));
        let mut record = csv::ByteRecord::new();
        while reader
            .read_byte_record(&mut record)
            .map_err(|it| source.error(0..0, it.to_string()))?
        {
            let offset = start + record.position().map_or(0, |position| position.byte() as usize);
            let position = offset + bytes[offset..].iter().take_while(|&&it| it == b'\n').count();
            let cells: Vec<Cow<str>> = record.iter().map(restore_quotes).collect();
            let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
            match &mut collector {
                Some(collector) => collector.push(compiler, position, &cells),
                None => {
                    collector = Some(Collector::new(compiler, &origin, layout, position, &cells)?)
                }
            }
        }
        let cells = collector.map(Collector::finish).unwrap_or_default();
        Ok(Self { origin, cells })
    }
}

/// The lines that are not blank, with their offsets.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let with_offsets = text
        .split('\n')
        .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)));
    with_offsets.filter(|(_, line)| !line.trim().is_empty())
}

pub(super) fn header_cells(line: &str, delimiter: u8) -> Vec<&str> {
    line.split(char::from(delimiter)).map(|cell| cell.trim().trim_matches('"')).collect()
}

/// The offset and the delimiter of the line that names the most columns. A title may well be a
/// column's name too.
fn find_header(text: &str, delimiters: [u8; 4], layout: &Layout) -> Option<(usize, u8)> {
    let mut best = (0, None);
    for (offset, line) in lines(text).take(MOST_TITLE_ROWS) {
        for delimiter in delimiters {
            let score = layout.header_score(&header_cells(line, delimiter));
            if score > best.0 {
                best = (score, Some((offset, delimiter)));
            }
        }
        if best.0 > 1 {
            break;
        }
    }
    best.1
}

/// Whether the text has a header for this layout.
pub(super) fn has_header(text: &str, layout: &Layout) -> bool {
    // Notes may have a line that is just a column's name.
    find_header(text, *b"\t;,|", layout).is_some_and(|(offset, delimiter)| {
        offset == 0
            || lines(&text[offset..])
                .take(1)
                .any(|(_, line)| layout.header_score(&header_cells(line, delimiter)) > 1)
    })
}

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
fn settle_quotes(source: &Source, mut start: usize, delimiter: u8) -> Result<Cow<'_, [u8]>> {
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

fn restore_quotes(cell: &[u8]) -> Cow<'_, str> {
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
