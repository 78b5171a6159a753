//! GOLD feature vectors.
//!
//! Each concept that a morpheme or tag states has one bit. A concept's mask holds the bits of all
//! the concepts at or below it, so inheritance is one `&`, and ancestors cost no bits.

use std::fmt;

use super::annotations::Segments;
use super::{Annotations, Concept};
use crate::image::layout::{Traits, kind};

/// The features of a morpheme or of a word.
#[derive(Clone, Copy)]
pub struct Features<'a> {
    /// A stretch of raw output, whose morphemes' vectors are united.
    raw: &'a [u8],
    /// The start of the vector, which is all of it in most grammars.
    first_words: [u64; 2],
    annotations: &'a Annotations<'a>,
}

impl<'a> Features<'a> {
    pub(super) fn of_all(raw: &'a [u8], annotations: &'a Annotations<'a>) -> Self {
        let mut first_words = [0; 2];
        for segment in (Segments { rest: raw }) {
            first_words = united(first_words, annotations.vector(segment.morpheme));
        }
        Self { raw, first_words, annotations }
    }

    /// The features from the word's head on: a derived noun does not keep those of its verb.
    pub(super) fn of_word(raw: &'a [u8], annotations: &'a Annotations<'a>) -> Self {
        let is_tagged = annotations.summary.kind == kind::TAGGED;
        let raw = if is_tagged { main_word(raw, annotations) } else { raw };
        let (mut from_head, mut has_part_of_speech) = (raw, false);
        let mut first_words = [0; 2];
        for segment in (Segments { rest: raw }) {
            let traits = annotations.traits(segment.morpheme);
            if has_part_of_speech && traits.contains(Traits::HEAD) {
                (from_head, first_words) = (segment.onward, [0; 2]);
            }
            first_words = united(first_words, annotations.vector(segment.morpheme));
            has_part_of_speech |= traits.contains(Traits::PART_OF_SPEECH);
        }
        Self { raw: from_head, first_words, annotations }
    }

    fn unite(&self, word: usize) -> u64 {
        let vectors =
            Segments { rest: self.raw }.map(|segment| self.annotations.vector(segment.morpheme));
        vectors.fold(0, |united, vector| united | vector.get(word).unwrap_or(&0))
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.first_words.get(index).copied().unwrap_or_else(|| self.unite(index))
    }

    /// The raw vector in words of 64 bits, lowest first. Most grammars need only one.
    #[inline]
    pub fn words(&self) -> impl ExactSizeIterator<Item = u64> + use<'a> {
        let features = *self;
        (0..self.annotations.width).map(move |index| features.word(index))
    }

    /// Whether the features hold `concept` or one below it: a genitive is a `CaseProperty`.
    #[inline]
    pub fn is(&self, concept: Concept<'_>) -> bool {
        concept
            .mask
            .iter()
            .enumerate()
            .any(|(index, &mask)| mask != 0 && self.word(index) & mask != 0)
    }

    /// The stated concepts, in the grammar's order. One that two morphemes state comes twice.
    pub fn concepts(&self) -> impl Iterator<Item = Concept<'a>> + use<'a> {
        let annotations = self.annotations;
        Segments { rest: self.raw }
            .flat_map(move |segment| {
                annotations.morpheme(segment.morpheme).concepts.of(annotations.lists)
            })
            .map(move |&index| annotations.concept(index))
    }
}

#[inline(always)]
fn united([low, high]: [u64; 2], vector: &[u64]) -> [u64; 2] {
    [low | vector.first().unwrap_or(&0), high | vector.get(1).unwrap_or(&0)]
}

/// The word that a token of joined words inflects as: a compound's last, without its clitics.
fn main_word<'a>(raw: &'a [u8], annotations: &Annotations<'_>) -> &'a [u8] {
    let (mut word, mut is_compounding, mut tag) = (raw, false, &[][..]);
    for segment in (Segments { rest: raw }) {
        let joins = match (tag.last(), segment.text) {
            (Some(b'>'), [b'#', queue @ ..]) => queue.contains(&b'+'),
            (Some(b'>' | b']'), [b'+', ..]) => true,
            (Some(_), [b'#', ..]) | (Some(b'#'), _) => {
                is_compounding = true;
                true
            }
            _ => false,
        };
        if joins && !std::mem::take(&mut is_compounding) {
            return &word[..word.len() - segment.onward.len()];
        } else if joins {
            word = segment.onward;
        }
        tag = annotations.morpheme(segment.morpheme).label.of(annotations.strings);
        is_compounding |= tag.starts_with(b"<cmp");
    }
    word
}

impl fmt::Debug for Features<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.concepts()).finish()
    }
}
