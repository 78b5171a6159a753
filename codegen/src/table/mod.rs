//! Tables as people save them: delimited text, workbooks and databases, read by column name.

mod cell;
mod collect;
#[cfg(feature = "sqlite")]
mod database;
mod edit;
mod files;
mod kind;
mod layout;
mod numbers;
mod quotes;
mod rows;
#[cfg(test)]
mod tests;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;
mod write;

pub(crate) use cell::is_blank;
pub use cell::reads_back;
pub use files::{entry_in, files_in};
pub use kind::TableKind;
pub use layout::Layout;
pub(crate) use layout::header_key;
pub use numbers::whole_number;
pub use rows::{Row, Table};
pub use write::TableWriter;
