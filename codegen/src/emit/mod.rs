//! Writers: Rust for a machine, and other tools' formats for a grammar.

mod att;
mod dot;
mod rust;
pub(crate) mod sfst;

pub use dot::DotOptions;
pub use rust::Style;
pub(crate) use rust::{ImageSource, RustModule};
