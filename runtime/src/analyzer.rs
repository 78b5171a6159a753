//! The immutable machine.

use std::fmt;

use crate::forward::{Code, Tables};
use crate::image::layout::{Direction, Run, Section, TokenizingRecord, kind};
use crate::image::{Error, Image};
use crate::view::{Annotations, Concept};
use crate::{SectionWalk, Tagset};

/// A compiled grammar. It never changes, so threads share one and make a [`Worker`](crate::Worker) each.
pub struct Analyzer {
    pub(crate) image: Image,
    pub(crate) code: Option<Code>,
}

/// The size and make of an [`Analyzer`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// States of the machine that analyses.
    pub states: u64,
    /// Its transitions.
    pub transitions: u64,
    /// Its distinct emissions.
    pub emissions: usize,
    /// Whether it is deterministic; if not, it is determinised as it reads.
    pub is_deterministic: bool,
    /// Whether it runs as generated `match` code, and not from tables.
    pub is_match_code: bool,
    /// The bits in a feature vector.
    pub vector_bits: usize,
    /// The bytes of all its data.
    pub bytes: usize,
}

impl Analyzer {
    /// Maps a `.oblik` file into memory, after checking it. While the analyser lives, the file
    /// may be replaced by renaming, but must not be written to.
    #[cfg(feature = "files")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        Ok(Self { image: Image::open(path.as_ref(), None)?, code: None })
    }

    /// As [`open`](Self::open), in a time that does not grow with the file: a large file's pages are
    /// checked when they are first needed. If one is damaged, `on_damage` is called before any
    /// result rests on it. Should that return, the token has no result and is marked as truncated.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik");
    /// let analyzer = oblik_runtime::Analyzer::open_lazily(path, |error| {
    ///     eprintln!("cannot read the analyser: {error}");
    ///     std::process::exit(1);
    /// })?;
    /// assert_eq!(analyzer.worker().analyze("banci").len(), 2);
    /// # Ok::<(), oblik_runtime::Error>(())
    /// ```
    #[cfg(feature = "files")]
    pub fn open_lazily(
        path: impl AsRef<std::path::Path>,
        on_damage: impl Fn(Error) + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        Ok(Self { image: Image::open(path.as_ref(), Some(Box::new(on_damage)))?, code: None })
    }

    /// Checks and copies the contents of a `.oblik` file.
    ///
    /// ```
    /// let error = oblik_runtime::Analyzer::from_bytes(b"LEXICON Root").unwrap_err();
    /// assert!(matches!(error, oblik_runtime::Error::NotAMachine));
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self { image: Image::copy_of(bytes)?, code: None })
    }

    /// The names of the encodings that the machine reads, such as `UTF-8` and `windows-1250`.
    pub fn encodings(&self) -> impl ExactSizeIterator<Item = &str> {
        let annotations = Annotations::of(&self.image);
        self.tables(Direction::Analysis)
            .entries
            .iter()
            .map(move |entry| annotations.string(entry.encoding))
    }

    /// Whether the machine was compiled for generation too.
    pub fn can_generate(&self) -> bool {
        !self.tables(Direction::Generation).entries.is_empty()
    }

    /// Whether analyses are divided into morphemes.
    pub fn has_morphemes(&self) -> bool {
        Annotations::of(&self.image).summary.kind == kind::MORPHEMES
    }

    /// The concept of this name, if the grammar uses it or one below it.
    pub fn concept(&self, name: &str) -> Option<Concept<'_>> {
        self.concepts().find(|concept| concept.name() == name)
    }

    /// The concepts that the grammar uses, and their ancestors.
    pub fn concepts(&self) -> impl Iterator<Item = Concept<'_>> {
        let annotations = Annotations::of(&self.image);
        (0..annotations.concepts.len() as u32).map(move |index| annotations.concept(index))
    }

    /// The grammar's mapping to another tag set, such as `ud` or `msd`.
    pub fn tagset(&self, name: &str) -> Option<Tagset<'_>> {
        Tagset::find(Annotations::of(&self.image), name)
    }

    /// The characters that an lttoolbox dictionary declares as letters. Other grammars have none.
    pub fn letters(&self) -> &str {
        Annotations::of(&self.image).string(self.tokenizing().unwrap_or_default().letters)
    }

    /// The symbols of analyses that are tags: those that a table of tags names, and the
    /// multi-character symbols with ASCII punctuation other than `'` in them. `None` for a machine
    /// that was stored without this list.
    pub fn tags(&self) -> Option<impl Iterator<Item = &str>> {
        let (annotations, record) = (Annotations::of(&self.image), self.tokenizing()?);
        let runs = record.tags.of(annotations.lists).as_chunks::<2>().0;
        Some(runs.iter().map(move |&[start, length]| annotations.string(Run { start, length })))
    }

    /// The start of the words of an lttoolbox dictionary's special sections.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
    /// let end = "banka".chars().try_fold(analyzer.sections(), |walk, letter| walk.step(letter));
    /// assert!(end.is_none());
    /// ```
    pub fn sections(&self) -> SectionWalk<'_> {
        let record = self.tokenizing().unwrap_or_default();
        SectionWalk { states: record.sections.of(Annotations::of(&self.image).lists), place: 0 }
    }

    fn tokenizing(&self) -> Option<TokenizingRecord> {
        self.image.section(Section::Tokenizing as usize).first().copied()
    }

    /// The machine's size and make.
    pub fn statistics(&self) -> Statistics {
        let (summary, tables) =
            (Annotations::of(&self.image).summary, self.tables(Direction::Analysis));
        Statistics {
            states: summary.states,
            transitions: summary.transitions,
            emissions: summary.emissions as usize,
            is_deterministic: tables.is_deterministic(),
            is_match_code: self.code.is_some(),
            vector_bits: summary.vector_bits as usize,
            bytes: self.image.bytes().len(),
        }
    }

    pub(crate) fn tables(&self, direction: Direction) -> Tables<'_> {
        Tables::of(&self.image, direction, self.code.filter(|_| direction == Direction::Analysis))
    }
}

impl fmt::Debug for Analyzer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Analyzer").field(&self.statistics()).finish()
    }
}
