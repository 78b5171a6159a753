//! Cleans the cells under a header.

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::cell::{FORMULA_ERRORS, is_comment, trim};
use super::layout::{Layout, header_key};
use super::rows::{Cells, Origin, Unread};
use super::write::without_guard;
use crate::session::{Compiler, Diagnostic, Result};

const MOST_UNREAD: usize = 30;
const MOST_SAMPLES: usize = 10;

/// Takes the header and then the rows of one table.
pub(super) struct Collector<'a> {
    origin: &'a Origin,
    cells: Cells,
    /// The header's cells, if there is one.
    header: Vec<String>,
    /// The file's columns whose cells must be sound.
    checked: Vec<usize>,
}

impl<'a> Collector<'a> {
    /// For a table whose columns are in the layout's order.
    pub fn without_header(origin: &'a Origin, layout: &Layout) -> Self {
        let checked: Vec<usize> = (0..layout.columns.len()).collect();
        let columns = checked.iter().copied().map(Some).collect();
        Self { origin, cells: Cells { columns, ..Cells::default() }, header: Vec::new(), checked }
    }

    pub fn new(
        compiler: &mut Compiler,
        origin: &'a Origin,
        layout: &Layout,
        position: usize,
        header: &[&str],
    ) -> Result<Self> {
        let mut columns = vec![None; layout.columns.len()];
        for (index, cell) in header.iter().enumerate() {
            if let Some(column) = layout.column_of(cell)
                && *columns[column].get_or_insert(index) != index
                && !layout.is_free(column)
            {
                return Err(Diagnostic::error(format!(
                    "two columns are `{}`",
                    layout.columns[column]
                ))
                .at(origin.place(position, index))
                .with_help("rename or remove one"));
            }
        }
        let checked: Vec<usize> = (0..columns.len())
            .filter_map(|column| columns[column].filter(|_| !layout.is_free(column)))
            .collect();
        let mut unread = Vec::new();
        for (index, cell) in header.iter().enumerate().filter(|(at, _)| !checked.contains(at)) {
            // Extra columns are ignored, so a slip in a header would drop its column unnoticed.
            let is_slip_for = |&(column, name): &(usize, &&str)| {
                columns[column].is_none()
                    && !layout.is_free(column)
                    && strsim::osa_distance(name, &header_key(cell)) == 1
            };
            let header = trim(cell).to_owned();
            if layout.column_of(cell).is_none()
                && let Some((_, name)) = layout.columns.iter().enumerate().find(is_slip_for)
            {
                let warning = Diagnostic::warning(format!("the column `{header}` is ignored"));
                let warning = warning.with_help(format!("did you mean `{name}`?"));
                compiler.report(warning.at(origin.place(position, index)));
            } else if unread.len() < MOST_UNREAD {
                unread.push(Unread { header, samples: Vec::new(), index, position });
            }
        }
        let header = header.iter().map(|cell| trim(cell).to_owned()).collect();
        Ok(Self { origin, cells: Cells { columns, unread, ..Cells::default() }, header, checked })
    }

    /// Whether a fault in the file's column `index` matters.
    #[cfg(any(feature = "workbooks", feature = "sqlite"))]
    pub fn checks(&self, index: usize) -> bool {
        self.checked.contains(&index)
    }

    /// Adds a row, or reports what is wrong with it.
    pub fn push(&mut self, compiler: &mut Compiler, position: usize, row: &[&str]) {
        let cell = |index: usize| row.get(index).map_or("", |cell| trim(cell));
        let wanted = || self.checked.iter().copied();
        // Files that were joined end to end repeat their header.
        let is_header = self.header.len() > 1
            && self.header.iter().enumerate().all(|(index, name)| name == cell(index));
        let stands_alone = (1..row.len()).all(|index| cell(index).is_empty());
        if is_header
            || is_comment(cell(0), stands_alone)
            || wanted().all(|index| cell(index).is_empty())
        {
            return;
        }
        if matches!(self.origin, Origin::Text { .. })
            && !self.header.is_empty()
            && let Some(index) = (self.header.len()..row.len()).find(|&it| !cell(it).is_empty())
        {
            return compiler.report(
                Diagnostic::error("this row has more cells than the header")
                    .at(self.origin.place(position, index))
                    .with_help("put a cell that holds the separator in quotes, or name the column"),
            );
        }
        if let Some(index) = wanted().find(|&index| FORMULA_ERRORS.contains(&cell(index))) {
            return compiler.report(
                Diagnostic::error(format!("the spreadsheet left `{}` in this cell", cell(index)))
                    .at(self.origin.place(position, index))
                    .with_help(
                        "it ran the text as a formula; retype it with an apostrophe in front",
                    ),
            );
        }
        if let Some(index) = wanted().find(|&index| cell(index).contains('\u{fffd}')) {
            compiler.report(
                Diagnostic::warning("this cell has lost a letter to a wrong encoding")
                    .at(self.origin.place(position, index))
                    .with_help("retype the letter that shows as \u{fffd}"),
            );
        }
        let Cells { columns, text, ends, positions, unread, .. } = &mut self.cells;
        for column in unread.iter_mut().filter(|it| it.samples.len() < MOST_SAMPLES) {
            column
                .samples
                .extend(Some(cell(column.index)).filter(|it| !it.is_empty()).map(Into::into));
        }
        for index in columns.iter() {
            let clean = without_guard(index.map_or("", cell));
            if clean.is_ascii() || is_nfc_quick(clean.chars()) == IsNormalized::Yes {
                text.push_str(clean);
            } else {
                text.extend(clean.nfc());
            }
            ends.push(text.len());
        }
        positions.push(position);
    }

    pub fn finish(self) -> Cells {
        Cells { has_header: !self.header.is_empty(), ..self.cells }
    }
}
