//! Writers: Rust for a machine, and other tools' formats for a grammar.

mod att;
mod dot;
mod hfst;
mod plain;
mod rust;
mod sfst;

pub use dot::DotOptions;
pub use plain::{plain_transducer, spelt_in_characters};
pub use rust::Style;
pub(crate) use rust::{ImageSource, RustModule, is_identifier};
