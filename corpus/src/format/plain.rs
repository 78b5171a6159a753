//! The formats of `flookup`, `hfst-lookup` and `fst-infl`, which print only plain strings.

use std::marker::PhantomData;

use oblik_runtime::internal::Strings;
use oblik_runtime::{Analyzer, Text};

use super::distinct::Distinct;
use super::escape::replace_bytes;
use super::formatter::Formatter;
use super::numbers::write_weight;
use crate::token::Token;

/// A line end and a first column up to this long are copied at this size.
const SHORT_COLUMN: usize = 64;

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

    /// Writes an input with its results and their weights. `strings` are the same results.
    #[inline(always)]
    pub fn write<'t>(
        &mut self,
        input: &[u8],
        strings: Option<Strings<'_>>,
        results: impl ExactSizeIterator<Item = (Text<'t>, f64)>,
        out: &mut Vec<u8>,
    ) {
        let start = out.len();
        if let Some(strings) =
            strings.filter(|_| results.len() > 0 && input.len() + 2 <= SHORT_COLUMN)
        {
            Self::write_strings(input, strings, out);
            // One search of all the lines costs less than one of each, and seldom finds anything.
            if !D::needs_escapes(&out[start..]) {
                return;
            }
            out.truncate(start);
        }
        self.write_any(input, results, out);
    }

    /// There must be some, and the input must be short.
    #[inline(always)]
    fn write_strings(input: &[u8], strings: Strings<'_>, out: &mut Vec<u8>) {
        if D::HAS_HEADING {
            out.extend_from_slice(b"> ");
            out.extend_from_slice(input);
            out.push(b'\n');
            return strings.write_each(out, |_, out| out.push(b'\n'));
        }
        let mut column = [b'\t'; SHORT_COLUMN + 1];
        column[0] = b'\n';
        column[1..][..input.len()].copy_from_slice(input);
        let append = |bytes: &[u8], length: usize, out: &mut Vec<u8>| {
            let end = out.len() + length;
            out.extend_from_slice(&bytes[..SHORT_COLUMN]);
            out.truncate(end);
        };
        append(&column[1..], input.len() + 1, out);
        strings.write_each(out, |weight, out| {
            if D::HAS_WEIGHTS {
                out.push(b'\t');
                write_weight(weight, out);
            }
            append(&column, input.len() + 2, out);
        });
        out.truncate(out.len() - input.len() - 1);
        out.push(b'\n');
    }

    #[inline(never)]
    fn write_any<'t>(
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

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        let results = token.analyses.iter().map(|analysis| (analysis.text(), analysis.weight()));
        self.write(token.text, token.analyses.strings(), results, out);
    }
}
