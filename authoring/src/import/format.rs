//! The kinds of input, and how to tell them.

use std::path::Path;

use crate::treebank;

/// The kinds of file that can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportFormat {
    /// Told by the file's extension and contents.
    Guess,
    /// A `.dic` file with its `.aff` file.
    Hunspell,
    /// A treebank.
    Conllu,
    /// Lemma, form and tags.
    Unimorph,
    /// Form, lemma and tags, or columns that a header names.
    Table,
}

impl ImportFormat {
    /// The format that a path tells, where this one is a guess.
    pub fn of(self, path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            _ if self != Self::Guess => self,
            "dic" | "aff" => Self::Hunspell,
            "" if !path.exists() && path.with_extension("dic").exists() => Self::Hunspell,
            _ if treebank::has_extension(path) => Self::Conllu,
            _ => self,
        }
    }
}
