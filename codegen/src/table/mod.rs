//! Tables as people save them: delimited text, workbooks and databases, read by column name.

mod collect;
#[cfg(feature = "sqlite")]
mod database;
mod edit;
mod files;
mod kind;
mod quotes;
mod rows;
#[cfg(test)]
mod tests;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;
mod write;

pub use collect::{Layout, reads_back};
pub use files::files_in;
pub use kind::TableKind;
pub use rows::{Row, Table};
pub use write::TableWriter;
