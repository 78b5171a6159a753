//! Cuts the input into blocks that can be annotated independently.
//!
//! A block is handed on as soon as it has a whole line, so nothing waits when the input pauses.

use oblik_runtime::Diagnostic;

use super::block::{Block, Contents, LongPiece, READ_SIZE, count_lines};
use super::decodings::Decodings;
use super::lines::{Lines, trim};
use super::source::Source;
use super::stream::Stream;
use super::stretches::{LONGEST_STRETCH, Step, walk};
use crate::event::Observer;
use crate::stream::{Cut, Cutter};
use crate::text::{Boundary, Sentences, Tokenizer};

/// A line may be this much longer than the longest token, for its other columns.
const LINE_ALLOWANCE: usize = 1 << 20;
/// A piece of a long token leaves this much for the next, so that no character is torn.
const HELD_BACK: usize = 8;

/// How far a file has been handed on.
struct OpenFile<'a> {
    source: Stream<'a>,
    offset: u64,
    line: u64,
    column: usize,
    sentences: Sentences,
    long_token: Option<LongPiece>,
    has_ended: bool,
}

/// What the sources of a run share.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub decodings: &'a Decodings,
    pub max_token_length: usize,
    /// Whether blocks hold whole stretches, to be ranked in context.
    pub keeps_stretches: bool,
    pub observer: Observer<'a>,
}

pub struct Reader<'a> {
    input: Input<'a>,
    /// The sources that are yet to be opened, last first.
    waiting: Vec<Source<'a>>,
    file: Option<OpenFile<'a>>,
    /// What was read past the end of the last block.
    rest: Vec<u8>,
    nul_ends_lines: bool,
    /// Only for running text, which may be cut within a line.
    tokenizer: Option<Tokenizer<'a>>,
    /// Only for Apertium's stream, which is cut by rules of its own.
    cutter: Option<Cutter<'a>>,
}

impl<'a> Reader<'a> {
    pub fn new(
        input: Input<'a>,
        sources: Vec<Source<'a>>,
        nul_ends_lines: bool,
        tokenizer: Option<Tokenizer<'a>>,
    ) -> Self {
        let waiting = sources.into_iter().rev().collect();
        Self {
            input,
            waiting,
            file: None,
            rest: Vec::new(),
            nul_ends_lines,
            tokenizer,
            cutter: None,
        }
    }

    pub fn of_stream(input: Input<'a>, sources: Vec<Source<'a>>, cutter: Cutter<'a>) -> Self {
        Self { cutter: Some(cutter), ..Self::new(input, sources, true, None) }
    }

    /// Fills `block`, and says whether there was one. After an error there is none.
    pub fn next(&mut self, block: &mut Block<'a>) -> Result<bool, Diagnostic> {
        self.try_next(block).inspect_err(|_| self.waiting.clear())
    }

    fn try_next(&mut self, block: &mut Block<'a>) -> Result<bool, Diagnostic> {
        block.begins_file = self.file.is_none();
        let Some(mut file) = self.file.take().map(Ok).or_else(|| self.open_next()).transpose()?
        else {
            return Ok(false);
        };
        block.file.clone_from(&file.source.name);
        block.decoding = file.source.decoding;
        (block.offset, block.first_line) = (file.offset, file.line);
        block.filled = self.rest.len();
        block.buffer.resize(block.buffer.len().max(block.filled), 0);
        block.buffer[..block.filled].copy_from_slice(&self.rest);
        if self.cutter.is_some() {
            self.fill_with_stream(&mut file, block)?;
        } else {
            self.fill(&mut file, block)?;
        }

        self.rest.clear();
        self.rest.extend_from_slice(&block.with_lookahead()[block.length..]);
        file.offset += block.decoding.length_in_file(block.bytes()) as u64;
        file.line += count_lines(block.bytes());
        block.ends_file = file.has_ended && matches!(block.contents, Contents::Whole(_));
        self.file = (!block.ends_file).then_some(file);
        Ok(true)
    }

