//! Strings that are put together only when written.

use std::fmt;

use super::Annotations;
use super::annotations::Segments;
use crate::assemble::Parse;

const PADDED_SIZE: usize = 96;

#[derive(Clone, Copy)]
pub(super) enum Layout<'a> {
    /// The raw output has no records.
    Verbatim,
    /// The same, and it begins this longer slice, which can be copied at a fixed size.
    Padded(&'a [u8; PADDED_SIZE]),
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
    /// An output that has no records.
    #[inline]
    pub(super) fn of_plain(parse: &Parse, arena: &'a [u8]) -> Self {
        let (start, length) = (parse.start as usize, parse.length as usize);
        match arena.get(start..start + PADDED_SIZE).and_then(<[u8]>::first_chunk) {
            Some(padded) if length <= PADDED_SIZE => {
                Self { raw: &padded[..length], layout: Layout::Padded(padded) }
            }
            _ => Self { raw: parse.output(arena), layout: Layout::Verbatim },
        }
    }

    /// Calls `take` with the string's pieces in order. Each is whole characters.
    #[inline]
    pub fn for_each_piece(&self, mut take: impl FnMut(&'a [u8])) {
        let mut segments = Segments { rest: self.raw };
        match self.layout {
            Layout::Verbatim | Layout::Padded(_) => {}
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
    #[inline(always)]
    pub fn write_to(&self, out: &mut Vec<u8>) {
        if let Layout::Padded(padded) = self.layout {
            let end = out.len() + self.raw.len();
            out.extend_from_slice(padded);
            out.truncate(end);
        } else {
            self.write_pieces_to(out);
        }
    }

    fn write_pieces_to(&self, out: &mut Vec<u8>) {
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
