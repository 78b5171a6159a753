//! Delimited text: CSV and TSV, with whichever separator the header shows.

use std::borrow::Cow;

use super::cell::is_comment;
use super::collect::Collector;
use super::layout::{Layout, MOST_TITLE_ROWS};
use super::quotes::{restore_quotes, settle_quotes};
use super::rows::{Origin, Table};
use crate::session::{Compiler, Result, Source};

impl Table {
    pub fn from_text(compiler: &mut Compiler, source: Source, layout: &Layout) -> Result<Self> {
        let is_csv = source.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        let delimiters = if is_csv { *b",;\t|" } else { *b"\t;,|" };
        let header = find_header(&source.text, delimiters, layout);
        let (start, delimiter) = match header {
            Some(found) => found,
            None => {
                let mut rows = lines(&source.text).filter(|(_, line)| !is_comment(line, false));
                let (start, line) = rows.next().unwrap_or((0, ""));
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
