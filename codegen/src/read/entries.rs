//! A grammar's entries one by one, for estimating their weights and writing those back.

use std::path::PathBuf;

use crate::fst::{Pair, Symbol, Symbols, Weight};
use crate::session::{Compiler, Result};

/// A file with more faulty entries than this is hardly in its language at all.
pub(super) const MOST_ERRORS: usize = 200;

/// A lexc entry or a row of a morpheme table.
#[derive(Clone, Debug)]
pub struct EntrySummary {
    /// Without borders and flag diacritics. A regular expression has none.
    pub surface: Option<String>,
    /// Whether it adds text or features, other than a border.
    pub is_token: bool,
    /// Whether it divides the parts of a compound.
    pub is_border: bool,
}

/// A file's name within the grammar, and its contents.
pub type File = (PathBuf, Vec<u8>);

/// Sources whose entries come in the order that their reader marks them.
pub trait EditableSources {
    fn entries(&self) -> &[EntrySummary];

    /// All the sources, with a new weight for each entry that is given one.
    fn with_weights(
        &self,
        compiler: &mut Compiler,
        weights: &[Option<Weight>],
    ) -> Result<Vec<File>>;
}

/// While it is on, readers end each entry with a marker of its own.
#[derive(Debug, Default)]
pub(crate) struct EntryMarks {
    pub is_on: bool,
    /// In the order of the entries, which is rising order.
    pub markers: Vec<Symbol>,
}

impl EntryMarks {
    /// The label to end the next entry with.
    pub fn next_label(&mut self, symbols: &mut Symbols) -> Option<Pair> {
        let marker = self.is_on.then(|| symbols.marker())?;
        self.markers.push(marker);
        Some(Pair::new(marker, Symbol::EPSILON))
    }
}
