//! The formats of `flookup`, `hfst-lookup` and `fst-infl`, which print only plain strings.

use std::marker::PhantomData;

use oblik_runtime::internal::{Padded, Strings};
use oblik_runtime::{Analyzer, Text};

use super::distinct::Distinct;
use super::escape::replace_bytes;
use super::formatter::Formatter;
use super::numbers::write_weight;
use crate::token::{Lookup, Token};

/// How one of the tools lays out an input and its results.
pub trait Dialect {
    const AROUND_LONG_TOKEN: [&'static str; 2];
    /// Whether the input is a heading, in place of a first column.
    const HAS_HEADING: bool = false;
    const HAS_WEIGHTS: bool = false;

    fn unknown(input: &[u8], out: &mut Vec<u8>);

    /// Whether any result in `lines` may need [`escape_from`](Self::escape_from).
    #[inline]
    fn needs_escapes(_lines: &[u8]) -> bool {
        false
    }

    /// Escapes the result that was written from `start` on.
    fn escape_from(_start: usize, _out: &mut Vec<u8>) {}
}

pub struct Xerox;
pub struct Hfst;
pub struct Sfst;

impl Dialect for Xerox {
    const AROUND_LONG_TOKEN: [&'static str; 2] = ["", "\t+?\n\n"];

    #[inline]
    fn unknown(input: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(input);
        out.extend_from_slice(b"\t+?\n");
    }
}

impl Dialect for Hfst {
    const AROUND_LONG_TOKEN: [&'static str; 2] = ["", "\t+?\tinf\n\n"];
    const HAS_WEIGHTS: bool = true;

    #[inline]
    fn unknown(input: &[u8], out: &mut Vec<u8>) {
        for piece in [input, b"\t", input, b"+?\tinf\n"] {
            out.extend_from_slice(piece);
        }
    }
}

impl Dialect for Sfst {
    const AROUND_LONG_TOKEN: [&'static str; 2] = ["> ", "\nno result for\n"];
    const HAS_HEADING: bool = true;

    #[inline]
    fn unknown(input: &[u8], out: &mut Vec<u8>) {
        for piece in [b"no result for ", input, b"\n"] {
            out.extend_from_slice(piece);
        }
    }

    #[inline]
    fn needs_escapes(lines: &[u8]) -> bool {
        memchr::memchr2(b':', b'\\', lines).is_some()
    }

    /// SFST escapes `:` and `\`, except in a `<tag>`.
    fn escape_from(start: usize, out: &mut Vec<u8>) {
        for piece in out.split_off(start).split_inclusive(|&byte| byte == b'>') {
            let tag = memchr::memrchr(b'<', piece).filter(|_| piece.ends_with(b">"));
            let (text, tag) = piece.split_at(tag.unwrap_or(piece.len()));
            replace_bytes(text, out, |byte| match byte {
                b':' => Some("\\:"),
                b'\\' => Some("\\\\"),
                _ => None,
            });
            out.extend_from_slice(tag);
        }
    }
}

pub struct Plain<D> {
    /// Only parses with morphemes or mapped tags can share a string.
    distinct: Option<Distinct>,
    dialect: PhantomData<D>,
}

impl<D: Dialect> Plain<D> {
    pub fn new(analyzer: &Analyzer) -> Self {
        let is_annotated = analyzer.has_morphemes() || analyzer.concepts().next().is_some();
        Self { distinct: is_annotated.then(Distinct::default), dialect: PhantomData }
    }

    /// Writes as [`write`](Self::write) does, and says whether it could.
    #[inline(always)]
    pub fn write_strings(strings: Strings<'_>, out: &mut Vec<u8>) -> bool {
        let (Strings { input, stem, .. }, start) = (strings, out.len());
        // A line's end, and what the next line begins with.
        let (mut joint, mut length) = ([b'\n'; 2 * Padded::SIZE + 2], 1);
        if D::HAS_HEADING {
            out.extend_from_slice(b"> ");
            input.append_to(out);
            out.push(b'\n');
        } else {
            input.append_to(out);
            out.push(b'\t');
            joint[1..][..Padded::SIZE].copy_from_slice(input.bytes);
            joint[1 + input.length] = b'\t';
            length += input.length + 1;
        }
        stem.append_to(out);
        joint[length..][..Padded::SIZE].copy_from_slice(stem.bytes);
        length += stem.length;
        let written = strings.write(
            out,
            #[inline(always)]
            |weight, out| {
                if D::HAS_WEIGHTS {
                    out.push(b'\t');
                    write_weight(weight, out);
                }
                match Padded::new(&joint, length) {
                    Some(joint) => joint.append_to(out),
                    None => out.extend_from_slice(&joint[..length]),
                }
            },
        );
        out.truncate(out.len().saturating_sub(length - 1));
        if !D::HAS_HEADING {
            out.push(b'\n');
        }
        // One search of all the lines costs less than one of each, and seldom finds anything.
        let is_right = written.is_some() && !D::needs_escapes(&out[start..]);
        if !is_right {
            out.truncate(start);
        }
        is_right
    }

    /// Writes an input with its results and their weights.
    pub fn write<'t>(
        &mut self,
        input: &[u8],
        results: impl ExactSizeIterator<Item = (Text<'t>, f64)>,
        out: &mut Vec<u8>,
    ) {
        if D::HAS_HEADING {
            for piece in [b"> ", input, b"\n"] {
                out.extend_from_slice(piece);
            }
        }
        if results.len() == 0 {
            D::unknown(input, out);
        }
        if let Some(distinct) = &mut self.distinct {
            distinct.clear();
        }
        for (text, weight) in results {
            let start = out.len();
            if !D::HAS_HEADING {
                out.extend_from_slice(input);
                out.push(b'\t');
            }
            text.write_to(out);
            if D::needs_escapes(&out[start..]) {
                D::escape_from(start, out);
            }
            if self.distinct.as_mut().is_some_and(|distinct| !distinct.keep(start, out)) {
                continue;
            }
            if D::HAS_WEIGHTS {
                out.push(b'\t');
                write_weight(weight, out);
            }
            out.push(b'\n');
        }
        if !D::HAS_HEADING {
            out.push(b'\n');
        }
    }
}

impl<D: Dialect> Formatter for Plain<D> {
    fn around_long_token(&self) -> [&'static str; 2] {
        D::AROUND_LONG_TOKEN
    }

    fn has_places(&self) -> bool {
        false
    }

    fn write_known(&mut self, lookup: &mut Lookup<'_>, raw: &[u8], out: &mut Vec<u8>) -> bool {
        self.distinct.is_none()
            && lookup.strings(raw).is_some_and(|strings| Self::write_strings(strings, out))
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        let results = token.analyses.iter().map(|analysis| (analysis.text(), analysis.weight()));
        self.write(token.text, results, out);
    }
}
