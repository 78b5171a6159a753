//! Grows a lexicon from a Hunspell dictionary or from lists of full forms.
//!
//! Both are read into entries. With a grammar, each entry gets the rows of the existing lemma that
//! it inflects most like. Without one, a list becomes a grammar of its own.

mod analogy;
mod choose;
mod concepts;
mod entry;
mod format;
mod grid;
mod hunspell;
mod imported;
mod induce;
mod inflect;
mod lexemes;
mod lists;
mod oracle;
mod paradigms;
mod place;
mod run;
mod tags;
mod text;

pub use format::ImportFormat;
pub use imported::Imported;
pub use run::{grammar_files, import};
