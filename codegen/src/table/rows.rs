//! A table once read: clean cells that know where they came from.

use std::path::{Path, PathBuf};

use super::quotes::cell_span;
use crate::session::{Diagnostic, Place, Source};

/// Where a table's cells stand.
#[derive(Debug)]
pub(super) enum Origin {
    /// A row's position is the offset of its first byte.
    Text { source: Source, delimiter: u8 },
    /// A sheet or a database table. A row's position is its number, from 1.
    #[cfg_attr(not(any(feature = "workbooks", feature = "sqlite")), expect(dead_code))]
    Sheet { file: PathBuf, name: String, is_lettered: bool },
}

impl Origin {
    pub fn place(&self, position: usize, column: usize) -> Place {
        match self {
            Self::Text { source, delimiter } => {
                source.place(cell_span(&source.text, position, column, *delimiter))
            }
            &Self::Sheet { ref file, ref name, is_lettered } => {
                let sheet = format!("{}[{name}]", file.display());
                Place { is_lettered, ..Place::cell(sheet, position, column + 1) }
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
    pub unread: Vec<Unread>,
}

/// A column of free text, or one that the layout does not know.
#[derive(Debug)]
pub(crate) struct Unread {
    pub header: String,
    /// Its first cells that are not empty.
    pub samples: Vec<String>,
    pub(super) index: usize,
    pub(super) position: usize,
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

    /// Each with the place of its header.
    pub(crate) fn unread_columns(&self) -> impl Iterator<Item = (&Unread, Place)> {
        self.cells.unread.iter().map(|it| (it, self.origin.place(it.position, it.index)))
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
    pub(super) table: &'a Table,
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
}
