//! The readers: one folder for each grammar language, each lowering to a [`Grammar`](crate::Grammar).

pub(crate) mod att;
mod load;
mod morphemes;
