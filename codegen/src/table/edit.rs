//! Changes one column of a text table, and keeps its other columns, titles and quoting.

use super::layout::Layout;
use super::quotes::cell_span;
use super::rows::{Origin, Table};
use super::text::{header_cells, lines};
use crate::session::Span;

impl Table {
    /// The file's text with `values`, one for each row, in `column`, which is added if need be.
    /// They must need no quotes. A sheet or a database table gives `None`.
    pub fn text_with_column(
        &self,
        layout: &Layout,
        column: usize,
        values: &[Option<String>],
    ) -> Option<String> {
        let Origin::Text { source, delimiter } = &self.origin else { return None };
        let (text, separator) = (source.text.as_str(), char::from(*delimiter));
        // The cell, or the row's end and how many separators are lacking before the cell.
        let locate = |row: usize, index: usize| -> (Span, usize) {
            let mut span = cell_span(text, row, 0, *delimiter);
            for done in 0..index {
                if !text[span.end..].starts_with(separator) {
                    return (span.end..span.end, index - done);
                }
                span = cell_span(text, span.end + 1, 0, *delimiter);
            }
            (span, 0)
        };
        let rows = self.cells.positions.iter().copied().zip(values);
        let mut edits: Vec<(usize, &str)> =
            rows.filter_map(|(row, value)| Some((row, value.as_deref()?))).collect();
        let index = match (self.cells.columns[column], self.cells.positions.first()) {
            (Some(index), _) => index,
            (None, None) => return Some(text.to_owned()),
            (None, Some(&first_row)) => {
                let score = |line: &str| layout.header_score(&header_cells(line, *delimiter));
                let above = lines(text).take_while(|&(start, _)| start < first_row);
                let (start, header) = above.max_by_key(|(_, line)| score(line))?;
                // Files that were joined end to end repeat their header.
                let headers = lines(text).filter(|(_, line)| *line == header);
                edits.extend(headers.map(|(start, _)| (start, layout.columns[column])));
                edits.sort_unstable();
                (1..).find(|&index| locate(start, index).1 > 0)?
            }
        };
        let (mut edited, mut copied) = (String::new(), 0);
        for (row, value) in edits {
            let (span, lacking) = locate(row, index);
            edited.push_str(text.get(copied..span.start)?);
            edited.extend(std::iter::repeat_n(separator, lacking));
            edited.push_str(value);
            copied = span.end;
        }
        Some(edited + &text[copied..])
    }
}
