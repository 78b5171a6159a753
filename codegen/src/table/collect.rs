//! Finds the header among a file's rows, and cleans the cells under it.

use encoding_rs::Encoding;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::rows::{Cells, Origin};
use super::write::without_guard;
use crate::session::{Compiler, Diagnostic, Result};

/// How many rows of titles and notes may stand above the header.
pub(super) const MOST_TITLE_ROWS: usize = 100;
/// What spreadsheets leave in a cell that they took for a formula.
const FORMULA_ERRORS: [&str; 7] =
    ["#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#N/A", "#NUM!", "#ERROR!"];

/// The columns that a reader wants.
#[derive(Clone, Debug)]
pub struct Layout<'a> {
    /// In lower case, with `_` between words.
    pub columns: &'a [&'a str],
    /// How many of the first columns a table must have.
    pub required: usize,
    /// Other headers, each with the column that it stands for.
    pub synonyms: Vec<(String, usize)>,
    /// Whether a text file may lack the header, and then has the columns in this order.
    pub header_is_optional: bool,
    /// The encoding of a text file that is not in Unicode.
    pub encoding: Option<&'static Encoding>,
}

impl<'a> Layout<'a> {
    pub fn new(columns: &'a [&'a str], required: usize) -> Self {
        Self { columns, required, synonyms: Vec::new(), header_is_optional: false, encoding: None }
    }

    /// The column that a header stands for, whatever its case and spacing.
    pub fn column_of(&self, header: &str) -> Option<usize> {
        let header = header_key(header);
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
        let mut help = format!("the first row names the columns: {}", self.columns.join(", "));
        if missing == "form" {
            help +=
                "; for another name, write `form = \"its name\"` under [columns] in grammar.toml";
        }
        Diagnostic::error(format!("missing column `{missing}`")).with_help(help)
    }
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|it: char| it.is_whitespace() || matches!(it, '\u{feff}' | '\u{200b}'))
}

/// Whether a cell that is written with this text is read with it.
pub fn reads_back(text: &str) -> bool {
    trim(text) == text && !FORMULA_ERRORS.contains(&text) && unicode_normalization::is_nfc(text)
}

fn header_key(header: &str) -> String {
    let header = trim(header).trim_start_matches(['#', ' ']).trim_end_matches([':', ' ']);
    let lower: String = header.nfc().flat_map(char::to_lowercase).collect();
    let words = lower.split(|it: char| it.is_whitespace() || it == '-' || it == '_');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}

/// Takes the header and then the rows of one table.
pub(super) struct Collector<'a> {
    origin: &'a Origin,
    cells: Cells,
    /// The header's cells, if there is one.
    header: Vec<String>,
}

impl<'a> Collector<'a> {
    /// For a table whose columns are in the layout's order.
    pub fn without_header(origin: &'a Origin, layout: &Layout) -> Self {
        let columns = (0..layout.columns.len()).map(Some).collect();
        Self { origin, cells: Cells { columns, ..Cells::default() }, header: Vec::new() }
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
                && columns[column].replace(index).is_some()
            {
                return Err(Diagnostic::error(format!(
                    "two columns are `{}`",
                    layout.columns[column]
                ))
                .at(origin.place(position, index))
                .with_help("rename or remove one"));
            }
        }
        // Extra columns are ignored, so a slip in a header would drop its column without a word.
        for (index, cell) in header.iter().enumerate() {
            let is_slip_for = |&(column, name): &(usize, &&str)| {
                columns[column].is_none() && strsim::osa_distance(name, &header_key(cell)) == 1
            };
            if layout.column_of(cell).is_none()
                && let Some((_, name)) = layout.columns.iter().enumerate().find(is_slip_for)
            {
                let warning =
                    Diagnostic::warning(format!("the column `{}` is ignored", trim(cell)));
                let warning = warning.with_help(format!("did you mean `{name}`?"));
                compiler.report(warning.at(origin.place(position, index)));
            }
        }
        let header = header.iter().map(|cell| trim(cell).to_owned()).collect();
        Ok(Self { origin, cells: Cells { columns, ..Cells::default() }, header })
    }

    /// Whether the file's column `index` is read.
    #[cfg(any(feature = "workbooks", feature = "sqlite"))]
    pub fn wants(&self, index: usize) -> bool {
        self.cells.columns.contains(&Some(index))
    }

    /// Adds a row, or reports what is wrong with it.
    pub fn push(&mut self, compiler: &mut Compiler, position: usize, row: &[&str]) {
        let cell = |index: usize| row.get(index).map_or("", |cell| trim(cell));
        let wanted = || self.cells.columns.iter().flatten().copied();
        // Files that were joined end to end repeat their header.
        let is_header = self.header.len() > 1
            && self.header.iter().enumerate().all(|(index, name)| name == cell(index));
        if is_header || wanted().all(|index| cell(index).is_empty()) {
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
        let Cells { columns, text, ends, positions, .. } = &mut self.cells;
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
