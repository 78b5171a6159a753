//! The ways in which the sources of a run may turn out to be encoded.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use oblik_runtime::Analyzer;

use crate::token::Decoding;

pub struct Decodings {
    /// The first that the user named.
    named: Option<&'static Encoding>,
    /// For sources with no byte-order mark.
    pub declared: Decoding,
    pub utf8: Decoding,
    utf16: Decoding,
}

impl Decodings {
    /// With no `encodings`, those of the machine.
    pub fn new(encodings: &[&'static Encoding], analyzer: &Analyzer) -> Self {
        Self {
            named: encodings.first().copied(),
            declared: Decoding::new(encodings, analyzer),
            utf8: Decoding::new(&[UTF_8], analyzer),
            utf16: Decoding::of_utf16(analyzer),
        }
    }

    /// The encoding of a text that begins with `sample`, unless it is read as declared, and the
    /// length of its byte-order mark.
    pub(super) fn announced_by(&self, sample: &[u8]) -> (Option<&'static Encoding>, usize) {
        let named = self.named.filter(|encoding| !encoding.is_ascii_compatible());
        let mark = Encoding::for_bom(sample).filter(|&(encoding, length)| {
            encoding == UTF_8 || named.is_some() || may_be_utf16(&sample[length..], encoding)
        });
        mark.map_or((named, 0), |(encoding, length)| (Some(encoding), length))
    }

    /// How to read a text in the encoding that it announced, once that has become UTF-8.
    pub(super) fn after_transcoding(&self, announced: Option<&'static Encoding>) -> &Decoding {
        match announced {
            None => &self.declared,
            Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => &self.utf16,
            Some(_) => &self.utf8,
        }
    }

    /// A whole text without its byte-order mark, the length of that, and how to read the rest.
    pub fn decode<'b>(&self, bytes: &'b [u8]) -> (Cow<'b, [u8]>, usize, &Decoding) {
        let (announced, mark_length) = self.announced_by(bytes);
        let rest = &bytes[mark_length..];
        let text =
            announced.filter(|&encoding| encoding != UTF_8).map_or(rest.into(), |encoding| {
                encoding.decode_without_bom_handling(rest).0.into_owned().into_bytes().into()
            });
        (text, mark_length, self.after_transcoding(announced))
    }
}

pub(super) fn units<'s>(
    sample: &'s [u8],
    encoding: &'static Encoding,
) -> impl Iterator<Item = u16> + 's {
    let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    sample.as_chunks().0.iter().copied().map(unit)
}

/// Two stray bytes before lines of 8-bit text are no byte-order mark.
fn may_be_utf16(sample: &[u8], encoding: &'static Encoding) -> bool {
    !sample.contains(&b'\n')
        || units(sample, encoding).any(|unit| matches!(unit, 0x0a | 0x0d | 0x20))
        || units(sample, encoding).all(|unit| unit < 0x800)
}
