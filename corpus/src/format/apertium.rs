//! Apertium's stream of lexical units, as `lt-proc` writes it.

use oblik_runtime::Analyzer;

use super::distinct::Distinct;
use super::formatter::{Extras, Formatter, Position};
use crate::reading::{Part, Reading, Splitter, tag_name};
use crate::stream::escape;
use crate::token::Token;

pub struct Apertium {
    /// Running text keeps its own gaps; other tokens get a line each.
    keeps_gaps: bool,
    /// Then a `+` or `#` in a lemma is text, and no joint of the grammar's own.
    has_morphemes: bool,
    distinct: Distinct,
    splitter: Splitter,
}

impl Apertium {
    pub fn new(analyzer: &Analyzer, extras: Extras) -> Self {
        let (keeps_gaps, has_morphemes) = (extras.spans, analyzer.has_morphemes());
        Self {
            keeps_gaps,
            has_morphemes,
            distinct: Distinct::default(),
            splitter: Splitter::new(analyzer),
        }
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
            write_reading(self.splitter.split(analysis), out, |text, out| escape(text, also, out));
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

/// Apertium's programs look for tags after the lemma, so those of other styles wait for it.
pub fn write_reading(
    reading: Reading<'_>,
    out: &mut Vec<u8>,
    mut write_text: impl FnMut(&[u8], &mut Vec<u8>),
) {
    let (mut lemma_end, mut has_lemma) = (out.len(), false);
    for part in reading.parts() {
        let start = out.len();
        match part {
            Part::Text(text) => {
                write_text(text, out);
                if !std::mem::replace(&mut has_lemma, true) {
                    out[lemma_end..].rotate_left(start - lemma_end);
                }
            }
            Part::Tag(tag @ [b'<', .., b'>']) => {
                out.extend_from_slice(tag);
                has_lemma = true;
            }
            Part::Tag(tag) => {
                out.push(b'<');
                escape(tag_name(tag), b"", out);
                out.push(b'>');
            }
            Part::Joint(joint) => {
                out.extend_from_slice(joint);
                (lemma_end, has_lemma) = (out.len(), false);
            }
        }
    }
}
