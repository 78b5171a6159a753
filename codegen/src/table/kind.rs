//! The formats of tables, as their extensions tell them.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    Text,
    /// A `.txt` file: a spreadsheet's "Unicode text", or else notes.
    MaybeText,
    Xlsx,
    Ods,
    /// A spreadsheet format that is not read.
    OtherWorkbook,
    Database,
}

impl TableKind {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "tsv" | "csv" | "tab" => Some(Self::Text),
            "txt" => Some(Self::MaybeText),
            "xlsx" | "xlsm" => Some(Self::Xlsx),
            "ods" => Some(Self::Ods),
            "xls" | "xlsb" | "numbers" => Some(Self::OtherWorkbook),
            "sqlite" | "sqlite3" | "db" => Some(Self::Database),
            _ => None,
        }
    }
}
