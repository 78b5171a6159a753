//! The tools whose reading of an expression Oblik follows.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `hfst-lexc`, which has no functions.
    Lexc,
    /// `hfst-xfst` and `hfst-regexp2fst`.
    Xfst,
    Foma,
}

impl Dialect {
    pub fn is_foma(self) -> bool {
        self == Self::Foma
    }
}
