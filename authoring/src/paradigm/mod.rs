//! A lemma's forms as tables.

mod arrange;
mod forms;
mod tagged;
#[cfg(test)]
mod tests;

use oblik_codegen::Grammar;
use oblik_codegen::internal::Result;
use oblik_runtime::Analyzer;

pub use self::arrange::{ParadigmRow, ParadigmTable};
use self::tagged::Tagged;

/// The forms of one lemma.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Paradigm {
    /// One for each part of speech; none if the lemma is unknown.
    pub tables: Vec<ParadigmTable>,
    /// Whether the lexicon lacks the lemma, and these are a guesser's forms.
    pub is_guess: bool,
    /// Whether it has more forms than these.
    pub is_truncated: bool,
}

/// Finds the paradigms of any kind of grammar.
pub struct Paradigms<'a> {
    analyzer: &'a Analyzer,
    /// For a grammar with tags, whose machine generates only from whole analyses.
    tagged: Option<Tagged>,
}

impl<'a> Paradigms<'a> {
    /// For a machine that was compiled for everything. This may unpack its grammar, so keep it.
    pub fn new(analyzer: &'a Analyzer) -> Result<Self> {
        let unpack = || Tagged::new(&Grammar::of_analyzer(analyzer)?);
        Ok(Self { analyzer, tagged: (!analyzer.has_morphemes()).then(unpack).transpose()? })
    }

    /// Up to `most` forms of `lemma`. Features or tags after the lemma narrow them down.
    pub fn of(&self, lemma: &str, most: usize) -> Result<Paradigm> {
        let found = match &self.tagged {
            Some(tagged) => tagged.forms(lemma, most)?,
            None => forms::of_morphemes(self.analyzer, lemma, most),
        };
        let (is_guess, is_truncated) = (found.is_guess, found.is_truncated);
        Ok(Paradigm { tables: arrange::tables(found.forms), is_guess, is_truncated })
    }
}
