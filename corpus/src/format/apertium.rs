//! Apertium's stream of lexical units, as `lt-proc` writes it.

use oblik_runtime::Analyzer;

use super::distinct::Distinct;
use super::formatter::{Extras, Formatter, Position};
use super::lemma_and_tags::{Part, for_each_part};
use crate::token::Token;

pub struct Apertium {
    /// Running text keeps its own gaps; other tokens get a line each.
    keeps_gaps: bool,
    /// Then a `+` or `#` in a lemma is text, and no joint of the grammar's own.
    has_morphemes: bool,
    distinct: Distinct,
    text: Vec<u8>,
}

impl Apertium {
    pub fn new(analyzer: &Analyzer, extras: Extras) -> Self {
        let (keeps_gaps, has_morphemes) = (extras.spans, analyzer.has_morphemes());
        Self { keeps_gaps, has_morphemes, distinct: Distinct::default(), text: Vec::new() }
    }

    fn escape(text: &[u8], out: &mut Vec<u8>) {
        escape(text, b"", out);
    }
}

impl Formatter for Apertium {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["^", "/*$"]
    }

    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        Self::escape(text, out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.push(b'^');
        Self::escape(token.text, out);
        self.distinct.clear();
        let also: &[u8] = if self.has_morphemes { b"*+#" } else { b"*" };
        for analysis in token.analyses.iter() {
            let start = out.len();
            out.push(b'/');
            for_each_part(analysis, &mut self.text, |part| match part {
                Part::Text(text) => escape(text, also, out),
                Part::Tag(tag) => {
                    out.push(b'<');
                    Self::escape(tag, out);
                    out.push(b'>');
                }
            });
            if analysis.is_guess() {
                out.extend_from_slice(b"<guess>");
            }
            self.distinct.keep(start, out);
        }
        if token.analyses.is_empty() {
            out.extend_from_slice(b"/*");
            Self::escape(token.text, out);
        }
        out.push(b'$');
    }

    fn place(&mut self, _: usize, _: &Position<'_>, out: &mut Vec<u8>) {
        if !self.keeps_gaps {
            out.push(b'\n');
        }
    }

    fn gap(&mut self, text: &[u8], _: &Position<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(text);
    }

    fn markup(&mut self, line: &[u8], out: &mut Vec<u8>) {
        out.push(b'[');
        Self::escape(line, out);
        out.extend_from_slice(b"]\n");
    }
}

fn escape(text: &[u8], also: &[u8], out: &mut Vec<u8>) {
    for &byte in text {
        let is_reserved = matches!(
            byte,
            b'[' | b']' | b'{' | b'}' | b'^' | b'$' | b'/' | b'\\' | b'@' | b'<' | b'>'
        );
        if is_reserved || also.contains(&byte) {
            out.push(b'\\');
        }
        out.push(byte);
    }
}
