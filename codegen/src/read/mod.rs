//! The readers: one folder for each grammar language, each lowering to a [`Grammar`](crate::Grammar).

pub(crate) mod att;
mod binary;
mod cursor;
pub(crate) mod entries;
pub(crate) mod lexc;
mod load;
pub(crate) mod morphemes;
mod readers;
mod sfst;
#[cfg(test)]
mod testing;
mod twolc;
mod xre;

pub use morphemes::{MorphemeRow, morpheme_rows};