    fn open_next(&mut self) -> Option<Result<OpenFile<'a>, Diagnostic>> {
        let (next, Input { decodings, observer, .. }) = (self.waiting.pop()?, self.input);
        Some(Stream::open(next, decodings, self.nul_ends_lines, observer).map(|source| {
            if let Some(tokenizer) = &mut self.tokenizer {
                tokenizer.set_decoding(source.decoding);
            }
            let (offset, sentences) = (source.mark_length as u64, Sentences::default());
            OpenFile {
                source,
                offset,
                line: 1,
                column: 0,
                sentences,
                long_token: None,
                has_ended: false,
            }
        }))
    }

    /// Reads until the block can be cut.
    fn fill(&mut self, file: &mut OpenFile<'a>, block: &mut Block<'a>) -> Result<(), Diagnostic> {
        let longest = self.input.max_token_length.saturating_add(LINE_ALLOWANCE);
        // Searching again only when the bytes have doubled keeps the work linear.
        let (mut searched, mut next_attempt) = (0, 0);
        loop {
            if let Some(piece) = file.long_token {
                if self.cut_long_token(piece, file, block) {
                    return Ok(());
                }
            } else if file.has_ended {
                (block.length, block.contents) = (block.filled, Contents::Whole(file.sentences));
                return Ok(());
            } else {
                let bytes = block.with_lookahead();
                let last_line =
                    self.last_line_end(&bytes[searched..]).map(|end| searched + end + 1);
                searched = bytes.len();
                if last_line.is_some() || bytes.len() >= next_attempt.min(longest) {
                    next_attempt = 2 * bytes.len();
                    let cut = match self.input.keeps_stretches {
                        true => self.cut_after_stretch(block, file.sentences),
                        false => self.cut(block, last_line, file.sentences),
                    };
                    if let Some((length, sentences)) = cut {
                        block.contents = Contents::Whole(file.sentences);
                        (block.length, file.sentences) = (length, sentences);
                        return Ok(());
                    }
                }
                if bytes.len() > longest {
                    let (start, boundary) = (file.offset, file.sentences.long_token());
                    file.long_token =
                        Some(LongPiece { is_first: true, is_last: false, start, boundary });
                    continue;
                }
            }
            self.read_more(file, block)?;
        }
    }

    fn fill_with_stream(
        &mut self,
        file: &mut OpenFile<'a>,
        block: &mut Block<'a>,
    ) -> Result<(), Diagnostic> {
        let (start, boundary) = (file.offset, Boundary::Within);
        let piece = LongPiece { is_first: false, is_last: false, start, boundary };
        (block.length, block.contents) = loop {
            match self.cutter.as_mut().and_then(|it| it.cut(block.with_lookahead(), file.has_ended))
            {
                Some(Cut::Whole(length)) => break (length, Contents::Whole(file.sentences)),
                Some(Cut::Blank(length)) => break (length, Contents::Long(piece)),
                None => self.read_more(file, block)?,
            }
        };
        block.first_column = file.column;
        file.column = block.column(block.length);
        Ok(())
    }

    fn read_more(&self, file: &mut OpenFile<'a>, block: &mut Block<'a>) -> Result<(), Diagnostic> {
        let room = block.filled..block.filled + READ_SIZE;
        block.buffer.resize(block.buffer.len().max(room.end), 0);
        let count = file.source.read(&mut block.buffer[room])?;
        if file.source.has_bare_returns && self.tokenizer.is_none() && self.cutter.is_none() {
            let fresh = block.buffer[block.filled..][..count].iter_mut();
            fresh.filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        }
        block.filled += count;
        file.has_ended = count == 0;
        Ok(())
    }

    fn last_line_end(&self, bytes: &[u8]) -> Option<usize> {
        memchr::memrchr2(b'\n', if self.nul_ends_lines { 0 } else { b'\n' }, bytes)
    }

    fn cut(
        &mut self,
        block: &Block<'a>,
        last_line: Option<usize>,
        sentences: Sentences,
    ) -> Option<(usize, Sentences)> {
        let bytes = block.with_lookahead();
        if let Some(tokenizer) = &mut self.tokenizer {
            return tokenizer.cut(bytes, last_line, sentences);
        }
        let end = last_line? - 1;
        let start = self.last_line_end(&bytes[..end]).map_or(0, |end| end + 1);
        let is_open = bytes[end] == b'\n' && !trim(block, start..end).is_empty();
        Some((end + 1, Sentences::given(is_open)))
    }

    fn cut_after_stretch(
        &mut self,
        block: &Block<'a>,
        sentences: Sentences,
    ) -> Option<(usize, Sentences)> {
        let last_line = self.last_line_end(block.with_lookahead()).map(|end| end + 1);
        let within_line =
            self.tokenizer.is_some().then(|| self.cut(block, None, sentences)).flatten();
        let cuts = [self.cut(block, last_line, sentences), within_line];
        let (latest, mut found) = (cuts.into_iter().flatten().max_by_key(|cut| cut.0)?, None);
        walk(block, latest.0, sentences, (self.tokenizer.as_mut(), self.nul_ends_lines), |step| {
            if let Step::End(end, sentences) = step {
                found = Some((end, sentences));
            }
        });
        // So much more has been read that the next line or token cannot be part of the first stretch.
        found.or((block.filled > 2 * LONGEST_STRETCH).then_some(latest))
    }

    /// Makes the block the next piece of a long token, unless that needs more bytes.
    fn cut_long_token(&self, piece: LongPiece, file: &mut OpenFile, block: &mut Block) -> bool {
        let bytes = block.with_lookahead();
        let end = match &self.tokenizer {
            Some(tokenizer) => bytes.iter().position(|&byte| tokenizer.ends_long_token(byte)),
            None => Lines::new(bytes, self.nul_ends_lines)
                .next()
                .filter(|line| line.end < bytes.len())
                .map(|line| line.end + usize::from(bytes[line.end] == b'\n')),
        };
        let end = end.or(file.has_ended.then_some(bytes.len()));
        let whole_characters = || {
            let starts = block.decoding.charsets[0].chars(bytes).map(|(start, _)| start);
            starts.take_while(|start| start + HELD_BACK < bytes.len()).last().filter(|&end| end > 0)
        };
        let Some(length) = end.or_else(whole_characters) else { return false };
        block.length = length;
        block.contents = Contents::Long(LongPiece { is_last: end.is_some(), ..piece });
        file.long_token = end.is_none().then_some(LongPiece { is_first: false, ..piece });
        true
    }
}
