//! The readers: one folder for each grammar language, each lowering to a [`Grammar`](crate::Grammar).

pub(crate) mod att;
mod attachments;
mod binary;
mod cursor;
mod directions;
#[cfg(feature = "dix")]
mod dix;
pub(crate) mod entries;
mod files;
pub(crate) mod lexc;
#[cfg(feature = "lexd")]
mod lexd;
mod load;
pub(crate) mod morphemes;
mod readers;
mod sfst;
mod steps;
#[cfg(test)]
mod testing;
mod twolc;
mod xfst;
mod xre;

pub use morphemes::{MorphemeRow, morpheme_rows};
