//! The morphemes of an analysis.

use std::ops::Range;

use super::annotations::Segments;
use super::{Annotations, Features};
use crate::image::layout::{RECORD_SIZE, Traits};

/// One morpheme of an [`Analysis`](super::Analysis).
#[derive(Clone, Copy)]
pub struct Morpheme<'w> {
    start: usize,
    end: usize,
    /// Its lemma, its record, and all that follows them in memory.
    onward: &'w [u8],
    lemma_length: usize,
    index: u32,
    annotations: &'w Annotations<'w>,
}

/// What the morphemes of one kind share, beside their features.
pub struct Kind<'w> {
    /// How one ends in a plain analysis.
    pub label: &'w [u8],
    /// Whether it was guessed.
    pub is_guess: bool,
    /// Whether it is a root.
    pub is_root: bool,
    /// A root's own, if it is not the lemma from there on.
    pub root_lemma: Option<&'w [u8]>,
}

impl<'w> Morpheme<'w> {
    /// Its bytes in the token; empty for a zero morph.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Its gloss by the Leipzig rules, such as `bank.F` or `1PL.PRS`. A root goes by its cell in
    /// the `gloss` column, or else by its lemma. `form` is its text in the token.
    pub fn gloss(&self, form: &str) -> String {
        let lemma = String::from_utf8_lossy(&self.onward[..self.lemma_length]);
        self.annotations.gloss(self.index, &lemma, form)
    }

    /// Its features.
    pub fn features(&self) -> Features<'w> {
        Features::of_all(&self.onward[self.lemma_length..][..RECORD_SIZE], self.annotations)
    }

    /// Bytes that begin with what it adds to the lemma, and the length of that.
    #[doc(hidden)]
    #[inline]
    pub fn lemma_onward(&self) -> (&'w [u8], usize) {
        (self.onward, self.lemma_length)
    }

    /// A small number. Morphemes with the same one have the same features and [`Kind`].
    #[doc(hidden)]
    #[inline]
    pub fn kind_number(&self) -> usize {
        self.index as usize
    }

    #[doc(hidden)]
    pub fn kind(&self) -> Kind<'w> {
        let (record, traits) =
            (self.annotations.morpheme(self.index), self.annotations.traits(self.index));
        let strings = self.annotations.strings;
        Kind {
            label: record.label.of(strings),
            is_guess: traits.contains(Traits::GUESS),
            is_root: traits.contains(Traits::ROOT),
            root_lemma: traits
                .contains(Traits::HAS_ROOT_LEMMA)
                .then(|| record.root_lemma.of(strings)),
        }
    }
}

/// Those of one analysis, from left to right.
#[derive(Clone)]
pub struct Morphemes<'w> {
    segments: Segments<'w>,
    /// The rest of the raw output, and all that follows it in memory.
    onward: &'w [u8],
    start: usize,
    annotations: &'w Annotations<'w>,
}

impl<'w> Morphemes<'w> {
    #[inline]
    pub(super) fn new(rest: &'w [u8], onward: &'w [u8], annotations: &'w Annotations<'w>) -> Self {
        Self { segments: Segments { rest }, onward, start: 0, annotations }
    }

    /// Once all are taken, the text after the last.
    #[inline]
    pub fn rest(&self) -> &'w [u8] {
        self.segments.rest
    }
}

impl<'w> Iterator for Morphemes<'w> {
    type Item = Morpheme<'w>;

    #[inline(always)]
    fn next(&mut self) -> Option<Morpheme<'w>> {
        let (segment, onward) = (self.segments.next()?, self.onward);
        self.onward = &onward[segment.text.len() + RECORD_SIZE..];
        Some(Morpheme {
            start: std::mem::replace(&mut self.start, segment.offset),
            end: segment.offset,
            onward,
            lemma_length: segment.text.len(),
            index: segment.morpheme,
            annotations: self.annotations,
        })
    }
}
