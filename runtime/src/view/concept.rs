//! One concept of an analyser.

use std::fmt;

/// A GOLD concept, or one that a grammar added.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Concept<'a> {
    pub(super) name: &'a [u8],
    pub(super) mask: &'a [u64],
}

impl<'a> Concept<'a> {
    /// The name, such as `GenitiveCase`.
    pub fn name(&self) -> &'a str {
        std::str::from_utf8(self.name).unwrap_or_default()
    }

    /// The bits of this concept and those below it, in words of 64, lowest first.
    pub fn mask(&self) -> &'a [u64] {
        self.mask
    }
}

impl fmt::Debug for Concept<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
