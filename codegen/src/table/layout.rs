//! The columns that a reader wants, and the headers that name them.

use encoding_rs::Encoding;
use unicode_normalization::UnicodeNormalization;

use super::cell::{is_blank, trim};
use crate::session::Diagnostic;

/// How many rows of titles and notes may stand above the header.
pub(super) const MOST_TITLE_ROWS: usize = 100;
const GRID_WIDTH: usize = 400;

#[derive(Clone, Debug)]
pub struct Layout<'a> {
    /// In lower case, with `_` between words.
    pub columns: &'a [&'a str],
    /// How many of the first columns a table must have.
    pub required: usize,
    /// How many of the last columns hold free text, in which nothing is a fault.
    pub free: usize,
    /// Other headers, each with the column that it stands for.
    pub synonyms: Vec<(String, usize)>,
    /// Whether a text file may lack the header, and then has the columns in this order.
    pub header_is_optional: bool,
    /// The encoding of a text file that is not in Unicode.
    pub encoding: Option<&'static Encoding>,
    /// Whether no `grammar.toml` could name that encoding.
    pub stands_alone: bool,
    /// What else to do about a table that lacks a required column.
    pub advice: &'a str,
}

impl<'a> Layout<'a> {
    pub fn new(columns: &'a [&'a str], required: usize) -> Self {
        Self {
            columns,
            required,
            free: 0,
            synonyms: Vec::new(),
            header_is_optional: false,
            encoding: None,
            stands_alone: false,
            advice: "",
        }
    }

    /// For a list that is no part of a grammar, and needs no header.
    pub fn of_list(columns: &'a [&'a str], required: usize) -> Self {
        Self { header_is_optional: true, stands_alone: true, ..Self::new(columns, required) }
    }

    /// Every row, with its cells by position.
    pub fn grid() -> Self {
        Self::of_list(&[""; GRID_WIDTH], 0)
    }

    #[cfg(feature = "workbooks")]
    pub(super) fn is_grid(&self) -> bool {
        self.required == 0
    }

    pub(super) fn is_free(&self, column: usize) -> bool {
        column + self.free >= self.columns.len()
    }

    /// The column that a header stands for, whatever its case and spacing.
    pub fn column_of(&self, header: &str) -> Option<usize> {
        let header = Some(header_key(header)).filter(|key| !key.is_empty())?;
        let synonym = self.synonyms.iter().find(|(synonym, _)| header_key(synonym) == header);
        synonym
            .map(|&(_, column)| column)
            .or_else(|| self.columns.iter().position(|&it| it == header))
    }

    /// How many wanted columns `row` names, or 0 if it lacks a required one.
    pub(super) fn header_score(&self, row: &[&str]) -> usize {
        let found: Vec<usize> = row.iter().filter_map(|cell| self.column_of(cell)).collect();
        if (0..self.required).all(|column| found.contains(&column)) { found.len() } else { 0 }
    }

    /// The error for a table with no header, whose likeliest one is `row`.
    pub(super) fn missing_column(&self, row: &[&str]) -> Diagnostic {
        let has = |column| row.iter().any(|cell| self.column_of(cell) == Some(column));
        let missing = self.columns[(0..self.required).find(|&column| !has(column)).unwrap_or(0)];
        let names = self.columns.join(", ");
        Diagnostic::error(format!("missing column `{missing}`"))
            .with_help(format!("the first row names the columns: {names}{}", self.advice))
    }
}

/// A header as [`Layout::columns`] would spell it.
pub(crate) fn header_key(header: &str) -> String {
    let header = trim(header).trim_start_matches(['#', ' ']).trim_end_matches([':', '*', ' ']);
    let lower: String = header.nfc().flat_map(char::to_lowercase).collect();
    let words = lower.split(|it: char| is_blank(it) || it == '-' || it == '_');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}
