//! One thread's work on a token: the cache, the lookup, the format, and what to warn of.

use std::ops::Range;

use super::batch::Batch;
use super::job::Job;
use super::order::Order;
use super::ranking::Ranking;
use crate::error::Outcome;
use crate::format::{Formatter, LongLine, Position};
use crate::input::{Block, Lines, LongPiece};
use crate::statistics::{Statistics, Summary};
use crate::text::{Boundary, Tokenizer};
use crate::token::{Ahead, Cache, Key, Lookup, Place};
use crate::warnings::{Concern, Warnings};

/// Output is written in pieces of this size, while it is still in the processor's cache.
const WRITE_SIZE: usize = 64 << 10;
/// With this much output, a thread waits for its turn to write.
const LARGEST_BATCH: usize = 8 << 20;

/// The bytes of running text whose tokens are fetched from the cache together.
const LOOK_AHEAD: usize = 640;

pub(super) struct Renderer<'r, 'a> {
    pub job: &'r Job<'a>,
    order: &'r Order<'a>,
    pub format: Box<dyn Formatter + 'a>,
    pub lookup: Lookup<'a>,
    /// Off while there is a `ranking`, as a token's output then depends on its neighbours.
    pub cache: Cache,
    pub ranking: Option<Ranking<'a>>,
    pub statistics: Option<Statistics>,
    warnings: Warnings,
    pub batch: Batch,
    pub write_at: usize,
    /// For text that has to be transcoded.
    pub utf8: String,
}

impl<'r, 'a> Renderer<'r, 'a> {
    pub fn new(job: &'r Job<'a>, order: &'r Order<'a>) -> Self {
        let ranking = Ranking::new(job);
        Self {
            job,
            order,
            format: job.setup.format.formatter(job.setup.analyzer, job.extras),
            lookup: job.lookup(),
            cache: Cache::new(if ranking.is_some() { 0 } else { job.setup.options.cache_size }),
            ranking,
            statistics: job.setup.options.statistics.then(Statistics::default),
            warnings: Warnings::default(),
            batch: Batch::default(),
            write_at: WRITE_SIZE,
            utf8: String::new(),
        }
    }

    pub fn begin_block(&mut self, block: &Block<'a>) {
        self.write_at = WRITE_SIZE;
        if self.lookup.set_decoding(block.decoding) {
            self.cache.clear();
            self.ranking.iter_mut().for_each(Ranking::forget);
        }
        self.cache.make_room();
        if self.batch.number == 0 {
            self.format.begin_output(&mut self.batch.bytes);
        }
        if block.begins_file {
            self.format.begin_file(&block.file, &mut self.batch.bytes);
        }
        if let Some(statistics) = &mut self.statistics {
            statistics.bytes += block.length as u64;
        }
        self.batch.warnings.extend(self.warnings.of_block(block));
    }

    /// Fetches what is cached for the likely tokens of running text from `start` on. Gives the
    /// place at which to do so again.
    #[inline(never)]
    pub fn look_ahead(
        &mut self,
        block: &Block<'a>,
        start: usize,
        ahead: &mut Ahead,
        tokenizer: &mut Tokenizer,
    ) -> usize {
        let bytes = block.with_lookahead();
        let window = &bytes[start..bytes.len().min(start + LOOK_AHEAD)];
        let words = Lines::also_ending_at(window, b' ')
            .filter(|word| !word.is_empty())
            .map(|word| start + word.start..start + word.end);
        ahead.fetch(&mut self.cache, bytes, |ranges| ranges.extend(words));
        tokenizer.fetch(bytes, ahead.ranges.iter().cloned());
        self.prefetch_missing(block, ahead);
        start + LOOK_AHEAD - 16
    }

    /// Lets the machine read the tokens that are not cached side by side.
    #[inline(never)]
    pub fn prefetch_missing(&mut self, block: &Block, ahead: &Ahead) {
        if self.ranking.is_some() {
            return;
        }
        let bytes = block.with_lookahead();
        let mut tokens = Vec::with_capacity(ahead.ranges.len());
        for (range, place) in ahead.ranges.iter().zip(&ahead.places) {
            if place.is_none() && range.start < range.end {
                tokens.push(&bytes[range.start..range.end]);
            }
        }
        self.lookup.prefetch(tokens);
    }

    /// Renders the token at `range` of the block, and gives where its output starts.
    #[inline(always)]
    pub fn token(&mut self, block: &Block<'a>, range: Range<usize>) -> usize {
        self.token_in(&block.with_lookahead()[range.start..], range.len(), block, range.start)
    }

    /// As [`token`](Self::token), for one that was looked for in the cache ahead of its turn.
    #[inline(always)]
    pub fn fetched_token(
        &mut self,
        block: &Block<'a>,
        range: Range<usize>,
        cached: Place,
    ) -> usize {
        let start = self.batch.bytes.len();
        if self.statistics.is_none() && self.cache.entries().append(cached, &mut self.batch.bytes) {
            return start;
        }
        self.token(block, range)
    }

