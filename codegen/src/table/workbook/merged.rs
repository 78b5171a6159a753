//! Where a sheet has merged cells.

use std::ops::Range;

/// Rows and columns count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Merge {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// For each sheet in the `content.xml` of an ods file. `calamine` tells them for xlsx alone.
pub(super) fn merges_of_ods(content: &str) -> Vec<Vec<Merge>> {
    let (mut sheets, mut next_row, mut row, mut column) = (Vec::new(), 0usize, 0usize, 0usize);
    for tag in content.split('<').filter_map(|rest| Some(rest.split_once('>')?.0)) {
        let count = |attribute: &str| -> usize {
            let value = tag.split_once(attribute).and_then(|(_, it)| it.split(['"', '\'']).nth(1));
            value.and_then(|value| value.parse().ok()).unwrap_or(1)
        };
        match tag.split(|it: char| it.is_whitespace() || it == '/').next() {
            Some("table:table") => {
                sheets.push(Vec::new());
                next_row = 0;
            }
            Some("table:table-row") => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(count("number-rows-repeated"));
            }
            Some("table:table-cell" | "table:covered-table-cell") => {
                let rows = row..row.saturating_add(count("number-rows-spanned"));
                let columns = column..column.saturating_add(count("number-columns-spanned"));
                column = column.saturating_add(count("number-columns-repeated"));
                if let Some(merges) =
                    sheets.last_mut().filter(|_| rows.len().max(columns.len()) > 1)
                {
                    merges.push(Merge { rows, columns });
                }
            }
            _ => {}
        }
    }
    sheets
}
