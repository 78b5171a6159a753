//! A binary stream of offsets and raw feature vectors, laid out in docs/output-formats.md.

use oblik_runtime::Analyzer;

use super::formatter::{Formatter, Position};
use super::numbers::write_leb128;
use crate::token::Token;

const MAGIC: &[u8] = b"OBLB";
const VERSION: u8 = 1;

/// The first byte of each kind of record. A flush is the NUL that all formats write.
const FILE: u8 = 1;
const TOKEN: u8 = 2;
const SENTENCE_END: u8 = 3;

pub struct Bits<'a> {
    analyzer: &'a Analyzer,
}

impl<'a> Bits<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        Self { analyzer }
    }
}

impl Formatter for Bits<'_> {
    /// A token record with no analyses.
    fn around_long_token(&self) -> [&'static str; 2] {
        ["", "\x02\0"]
    }

    fn long_text(&self, _: &[u8], _: &mut Vec<u8>) {}

    fn begin_output(&mut self, out: &mut Vec<u8>) {
        out.extend_from_slice(MAGIC);
        out.push(VERSION);
        let width = self.analyzer.concepts().next().map_or(1, |concept| concept.mask().len());
        write_leb128(width as u64, out);
        write_leb128(self.analyzer.concepts().count() as u64, out);
        for concept in self.analyzer.concepts() {
            write_string(concept.name(), out);
            write_vector(concept.mask().iter().copied(), out);
        }
    }

    fn begin_file(&mut self, name: &str, out: &mut Vec<u8>) {
        out.push(FILE);
        write_string(name, out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.push(TOKEN);
        write_leb128(token.analyses.len() as u64, out);
        for analysis in token.analyses.iter() {
            out.push(analysis.is_guess().into());
            out.extend_from_slice(&(analysis.weight() as f32).to_le_bytes());
            write_vector(analysis.features().words(), out);
            write_leb128(analysis.morphemes().count() as u64, out);
            for morpheme in analysis.morphemes() {
                write_leb128(token.locate(analysis, morpheme).0.end as u64, out);
                write_vector(morpheme.features().words(), out);
            }
        }
    }

    fn place(&mut self, _: usize, position: &Position<'_>, out: &mut Vec<u8>) {
        write_leb128(position.span.start, out);
        write_leb128(position.span.end - position.span.start, out);
    }

    fn markup(&mut self, _: &[u8], _: &mut Vec<u8>) {}

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.push(SENTENCE_END);
    }
}

fn write_string(text: &str, out: &mut Vec<u8>) {
    write_leb128(text.len() as u64, out);
    out.extend_from_slice(text.as_bytes());
}

fn write_vector(words: impl Iterator<Item = u64>, out: &mut Vec<u8>) {
    words.for_each(|word| out.extend_from_slice(&word.to_le_bytes()));
}
