//! The results of analysis.

use std::fmt;

use super::annotations::Segments;
use super::text::Layout;
use super::{Annotations, Features, Morpheme, Morphemes, Text};
use crate::assemble::{Parse, Parses};
use crate::image::layout::{Traits, kind};

/// A token's analyses, each once, with the lowest weight first.
#[derive(Clone, Copy)]
pub struct Analyses<'w> {
    parses: &'w Parses,
    annotations: &'w Annotations<'w>,
}

impl<'w> Analyses<'w> {
    #[inline]
    pub(crate) fn new(parses: &'w Parses, annotations: &'w Annotations<'w>) -> Self {
        Self { parses, annotations }
    }

    /// The analyses in order.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Analysis<'w>> + Clone + use<'w> {
        let Self { parses, annotations } = *self;
        let (arena, is_plain) = (&parses.arena[..], annotations.is_plain());
        parses.list.iter().map(move |parse| Analysis { parse, arena, is_plain, annotations })
    }

    /// The best analysis.
    pub fn first(&self) -> Option<Analysis<'w>> {
        self.iter().next()
    }

    /// How many there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.parses.list.len()
    }

    /// Whether the token is unknown.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.parses.list.is_empty()
    }

    /// Whether a limit, such as [`max_analyses`](crate::Settings::max_analyses), cut some off.
    #[inline]
    pub fn is_truncated(&self) -> bool {
        self.parses.is_truncated
    }
}

impl fmt::Debug for Analyses<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter().map(|analysis| analysis.text())).finish()
    }
}

/// One parse of a whole token.
///
/// ```
/// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
/// let mut worker = analyzer.worker();
/// let analysis = worker.analyze("banka").first().unwrap();
/// assert_eq!(analysis.text(), "bank[Root,CommonNoun]a[Suffix,NominativeCase]");
/// let spans: Vec<_> = analysis.morphemes().map(|morpheme| morpheme.span()).collect();
/// assert_eq!(spans, [0..4, 4..5]);
/// ```
#[derive(Clone, Copy)]
pub struct Analysis<'w> {
    parse: &'w Parse,
    arena: &'w [u8],
    is_plain: bool,
    annotations: &'w Annotations<'w>,
}

impl<'w> Analysis<'w> {
    /// The plain string: the transducer's upper side. Two parses that differ only in where their
    /// morphemes lie have the same one.
    #[inline]
    pub fn text(&self) -> Text<'w> {
        let layout =
            if self.is_plain { Layout::Verbatim } else { Layout::Labelled(self.annotations) };
        Text { raw: self.raw(), layout }
    }

    /// The weight; lower is better.
    #[inline]
    pub fn weight(&self) -> f64 {
        self.parse.weight as f64 / 1e6
    }

    /// Which of the spellings given to [`analyze_spellings`](crate::Worker::analyze_spellings)
    /// this is a parse of.
    #[inline]
    pub fn spelling(&self) -> usize {
        self.parse.spelling as usize
    }

    /// Whether a morpheme was guessed.
    pub fn is_guess(&self) -> bool {
        self.segments()
            .any(|segment| self.annotations.traits(segment.morpheme).contains(Traits::GUESS))
    }

    /// The base lemma, if the grammar has morphemes or a table of its tags.
    pub fn lemma(&self) -> Option<Text<'w>> {
        (!self.is_plain).then_some(Text { raw: self.raw(), layout: Layout::WithoutRecords })
    }

    /// The lemma of the rightmost root, if there is one.
    pub fn root_lemma(&self) -> Option<Text<'w>> {
        let traits = |morpheme| self.annotations.traits(morpheme);
        let root = self
            .segments()
            .filter(|segment| traits(segment.morpheme).contains(Traits::ROOT))
            .last()?;
        Some(if traits(root.morpheme).contains(Traits::HAS_ROOT_LEMMA) {
            let raw =
                self.annotations.morpheme(root.morpheme).root_lemma.of(self.annotations.strings);
            Text { raw, layout: Layout::Verbatim }
        } else {
            Text { raw: root.onward, layout: Layout::WithoutRecords }
        })
    }

    /// The word's features: those of all its morphemes or tags, less those before a root or a
    /// derivation that gives the word a new part of speech.
    pub fn features(&self) -> Features<'w> {
        Features::of_word(self.segments().rest, self.annotations)
    }

    /// The morphemes from left to right, if the grammar has any.
    #[inline]
    pub fn morphemes(&self) -> impl Iterator<Item = Morpheme<'w>> + use<'w> {
        self.cut_into_morphemes()
    }

    /// The same, which also tells what follows the last.
    #[doc(hidden)]
    #[inline]
    pub fn cut_into_morphemes(&self) -> Morphemes<'w> {
        let rest = if self.annotations.summary.kind == kind::MORPHEMES { self.raw() } else { &[] };
        Morphemes::new(rest, &self.arena[self.parse.start as usize..], self.annotations)
    }

    #[inline]
    fn raw(&self) -> &'w [u8] {
        self.parse.output(self.arena)
    }

    fn segments(&self) -> Segments<'w> {
        Segments { rest: if self.is_plain { &[] } else { self.raw() } }
    }
}
