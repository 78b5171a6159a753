//! A table once read: clean cells that know where they came from.

use std::path::{Path, PathBuf};

use super::quotes::cell_span;
use crate::fst::Weight;
use crate::session::{Diagnostic, Place, Result, Source};

/// Where a table's cells stand.
#[derive(Debug)]
pub(super) enum Origin {
    /// A row's position is the offset of its first byte.
    Text { source: Source, delimiter: u8 },
    /// A sheet or a database table. A row's position is its number, from 1.
    #[cfg_attr(not(any(feature = "workbooks", feature = "sqlite")), expect(dead_code))]
    Sheet { file: PathBuf, name: String },
}

impl Origin {
    pub fn place(&self, position: usize, column: usize) -> Place {
        match self {
            Self::Text { source, delimiter } => {
                source.place(cell_span(&source.text, position, column, *delimiter))
            }
            Self::Sheet { file, name } => {
                Place::cell(format!("{}[{name}]", file.display()), position, column + 1)
            }
        }
    }
}

/// The wanted columns of a text file, a sheet or a database table. Cells are trimmed and
/// composed (NFC), and empty rows are left out.
#[derive(Debug)]
pub struct Table {
    pub(super) origin: Origin,
    pub(super) cells: Cells,
}

#[derive(Debug, Default)]
pub(super) struct Cells {
    /// For each wanted column, its index in the file.
    pub columns: Vec<Option<usize>>,
    pub has_header: bool,
    pub text: String,
    /// Where each cell ends in `text`, row by row.
    pub ends: Vec<usize>,
    pub positions: Vec<usize>,
}

impl Table {
    /// The sheet's name, or the file's without its extension.
    pub fn name(&self) -> String {
        match &self.origin {
            Origin::Text { .. } => self.file_stem(),
            Origin::Sheet { name, .. } => name.clone(),
        }
    }

    pub fn path(&self) -> &Path {
        match &self.origin {
            Origin::Text { source, .. } => &source.path,
            Origin::Sheet { file, .. } => file,
        }
    }

    pub fn file_stem(&self) -> String {
        self.path().file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn has_header(&self) -> bool {
        self.cells.has_header
    }

    /// For each row, its line or its number in the sheet.
    pub fn line_numbers(&self) -> impl Iterator<Item = usize> {
        self.cells.positions.iter().scan((0, 1), |(counted, line), &position| {
            let Origin::Text { source, .. } = &self.origin else { return Some(position) };
            let passed = &source.text.as_bytes()[std::mem::replace(counted, position)..position];
            *line += memchr::memchr_iter(b'\n', passed).count();
            Some(*line)
        })
    }

    pub fn has_column(&self, column: usize) -> bool {
        self.cells.columns[column].is_some()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        Row { table: self, index }
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.cells.positions.len()).map(|index| self.row(index))
    }
}

/// A row of a [`Table`]. Columns are numbered as in the layout that the table was read with.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    table: &'a Table,
    index: usize,
}

impl<'a> Row<'a> {
    /// The cell's text; empty if the table lacks the column.
    pub fn get(self, column: usize) -> &'a str {
        let cells = &self.table.cells;
        let cell = self.index * cells.columns.len() + column;
        let start = cell.checked_sub(1).map_or(0, |before| cells.ends[before]);
        &cells.text[start..cells.ends[cell]]
    }

    pub fn place(self, column: usize) -> Place {
        let Table { origin, cells } = self.table;
        origin.place(cells.positions[self.index], cells.columns[column].unwrap_or(0))
    }

    pub fn error(self, column: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.place(column))
    }

    /// The cell as a number with a decimal point or comma; `None` if it is empty.
    pub fn number(self, column: usize, what: &str) -> Result<Option<f64>> {
        let text = self.get(column);
        if text.is_empty() {
            return Ok(None);
        }
        let bad = |help: &str| self.error(column, format!("bad {what} `{text}`")).with_help(help);
        // Where commas divide cells, spreadsheets use them in numbers only to group thousands.
        if matches!(self.table.origin, Origin::Text { delimiter: b',', .. })
            && let Some((whole, fraction)) = text.trim_start_matches('-').split_once(',')
            && fraction.len() == 3
            && !whole.starts_with('0')
        {
            return Err(bad("the comma may mark decimals or thousands; write 1.234 or 1234"));
        }
        let plain = || text.replace(',', ".").replace('−', "-").parse();
        match text.parse::<f64>().or_else(|_| plain()) {
            Ok(number) if number.is_finite() => Ok(Some(number)),
            _ if looks_like_date(text) => Err(bad(
                "a spreadsheet seems to have made it a date; format the column as text and retype it",
            )),
            _ => Err(bad("write a number such as 2 or 0.5, with no unit or thousands separator")),
        }
    }

    /// The cell as a weight; zero if it is empty.
    pub fn weight(self, column: usize) -> Result<Weight> {
        Weight::from_f64(self.number(column, "weight")?.unwrap_or(0.))
            .ok_or_else(|| Weight::unreadable(self.get(column)).at(self.place(column)))
    }
}

/// Whether `text` is like `1.5.2024`, `01-May` or `5/1`.
fn looks_like_date(text: &str) -> bool {
    let parts: Vec<&str> = text.split(['.', '/', '-', ' ']).filter(|it| !it.is_empty()).collect();
    let is_number = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit());
    let is_month = |part: &&str| part.len() >= 3 && part.chars().all(char::is_alphabetic);
    match parts[..] {
        [first, second] if is_month(&first) => is_number(&second) && text.contains('-'),
        [day, month] | [day, month, _] => {
            let divides = text.contains(['.', '/', '-']);
            divides && is_number(&day) && (parts.iter().all(is_number) || is_month(&month))
        }
        _ => false,
    }
}
