//! The readers: one folder for each grammar language, each lowering to a [`Grammar`](crate::Grammar).

mod load;
mod morphemes;
