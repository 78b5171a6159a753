//! The readers: one folder for each grammar language, each lowering to a [`Grammar`](crate::Grammar).

pub(crate) mod att;
pub(crate) mod lexc;
mod load;
mod morphemes;
mod sfst;
mod twolc;
mod xre;

pub(crate) use morphemes::{MorphemeRow, morpheme_rows};
