//! The results of generation.

use super::annotations::Segments;
use super::text::Layout;
use super::{Annotations, Features, Text};
use crate::assemble::{Parse, Parses};
use crate::image::layout::{Traits, kind};

/// What the machine read.
#[derive(Clone, Copy)]
pub(crate) enum Input<'w> {
    Analysis(&'w str),
    Lemma(&'w str),
}

/// The surface forms of an analysis, with the lowest weight first.
#[derive(Clone, Copy)]
pub struct Forms<'w> {
    parses: &'w Parses,
    input: Input<'w>,
    annotations: &'w Annotations<'w>,
}

impl<'w> Forms<'w> {
    pub(crate) fn new(
        parses: &'w Parses,
        input: Input<'w>,
        annotations: &'w Annotations<'w>,
    ) -> Self {
        Self { parses, input, annotations }
    }

    /// The forms in order.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Form<'w>> + Clone + use<'w> {
        let Self { parses, input, annotations } = *self;
        parses.list.iter().map(move |parse| Form::new(parse, &parses.arena, input, annotations))
    }

    /// How many there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.parses.list.len()
    }

    /// Whether the analysis has no form.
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

/// One generated word form.
#[derive(Clone, Copy)]
pub struct Form<'w> {
    parse: &'w Parse,
    arena: &'w [u8],
    input: Input<'w>,
    annotations: &'w Annotations<'w>,
}

impl<'w> Form<'w> {
    #[inline]
    pub(crate) fn new(
        parse: &'w Parse,
        arena: &'w [u8],
        input: Input<'w>,
        annotations: &'w Annotations<'w>,
    ) -> Self {
        Self { parse, arena, input, annotations }
    }

    /// Only a morpheme grammar writes records in this direction.
    #[inline]
    fn has_records(&self) -> bool {
        self.annotations.summary.kind == kind::MORPHEMES
    }

    #[inline]
    fn raw(&self) -> &'w [u8] {
        self.parse.output(self.arena)
    }

    /// The surface form.
    #[inline]
    pub fn text(&self) -> Text<'w> {
        let layout = if self.has_records() { Layout::WithoutRecords } else { Layout::Verbatim };
        Text { raw: self.raw(), layout }
    }

    /// The form's whole analysis, as [`Analysis::text`](crate::Analysis::text) gives it.
    pub fn analysis(&self) -> Text<'w> {
        match self.input {
            Input::Analysis(analysis) => {
                Text { raw: analysis.as_bytes(), layout: Layout::Verbatim }
            }
            Input::Lemma(lemma) => Text {
                raw: self.raw(),
                layout: Layout::LabelsIn(lemma.as_bytes(), self.annotations),
            },
        }
    }

    /// The weight; lower is better.
    #[inline]
    pub fn weight(&self) -> f64 {
        self.parse.weight as f64 / 1e6
    }

    /// Whether a morpheme was guessed.
    #[inline]
    pub fn is_guess(&self) -> bool {
        self.has_records()
            && Segments { rest: self.raw() }
                .any(|segment| self.annotations.traits(segment.morpheme).contains(Traits::GUESS))
    }

    /// The word's features, in a morpheme grammar.
    pub fn features(&self) -> Features<'w> {
        Features::of_word(self.raw(), self.annotations)
    }
}
