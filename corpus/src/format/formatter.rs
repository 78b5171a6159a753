//! What each format can be asked to write.

use std::ops::Range;

use crate::token::{Lookup, Token};

/// What an output holds beside tokens and their analyses.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    /// Each token's bytes in its file, as the input is running text.
    pub spans: bool,
    /// The name of each token's file.
    pub files: bool,
    /// What lies between tokens.
    pub gaps: bool,
    /// The other columns of a vertical file.
    pub columns: bool,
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
        escape: impl Fn(&[u8], &mut Vec<u8>),
        out: &mut Vec<u8>,
    ) {
        out.extend_from_slice(if self.is_first { before.as_bytes() } else { b"" });
        escape(self.text, out);
        out.extend_from_slice(if self.is_last { after.as_bytes() } else { b"" });
    }
}

/// One thread's writer of a format. All text that it is given is valid UTF-8.
///
/// It is called through a pointer: a copy of the annotating code for each format would take most
/// of this crate's time to compile, and gains nothing that can be measured.
pub trait Formatter {
    /// What stands before and after the text of a token that is too long to analyse.
    fn around_long_token(&self) -> [&'static str; 2] {
        ["", ""]
    }

    /// Whether [`place`](Self::place) does anything. Cached tokens are copied faster without it.
    fn has_places(&self) -> bool {
        true
    }

    /// Writes what depends on the token alone, and so may be cached.
    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>);

    /// Does the same for a token that needs no [`Token`], and says whether it is one.
    fn write_known(&mut self, _lookup: &mut Lookup<'_>, _raw: &[u8], _out: &mut Vec<u8>) -> bool {
        false
    }

    /// Completes the token that was written from `start` on.
    fn place(&mut self, _start: usize, _position: &Position<'_>, _out: &mut Vec<u8>) {}

    /// Writes a piece of a token that is too long to analyse.
    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(text);
    }

    /// Writes a token that is too long to analyse, or a piece of one.
    fn pass_through(&self, line: &LongLine<'_>, out: &mut Vec<u8>) {
        line.write(self.around_long_token(), |text, out| self.long_text(text, out), out);
    }

    /// Writes the white space between tokens of running text.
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
