//! A token with its analyses.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use oblik_runtime::{Analyses, Analysis, Morpheme};

use super::charset::Decoding;
use super::spellings::{Place, Spellings};

/// A token and what the grammar says of it. It lasts until its worker's next call.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub(crate) raw: &'a [u8],
    /// The same in UTF-8.
    pub(crate) text: &'a [u8],
    pub(crate) analyses: Analyses<'a>,
    /// Where it starts in the text that it was found in.
    pub(crate) start: usize,
    /// `None` if the machine read `text` itself.
    pub(super) spellings: Option<&'a Spellings>,
    pub(super) decoding: &'a Decoding,
}

impl<'a> Token<'a> {
    /// The token as it is written, with U+FFFD for malformed bytes.
    #[inline]
    pub fn text(&self) -> &'a str {
        std::str::from_utf8(self.text).unwrap_or_default()
    }

    /// Its bytes in the input.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.raw
    }

    /// Where those bytes lie in the text that it was found in.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.decoding.length_in_file(self.raw)
    }

    /// Its analyses, best first.
    #[inline]
    pub fn analyses(&self) -> Analyses<'a> {
        self.analyses
    }

    /// Whether an analysis is no guess.
    #[inline]
    pub fn is_known(&self) -> bool {
        self.analyses.iter().any(|analysis| !analysis.is_guess())
    }

    /// A morpheme's span in the token's bytes, and its form as it is written. The morpheme's own
    /// span is in the spelling that the machine read, which may differ in case or encoding.
    pub fn morpheme(
        &self,
        analysis: Analysis<'_>,
        morpheme: Morpheme<'_>,
    ) -> (Range<usize>, &'a str) {
        let (span, form) = self.locate(analysis, morpheme);
        (span, std::str::from_utf8(form).unwrap_or_default())
    }

    /// As [`morpheme`](Self::morpheme), without the cost of making a string.
    #[inline]
    pub(crate) fn locate(
        &self,
        analysis: Analysis<'_>,
        morpheme: Morpheme<'_>,
    ) -> (Range<usize>, &'a [u8]) {
        let (span, form) = self.spans(analysis, morpheme);
        (span, &self.text[form])
    }

    /// A morpheme's span in the token's bytes, and in its text.
    #[inline(always)]
    pub(crate) fn spans(
        &self,
        analysis: Analysis<'_>,
        morpheme: Morpheme<'_>,
    ) -> (Range<usize>, Range<usize>) {
        let place = |offset| match self.spellings {
            Some(spellings) => spellings.trace(analysis.spelling(), offset),
            None => Place { raw: offset, text: offset },
        };
        let (start, end) = (place(morpheme.span().start), place(morpheme.span().end));
        let in_file = |offset| self.decoding.length_in_file(self.raw.get(..offset).unwrap_or(&[]));
        let is_within = start.text <= end.text && end.text <= self.text.len();
        (in_file(start.raw)..in_file(end.raw), if is_within { start.text..end.text } else { 0..0 })
    }

    /// The token as the machine read it for an analysis.
    pub(crate) fn spelling_of(&self, analysis: Analysis<'_>) -> Cow<'a, str> {
        self.spellings.map_or(self.text().into(), |it| it.text_of(analysis.spelling()))
    }

    /// Whether `text` has U+FFFD for some bytes.
    #[inline]
    pub(crate) fn is_malformed(&self) -> bool {
        self.spellings.is_some_and(|spellings| spellings.is_malformed)
    }

    /// Whether its bytes are likely to be in another encoding than they were read in.
    #[inline]
    pub(crate) fn looks_misread(&self) -> bool {
        self.spellings.is_some_and(|spellings| spellings.looks_misread)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Token").field(&self.text()).field(&self.analyses).finish()
    }
}
