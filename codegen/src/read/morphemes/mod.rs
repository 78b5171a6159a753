//! Morpheme grammars: a folder of tables, rules in Ragel's syntax, and `grammar.toml`.

mod alphabet;
mod columns;
pub(crate) mod edit;
mod folder;
mod groups;
mod inventory;
mod lower;
mod names;
mod rows;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use folder::{read, two_level_files};
pub use rows::{MorphemeRow, morpheme_rows};
