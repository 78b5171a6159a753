//! Analyses Apertium's stream, as `lt-proc` does.

use oblik_runtime::SectionKind;

use super::renderer::Renderer;
use crate::error::{Error, Outcome};
use crate::format::{Format, Position, Unit};
use crate::input::{Block, Contents};
use crate::setup::Setup;
use crate::statistics::Summary;
use crate::stream::{Found, Matcher, Recasing, Text, escape};
use crate::token::{Cache, Key, LONGEST_KEY};
use crate::warnings::Concern;

/// In the cache of stretches: an entry of the lexicon may go on past this one's end.
const GOES_ON: u16 = 1;

/// What a thread needs for the stream, beside its renderer.
pub(super) struct Units<'a> {
    matcher: Matcher<'a>,
    unit: Unit<'a>,
    text: Text,
    /// The output for frequent stretches of text up to a space, which spares finding their words.
    stretches: Cache,
    /// How many of the text's superblanks have been written.
    blanks_written: usize,
}

impl<'a> Units<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Self {
        let is_cached = !setup.options.statistics && setup.format == Format::Apertium;
        Self {
            matcher: setup.matcher(),
            unit: Unit::new(setup.analyzer, setup.options.settings),
            text: Text::default(),
            stretches: Cache::new(if is_cached { setup.options.cache_size } else { 0 }),
            blanks_written: 0,
        }
    }

    /// Writes the superblanks before `end` that have not been, and says whether there were any.
    #[inline(always)]
    fn write_blanks(&mut self, end: usize, stream: &[u8], out: &mut Vec<u8>) -> bool {
        let earlier = self.blanks_written;
        while let Some((_, blank)) =
            self.text.blanks.get(self.blanks_written).filter(|it| it.0 < end)
        {
            out.extend_from_slice(&stream[blank.clone()]);
            self.blanks_written += 1;
        }
        self.blanks_written > earlier
    }
}

