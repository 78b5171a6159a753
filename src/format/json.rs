//! JSON Lines: an object for each token.

use oblik_runtime::{Analysis, Analyzer, Features, Text};

use super::numbers::{write_integer, write_short_weight};
use super::{Extras, Format, Position, TagMapper};
use crate::token::Token;

pub struct Json<'a> {
    mapper: TagMapper<'a>,
    has_morphemes: bool,
    extras: Extras,
}

impl Json<'_> {
    fn analysis(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        out.push(b'{');
        let lemma = analysis.lemma();
        if let Some(lemma) = lemma {
            out.extend_from_slice(b"\"lemma\":");
            write_text(lemma, out);
            if let Some(root_lemma) = analysis.root_lemma() {
                out.extend_from_slice(b",\"root_lemma\":");
                write_text(root_lemma, out);
            }
            out.push(b',');
        }
        out.extend_from_slice(b"\"weight\":");
        write_short_weight(analysis.weight(), out);
        let guess = if analysis.is_guess() { ",\"guess\":true" } else { ",\"guess\":false" };
        out.extend_from_slice(guess.as_bytes());
        if lemma.is_some() {
            out.extend_from_slice(&self.mapper.tags(analysis.features()).json);
        }
        if self.has_morphemes {
            out.extend_from_slice(b",\"morphemes\":");
            write_list(analysis.morphemes(), out, |morpheme, out| {
                let (span, form) = token.locate(analysis, morpheme);
                out.extend_from_slice(b"{\"form\":");
                write_string(form, out);
                write_span(span.start as u64, span.end as u64, out);
                write_features(morpheme.features(), out);
                out.push(b'}');
            });
        } else if lemma.is_some() {
            write_features(analysis.features(), out);
        }
        out.extend_from_slice(b",\"analysis\":");
        write_text(analysis.text(), out);
        out.push(b'}');
    }
}

impl<'a> Format<'a> for Json<'a> {
    const AROUND_LONG_TOKEN: [&'static str; 2] = ["{\"token\":\"", "\",\"analyses\":[]"];

    fn new(analyzer: &'a Analyzer, extras: Extras) -> Self {
        Self { mapper: TagMapper::new(analyzer), has_morphemes: analyzer.has_morphemes(), extras }
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"token\":");
        write_string(token.text, out);
        if token.is_malformed {
            out.extend_from_slice(b",\"bytes\":\"");
            out.extend(token.raw.iter().flat_map(|&byte| hexadecimal(byte)));
            out.push(b'"');
        }
        out.extend_from_slice(b",\"analyses\":");
        write_list(token.analyses.iter(), out, |analysis, out| self.analysis(token, analysis, out));
        if token.analyses.is_truncated() {
            out.extend_from_slice(b",\"truncated\":true");
        }
    }

    #[inline]
    fn place(&mut self, _: usize, position: &Position<'_>, out: &mut Vec<u8>) {
        if self.extras.spans {
            write_span(position.span.start, position.span.end, out);
            if position.starts_sentence {
                out.extend_from_slice(b",\"sentence_start\":true");
            }
            if self.extras.files {
                out.extend_from_slice(b",\"file\":");
                write_string(position.file.as_bytes(), out);
            }
        }
        if let Some((_, columns)) = position.columns.split_first() {
            out.extend_from_slice(b",\"columns\":");
            write_list(columns.split(|&byte| byte == b'\t'), out, write_string);
        }
        out.extend_from_slice(b"}\n");
    }

    #[inline]
    fn escape(text: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(text);
        escape_from(start, out);
    }

    #[inline]
    fn gap(&mut self, text: &[u8], position: &Position<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"gap\":");
        write_string(text, out);
        self.place(0, position, out);
    }

    fn markup(&mut self, line: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"markup\":");
        write_string(line, out);
        out.extend_from_slice(b"}\n");
    }
}

#[inline]
pub fn write_list<T>(
    items: impl Iterator<Item = T>,
    out: &mut Vec<u8>,
    mut write_item: impl FnMut(T, &mut Vec<u8>),
) {
    out.push(b'[');
    for (index, item) in items.enumerate() {
        if index > 0 {
            out.push(b',');
        }
        write_item(item, out);
    }
    out.push(b']');
}

/// Writes the member `features`, after a comma.
pub fn write_features(features: Features<'_>, out: &mut Vec<u8>) {
    out.extend_from_slice(b",\"features\":");
    write_list(features.concepts(), out, |concept, out| {
        write_string(concept.name().as_bytes(), out);
    });
}

#[inline]
fn write_span(start: u64, end: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(b",\"start\":");
    write_integer(start, out);
    out.extend_from_slice(b",\"end\":");
    write_integer(end, out);
}

#[inline]
pub fn write_string(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    Json::escape(text, out);
    out.push(b'"');
}

#[inline]
pub fn write_text(text: Text<'_>, out: &mut Vec<u8>) {
    out.push(b'"');
    let start = out.len();
    text.write_to(out);
    escape_from(start, out);
    out.push(b'"');
}

#[inline]
fn escape_from(start: usize, out: &mut Vec<u8>) {
    // With no early exit, the test is vectorised.
    let is_suspect = |byte: u8| (byte < 0x20) | matches!(byte, b'"' | b'\\' | 0xc2 | 0xe2);
    if out[start..].iter().fold(false, |found, &byte| found | is_suspect(byte)) {
        escape_slowly(start, out);
    }
}

#[inline(never)]
fn escape_slowly(start: usize, out: &mut Vec<u8>) {
    let (mut at, end) = (start, out.len());
    while at < end {
        // Unicode's other line ends are escaped too, for readers that split lines at them.
        let (escape, length): (&[u8], _) = match out[at..end] {
            [b'"', ..] => (b"\\\"", 1),
            [b'\\', ..] => (b"\\\\", 1),
            [b'\n', ..] => (b"\\n", 1),
            [b'\r', ..] => (b"\\r", 1),
            [b'\t', ..] => (b"\\t", 1),
            [0xc2, 0x85, ..] => (b"\\u0085", 2),
            [0xe2, 0x80, 0xa8, ..] => (b"\\u2028", 3),
            [0xe2, 0x80, 0xa9, ..] => (b"\\u2029", 3),
            [byte @ ..0x20, ..] => {
                let [high, low] = hexadecimal(byte);
                (&[b'\\', b'u', b'0', b'0', high, low], 1)
            }
            _ => (&[out[at]], 1),
        };
        out.extend_from_slice(escape);
        at += length;
    }
    out.drain(start..end);
}

fn hexadecimal(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)])
}
