//! Strings that are put together only when written.

use std::fmt;

use super::Annotations;
use super::annotations::Segments;

#[derive(Clone, Copy)]
pub(super) enum Layout<'a> {
    /// The raw output has no records.
    Verbatim,
    WithoutRecords,
    /// Each record reads as its label.
    Labelled(&'a Annotations<'a>),
    /// Only the labels are used, each at its offset in this lemma.
    LabelsIn(&'a [u8], &'a Annotations<'a>),
}

/// A UTF-8 string in a result, such as a lemma. Write it, compare it, or call `to_string`.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub(super) raw: &'a [u8],
    pub(super) layout: Layout<'a>,
}

impl<'a> Text<'a> {
    /// Calls `take` with the string's pieces in order. Each is whole characters.
    #[inline]
    pub fn for_each_piece(&self, mut take: impl FnMut(&'a [u8])) {
        let mut segments = Segments { rest: self.raw };
        match self.layout {
            Layout::Verbatim => {}
            Layout::WithoutRecords => segments.by_ref().for_each(|segment| take(segment.text)),
            Layout::Labelled(annotations) => segments.by_ref().for_each(|segment| {
                take(segment.text);
                take(annotations.morpheme(segment.morpheme).label.of(annotations.strings));
            }),
            Layout::LabelsIn(lemma, annotations) => {
                let mut start = 0;
                for segment in segments {
                    take(lemma.get(start..segment.offset).unwrap_or_default());
                    take(annotations.morpheme(segment.morpheme).label.of(annotations.strings));
                    start = segment.offset;
                }
                return take(lemma.get(start..).unwrap_or_default());
            }
        }
        take(segments.rest);
    }

    /// Appends the string to `out`.
    pub fn write_to(&self, out: &mut Vec<u8>) {
        self.for_each_piece(|piece| out.extend_from_slice(piece));
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes);
        out.pad(&String::from_utf8_lossy(&bytes))
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_string().fmt(out)
    }
}

impl PartialEq<&str> for Text<'_> {
    fn eq(&self, other: &&str) -> bool {
        let mut rest = Some(other.as_bytes());
        self.for_each_piece(|piece| rest = rest.and_then(|rest| rest.strip_prefix(piece)));
        rest.is_some_and(<[u8]>::is_empty)
    }
}
