//! Morpheme grammars: a folder of tables, rules in Ragel's syntax, and `grammar.toml`.

mod alphabet;
mod columns;
pub(crate) mod edit;
mod folder;
mod groups;
mod inventory;
mod lower;
mod misnamed;
mod names;
mod rows;
mod rules;
mod slips;
mod strays;
#[cfg(test)]
mod tests;
mod translations;

pub(crate) use folder::{read, two_level_files};
pub use rows::{MorphemeRow, morpheme_rows};
