//! The parts of an analysis.

use std::ops::Range;

use super::symbols::tag_name;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part<'a> {
    /// A piece of a lemma.
    Text(&'a [u8]),
    /// A tag as the grammar writes it, or a concept.
    Tag(&'a [u8]),
    /// The `+` or `#` between the words of a compound, or a word and its clitic.
    Joint(&'a [u8]),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Text,
    Tag,
    Joint,
}

pub(super) type Span = (Kind, Range<usize>);

/// An analysis, or one of its words, as lemmas and tags. All its text is UTF-8.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub(super) text: &'a [u8],
    pub(super) spans: &'a [Span],
}

impl<'a> Reading<'a> {
    pub fn parts(self) -> impl Iterator<Item = Part<'a>> + Clone {
        self.spans.iter().map(move |(kind, range)| match (kind, &self.text[range.clone()]) {
            (Kind::Text, text) => Part::Text(text),
            (Kind::Tag, tag) => Part::Tag(tag),
            (Kind::Joint, joint) => Part::Joint(joint),
        })
    }

    /// The words between its joints.
    pub fn words(self) -> impl DoubleEndedIterator<Item = Self> {
        self.spans.split(|(kind, _)| *kind == Kind::Joint).map(move |spans| Self { spans, ..self })
    }

    /// The names of all its tags: `N`, not `+N`.
    pub fn tags(self) -> impl Iterator<Item = &'a [u8]> + Clone {
        self.parts()
            .filter_map(|part| if let Part::Tag(tag) = part { Some(tag_name(tag)) } else { None })
    }

    /// Appends the token's one lemma: a compound's words together, and a word without its clitics.
    pub fn write_lemma(self, out: &mut Vec<u8>) {
        let (mut follows_tag, mut is_compounding) = (false, false);
        for part in self.parts() {
            match part {
                // Apertium puts the fixed rest of a multiword after its tags: `take<vblex># out`.
                Part::Text([b'#', rest @ ..]) if follows_tag && !rest.is_empty() => {
                    out.extend(rest)
                }
                Part::Text(text) => out.extend_from_slice(text),
                Part::Tag(tag) => is_compounding |= tag.starts_with(b"<cmp"),
                Part::Joint(b"+") if !is_compounding => return,
                Part::Joint(_) => is_compounding = false,
            }
            follows_tag = matches!(part, Part::Tag(_));
        }
    }
}
