//! What every importable file is read into.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::tags::Tag;

/// A lemma with its forms.
#[derive(Debug)]
pub(super) struct Entry {
    pub lemma: String,
    /// Entries of one class tend to inflect alike: a Hunspell entry's flags, or a part of speech.
    pub class: String,
    /// Each form with its index in [`Entries::tag_sets`].
    pub forms: Vec<(Box<str>, u32)>,
    /// An index into [`Entries::files`].
    pub file: usize,
    pub line: usize,
}

#[derive(Debug)]
pub(super) struct Entries {
    pub files: Vec<PathBuf>,
    pub entries: Vec<Entry>,
    /// The first is empty.
    pub tag_sets: Vec<Vec<Tag>>,
    /// Whether an entry has all the forms of its lemma, so that a missing form counts against a
    /// paradigm.
    pub are_complete: bool,
    /// Tags as the file spells them, such as `GEN`, with what they were taken for.
    pub spellings: BTreeMap<String, Vec<Tag>>,
}

impl Entries {
    pub fn new(are_complete: bool) -> Self {
        Self {
            files: Vec::new(),
            entries: Vec::new(),
            tag_sets: vec![Vec::new()],
            are_complete,
            spellings: Default::default(),
        }
    }
}

/// What became of an entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// The grammar has it already, or gets it with another entry.
    Known,
    Placed,
    /// Placed or known, but the grammar will not have these of its forms.
    Lacks {
        is_placed: bool,
        forms: Vec<String>,
    },
    Unplaced(String),
}
