//! The output formats. They append UTF-8 to a buffer, and do no input or output themselves.

mod apertium;
mod bits;
mod cg;
mod conllu;
mod distinct;
mod forms;
mod json;
mod lemma_and_tags;
mod numbering;
mod numbers;
mod plain;
mod readable;
mod tags;
mod tsv;
mod weighted;

pub use apertium::Apertium;
pub use bits::Bits;
pub use cg::Cg;
pub use conllu::{Conllu, complete_row};
use distinct::Distinct;
pub use forms::{FormWriter, FormsFormat};
pub use json::{Json, write_list as write_json_list, write_string as write_json_string};
pub use lemma_and_tags::write_lemma;
use lemma_and_tags::{Part, for_each_part};
pub use numbering::Numbering;
pub use plain::{Hfst, Plain, Sfst, Xerox};
pub use readable::Readable;
pub use tags::TagMapper;
pub use tsv::Tsv;
pub use weighted::write_weighted;

use std::ops::Range;

use oblik_runtime::Analyzer;

use crate::token::Token;

/// What an output holds beside tokens and their analyses.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    /// Each token's bytes in its file, as the input is running text.
    pub spans: bool,
    /// The name of each token's file.
    pub files: bool,
    /// What lies between tokens.
    pub gaps: bool,
}

/// What differs between the occurrences of a token.
#[derive(Clone, Default)]
pub struct Position<'a> {
    pub file: &'a str,
    pub span: Range<u64>,
    pub starts_sentence: bool,
    /// Whether the next token follows with no gap.
    pub is_joined: bool,
    /// The other columns of a vertical file, each after a tab.
    pub columns: &'a [u8],
}

/// A line that is too long to look up, or a piece of one.
pub struct LongLine<'a> {
    pub text: &'a [u8],
    pub is_first: bool,
    pub is_last: bool,
}

impl LongLine<'_> {
    /// Writes the text as `escape` does, with what stands before and after the whole line.
    pub fn write(
        &self,
        [before, after]: [&str; 2],
        escape: fn(&[u8], &mut Vec<u8>),
        out: &mut Vec<u8>,
    ) {
        out.extend_from_slice(if self.is_first { before.as_bytes() } else { b"" });
        escape(self.text, out);
        out.extend_from_slice(if self.is_last { after.as_bytes() } else { b"" });
    }
}

/// One thread's writer of a format. All text that it is given is valid UTF-8.
pub trait Format<'a> {
    /// What stands before and after the text of a token that is too long to analyse.
    const AROUND_LONG_TOKEN: [&'static str; 2];
    /// Whether it keeps a treebank's other lines and columns, and needs whole sentences.
    const IS_CONLLU: bool = false;

    fn new(analyzer: &'a Analyzer, extras: Extras) -> Self;

    /// Writes what depends on the token alone, and so may be cached.
    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>);

    /// Completes the token that was written from `start` on.
    #[inline]
    fn place(&mut self, _start: usize, _position: &Position<'_>, _out: &mut Vec<u8>) {}

    /// Writes a piece of a token that is too long to analyse.
    fn escape(text: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(text);
    }

    /// Writes the white space between tokens of running text.
    #[inline]
    fn gap(&mut self, _text: &[u8], _position: &Position<'_>, _out: &mut Vec<u8>) {}

    fn end_sentence(&mut self, _out: &mut Vec<u8>) {}

    /// Answers a NUL in the input.
    fn flush(&mut self, out: &mut Vec<u8>) {
        out.push(0);
    }

    /// Writes a structure line of a vertical file.
    fn markup(&mut self, line: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(line);
        out.push(b'\n');
    }

    /// Writes what the whole output begins with.
    fn begin_output(&mut self, _out: &mut Vec<u8>) {}

    fn begin_file(&mut self, _name: &str, _out: &mut Vec<u8>) {}
}

/// Appends `text`, with each byte that has a replacement replaced.
#[inline]
fn replace_bytes(text: &[u8], out: &mut Vec<u8>, replacement: impl Fn(u8) -> Option<&'static str>) {
    let mut start = 0;
    for (index, &byte) in text.iter().enumerate() {
        if let Some(replacement) = replacement(byte) {
            out.extend_from_slice(&text[start..index]);
            out.extend_from_slice(replacement.as_bytes());
            start = index + 1;
        }
    }
    out.extend_from_slice(&text[start..]);
}