impl<'a> Renderer<'_, 'a> {
    #[inline(never)]
    pub fn stream(&mut self, block: &Block<'a>, units: &mut Units<'a>) -> Outcome {
        self.begin_block(block);
        let writes_stream = self.job.setup.format == Format::Apertium;
        if let Contents::Long(_) = block.contents {
            self.batch.bytes.extend_from_slice(if writes_stream { block.bytes() } else { b"" });
            return Ok(());
        }
        units.text.read(block.bytes());
        units.text.bytes.truncate(units.text.fault.map_or(usize::MAX, |(_, length)| length));
        units.stretches.make_room();
        units.blanks_written = 0;
        let mut start = 0;
        while start < units.text.bytes.len() {
            start = match writes_stream {
                true => self.stretch(block, units, start),
                false => self.bare_token(block, units, start),
            };
            self.write_if_due()?;
        }
        if block.ends_file && self.job.is_conllu {
            self.format.end_sentence(&mut self.batch.bytes);
        }
        units.text.fault.map_or(Ok(()), |(fault, _)| Err(Error::Input(block.malformed(fault))))
    }

    /// Writes the text from `start` to the next space, and gives how far it got.
    #[inline(always)]
    fn stretch(&mut self, block: &Block<'a>, units: &mut Units<'a>, start: usize) -> usize {
        let onward = &units.text.bytes[start..];
        let length = onward.iter().take(LONGEST_KEY).position(|&byte| byte <= b' ');
        let Some(length) = length else { return self.piece(block, units, start).0 };
        let (gap, end) = (onward[length], start + length);
        let mut key = Key::new(onward, length + 1).filter(|_| units.stretches.is_worth_asking());
        match key.as_ref().and_then(|key| units.stretches.get(key)) {
            Some((_, GOES_ON)) => key = None,
            Some((output, _)) => {
                self.batch.bytes.extend_from_slice(output);
                if !units.write_blanks(end + 1, block.bytes(), &mut self.batch.bytes) {
                    self.batch.bytes.push(gap);
                }
                return end + 1;
            }
            None => {}
        }
        let (first, mut at, mut goes_on) = (self.batch.bytes.len(), start, false);
        let mut output = first..first;
        while at <= end {
            output.end = self.batch.bytes.len();
            let (next, is_truncated) = self.piece(block, units, at);
            goes_on |= is_truncated || at + units.matcher.reach > end || (at < end && next > end);
            at = next;
        }
        if let Some(key) = key {
            let output = if goes_on { &[] } else { &self.batch.bytes[output] };
            units.stretches.offer(key, output, goes_on.into());
        }
        at
    }

    /// Writes the unit or the blank at `start`. Gives its end, and whether analyses were cut off.
    #[inline(never)]
    fn piece(&mut self, block: &Block<'a>, units: &mut Units<'a>, start: usize) -> (usize, bool) {
        let onward = &units.text.bytes[start..];
        let length = match units.matcher.find(onward) {
            Found::Unit(length) => length,
            Found::Blank(length) => {
                if !units.write_blanks(start + 1, block.bytes(), &mut self.batch.bytes) {
                    escape(&units.text.bytes[start..start + length], b"", &mut self.batch.bytes);
                }
                return (start + length, false);
            }
        };
        let (word, first) = (&onward[..length], self.batch.bytes.len());
        let key = Key::new(onward, length).filter(|_| self.cache.is_worth_asking());
        let mut is_truncated = false;
        let summary = match key.as_ref().and_then(|key| self.cache.get(key)) {
            Some((output, summary)) => {
                self.batch.bytes.extend_from_slice(output);
                Summary(summary)
            }
            None => {
                let summary = self.unit(word, &mut units.matcher, &mut units.unit);
                is_truncated = units.unit.is_truncated;
                if is_truncated {
                    self.warn(Concern::Truncated, block, units.text.in_stream(start), word);
                } else if let Some(key) = key {
                    self.cache.offer(key, &self.batch.bytes[first..], summary.0);
                }
                summary
            }
        };
        if let Some(statistics) = &mut self.statistics {
            statistics.count(summary, word);
        }
        // The superblanks within a multiword come after it.
        units.write_blanks(start + length, block.bytes(), &mut self.batch.bytes);
        (start + length, is_truncated)
    }

    fn unit(&mut self, word: &[u8], matcher: &mut Matcher<'a>, unit: &mut Unit<'a>) -> Summary {
        let recasing = match self.job.setup.options.dictionary_case {
            true => Recasing::default(),
            false => Recasing::of_surface(std::str::from_utf8(word).unwrap_or_default()),
        };
        unit.clear();
        let kind = matcher.for_each_spelling(word, |worker, spelling, is_lowered| {
            let recasing = if is_lowered { recasing } else { Recasing::default() };
            unit.add_analyses(worker.analyze_spellings(&[spelling]), recasing);
        });
        if unit.is_empty() && self.job.setup.analyzer.has_morphemes() {
            let token = self.lookup.analyze_within(word, self.job.input.max_token_length);
            unit.add_analyses(token.analyses, recasing);
        }
        let out = &mut self.batch.bytes;
        out.extend((kind == SectionKind::Preblank).then_some(b' '));
        let count = unit.write(word, out);
        out.extend((kind == SectionKind::Postblank).then_some(b' '));
        Summary::new(count, unit.is_known)
    }

    /// For the other formats, which have no place for blanks.
    fn bare_token(&mut self, block: &Block<'a>, units: &mut Units<'a>, start: usize) -> usize {
        let onward = &units.text.bytes[start..];
        match units.matcher.find(onward) {
            Found::Blank(length) => {
                if onward[0] == 0 {
                    self.format.flush(&mut self.batch.bytes);
                }
                start + length
            }
            Found::Unit(length) => {
                let offset = units.text.in_stream(start);
                let first = self.token_in(onward, length, block, offset);
                let in_file = |offset| block.offset + offset as u64;
                let span = in_file(offset)..in_file(units.text.in_stream(start + length));
                let position = Position { file: &block.file, span, ..Position::default() };
                self.format.place(first, &position, &mut self.batch.bytes);
                start + length
            }
        }
    }
}