    /// As [`token`](Self::token), for the first `length` bytes of `onward`. They stand for what
    /// is at `offset` in the block.
    #[inline(never)]
    pub fn token_in(
        &mut self,
        onward: &[u8],
        length: usize,
        block: &Block,
        offset: usize,
    ) -> usize {
        let start = self.batch.bytes.len();
        let key = self.cache.is_worth_asking().then(|| Key::new(onward, length)).flatten();
        let cached = if let Some(key) = &key { self.cache.get(key) } else { None };
        let summary = match cached {
            Some((rendered, summary)) => {
                self.batch.bytes.extend_from_slice(rendered);
                Summary(summary)
            }
            None => self.render(&onward[..length], key, block, offset),
        };
        if let Some(statistics) = &mut self.statistics {
            statistics.count(summary, block.decoding.to_utf8(&onward[..length], &mut self.utf8));
        }
        start
    }

    #[inline]
    fn render(&mut self, raw: &[u8], key: Option<Key>, block: &Block, offset: usize) -> Summary {
        if raw.len() > self.job.input.max_token_length {
            self.warn(Concern::LongToken, block, offset, raw);
            self.pass_through(raw, true, true, block);
            return Summary::UNKNOWN;
        }
        if self.ranking.is_some() {
            return self.render_ranked(raw, block, offset);
        }
        let (start, out) = (self.batch.bytes.len(), &mut self.batch.bytes);
        if self.statistics.is_none() && self.format.write_known(&mut self.lookup, raw, out) {
            key.inspect(|&key| self.cache.offer(key, &out[start..], Summary::UNKNOWN.0));
            return Summary::UNKNOWN;
        }
        self.render_token(raw, key, block, offset)
    }

    #[inline(never)]
    fn render_token(
        &mut self,
        raw: &[u8],
        key: Option<Key>,
        block: &Block,
        offset: usize,
    ) -> Summary {
        let (out, token) = (&mut self.batch.bytes, self.lookup.analyze(raw));
        let start = out.len();
        self.format.token(&token, out);
        let summary =
            if self.statistics.is_some() { Summary::of(&token) } else { Summary::UNKNOWN };
        match (Concern::of(&token), key) {
            (None, Some(key)) => self.cache.offer(key, &out[start..], summary.0),
            (Some(concern), _) => self.warn(concern, block, offset, raw),
            _ => {}
        }
        summary
    }

    #[inline(never)]
    fn render_ranked(&mut self, raw: &[u8], block: &Block, offset: usize) -> Summary {
        let (out, best) = (&mut self.batch.bytes, self.job.setup.best());
        let ranked = self.ranking.as_mut().and_then(|it| Some((it.choice_at(offset)?, it)));
        if let Some((output, summary)) = ranked.as_ref().and_then(|(choice, it)| it.output(*choice))
        {
            out.extend_from_slice(output);
            return summary;
        }
        let (start, index) = (out.len(), ranked.as_ref().map_or(0, |(choice, _)| choice.index));
        let token = self.lookup.analyze_led_by(raw, usize::MAX, (index, best));
        self.format.token(&token, out);
        let summary = Summary::of(&token);
        match (Concern::of(&token), ranked) {
            (None, Some((choice, ranking))) => ranking.keep_output(choice, &out[start..], summary),
            (Some(concern), _) => self.warn(concern, block, offset, raw),
            _ => {}
        }
        summary
    }

    #[cold]
    pub fn warn(&mut self, concern: Concern, block: &Block, offset: usize, raw: &[u8]) {
        self.batch.warnings.extend(self.warnings.of_token(concern, block, offset, raw));
    }

    fn pass_through(&mut self, raw: &[u8], is_first: bool, is_last: bool, block: &Block) {
        let line =
            LongLine { text: block.decoding.to_utf8(raw, &mut self.utf8), is_first, is_last };
        self.format.pass_through(&line, &mut self.batch.bytes);
    }

    /// Passes on a piece of a token that is too long to keep.
    pub fn long_piece(&mut self, block: &Block<'a>, piece: LongPiece) {
        let mut bytes = block.bytes();
        if piece.is_last {
            bytes = bytes.trim_ascii_end();
        }
        if piece.is_first && piece.boundary == Boundary::Divides {
            self.format.end_sentence(&mut self.batch.bytes);
        }
        let start = self.batch.bytes.len();
        self.pass_through(bytes, piece.is_first, piece.is_last, block);
        if piece.is_last {
            let position = Position {
                file: &block.file,
                span: piece.start..block.offset + block.decoding.length_in_file(bytes) as u64,
                starts_sentence: piece.boundary != Boundary::Within,
                ..Position::default()
            };
            self.format.place(start, &position, &mut self.batch.bytes);
            if let Some(statistics) = &mut self.statistics {
                statistics.count(Summary::UNKNOWN, b"");
            }
        }
    }

    /// Writes the output so far if there is enough of it. Call it between tokens.
    #[inline(always)]
    pub fn write_if_due(&mut self) -> Outcome {
        if self.batch.bytes.len() < self.write_at { Ok(()) } else { self.write_early() }
    }

    #[inline(never)]
    fn write_early(&mut self) -> Outcome {
        let must_write = self.batch.bytes.len() >= LARGEST_BATCH;
        self.order.write_early(&mut self.batch, must_write)?;
        self.write_at = self.batch.bytes.len() + WRITE_SIZE;
        Ok(())
    }
}
