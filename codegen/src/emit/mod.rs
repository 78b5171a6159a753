//! Writers: Rust for a machine, and other tools' formats for a grammar.

mod att;
mod dot;
mod rust;
mod sfst;

pub use dot::DotOptions;
pub use rust::Style;
pub(crate) use rust::{ImageSource, RustModule};
