//! The tools whose reading of an expression Oblik follows.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `hfst-lexc` and `hfst-regexp2fst`, which have no functions.
    Hfst,
    /// `hfst-xfst`.
    Xfst,
    Foma,
}

impl Dialect {
    pub fn is_foma(self) -> bool {
        self == Self::Foma
    }
}
