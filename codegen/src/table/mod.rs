//! Tables as people save them: delimited text, workbooks and databases, read by column name.

mod collect;
#[cfg(feature = "sqlite")]
mod database;
mod edit;
mod files;
mod rows;
#[cfg(test)]
mod tests;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;
mod write;

pub(crate) use collect::{Layout, reads_back};
pub(crate) use files::{TableKind, files_in};
pub(crate) use rows::{Row, Table};
pub(crate) use write::TableWriter;
