//! Writes tables that are safe to open in a spreadsheet, and that read back unchanged.

/// What makes a spreadsheet run a cell as a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// Builds the text of a TSV or CSV file.
#[derive(Debug)]
pub struct TableWriter {
    text: String,
    separator: char,
}

impl TableWriter {
    pub fn new(header: &[&str]) -> Self {
        Self::divided_by('\t', header)
    }

    pub fn divided_by(separator: char, header: &[&str]) -> Self {
        let mut writer = Self { text: String::new(), separator };
        writer.push(header);
        writer
    }

    /// Adds a row. A cell that would run as a formula gets an apostrophe, which readers drop.
    pub fn push(&mut self, row: &[impl AsRef<str>]) {
        for (index, cell) in row.iter().enumerate() {
            // No table that is read has a tab inside a cell, or a space around one.
            let cell = cell.as_ref().trim().replace('\t', " ");
            let is_number = cell.starts_with('-') && cell.parse().is_ok_and(f64::is_finite);
            let guard = if needs_guard(&cell) && !is_number { "'" } else { "" };
            if index > 0 {
                self.text.push(self.separator);
            }
            // Spreadsheets may split at commas and semicolons too, which would bare a formula.
            if cell.contains(['"', '\n', '\r', ',', ';']) {
                self.text.extend(["\"", guard, &cell.replace('"', "\"\""), "\""]);
            } else {
                self.text.extend([guard, &cell]);
            }
        }
        self.text.push('\n');
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// Text that looks guarded needs a guard too, or it would lose its own apostrophe.
fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

pub(super) fn without_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}
