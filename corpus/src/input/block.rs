//! A stretch of one file that can be annotated on its own.

use oblik_runtime::Diagnostic;

use crate::stream::Fault;
use crate::text::{Boundary, Sentences};
use crate::token::Decoding;

/// Small enough for a block's output to stay in the processor's cache.
pub(super) const READ_SIZE: usize = 32 << 10;

/// A piece of a token that is too long to keep in memory.
#[derive(Clone, Copy)]
pub struct LongPiece {
    pub is_first: bool,
    pub is_last: bool,
    /// Where the token starts in its file.
    pub start: u64,
    pub boundary: Boundary,
}

#[derive(Clone, Copy)]
pub enum Contents {
    /// Whole lines or tokens, and the state of the sentence before them.
    Whole(Sentences),
    Long(LongPiece),
}

pub struct Block<'a> {
    pub(super) buffer: Vec<u8>,
    pub(super) filled: usize,
    pub length: usize,
    pub contents: Contents,
    pub file: String,
    pub decoding: &'a Decoding,
    /// Where it starts in its file, after decompression.
    pub offset: u64,
    pub(super) first_line: u64,
    /// The characters of its first line that came before it. Only Apertium's stream counts them.
    pub(super) first_column: usize,
    pub begins_file: bool,
    pub ends_file: bool,
}

impl<'a> Block<'a> {
    pub fn new(decoding: &'a Decoding) -> Self {
        Self {
            buffer: Vec::new(),
            filled: 0,
            length: 0,
            contents: Contents::Whole(Sentences::default()),
            file: String::new(),
            decoding,
            offset: 0,
            first_line: 1,
            first_column: 0,
            begins_file: false,
            ends_file: false,
        }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    /// Its bytes, and those after them that have been read.
    #[inline]
    pub fn with_lookahead(&self) -> &[u8] {
        &self.buffer[..self.filled]
    }

    /// Whether so much input came at once that more threads would help.
    pub fn is_large(&self) -> bool {
        self.length >= READ_SIZE / 4
    }

    /// The error for a fault in Apertium's stream.
    pub(crate) fn malformed(&self, fault: Fault) -> Diagnostic {
        let column = self.column(fault.offset()) + 1;
        fault.diagnostic(self.bytes(), &format!("{}:{column}", self.place(fault.offset())))
    }

    /// How many characters of its line come before a byte.
    pub(super) fn column(&self, offset: usize) -> usize {
        let line_end = memchr::memrchr(b'\n', &self.buffer[..offset]);
        let line = &self.buffer[line_end.map_or(0, |end| end + 1)..offset];
        let count = line.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        count + if line_end.is_some() { 0 } else { self.first_column }
    }

    /// The file and line of a byte, for a message.
    pub fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.file, self.first_line + count_lines(&self.buffer[..offset]))
    }
}

pub(super) fn count_lines(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}
