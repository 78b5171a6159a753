//! What every importable file is read into.

use std::path::PathBuf;

/// A tag in Universal Dependencies' terms, or one that means nothing to us.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tag {
    /// `upos`, a feature's name, or empty for an unknown tag.
    pub key: String,
    pub value: String,
}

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
    pub spellings: std::collections::BTreeMap<String, Vec<Tag>>,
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

/// A cell for a form or a lemma part, which may be empty.
pub(super) fn morph_cell(text: &str) -> &str {
    if text.is_empty() { "<>" } else { text }
}

/// Whether a table's cell can hold `text` as it is.
pub(super) fn fits_a_cell(text: &str) -> bool {
    !matches!(text, "<>" | "∅")
        && !text.contains(char::is_control)
        && crate::table::reads_back(text)
}

/// The longest beginning that `left` shares with `right`.
pub(super) fn common_prefix<'a>(left: &'a str, right: &str) -> &'a str {
    let shared = left.bytes().zip(right.bytes()).take_while(|(left, right)| left == right).count();
    &left[..left.floor_char_boundary(shared)]
}

/// The last `count` characters of `text`, or all of it.
pub(super) fn ending(text: &str, count: usize) -> &str {
    let start = text.char_indices().rev().take(count).last().map_or(text.len(), |(at, _)| at);
    &text[start..]
}
