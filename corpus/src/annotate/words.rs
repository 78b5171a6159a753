//! A token a line, in batches whose cache misses overlap.

use std::ops::Range;

use super::renderer::Renderer;
use super::spans::Spans;
use crate::error::Outcome;
use crate::input::{Block, Lines, may_need_trimming, trim};
use crate::token::{Ahead, Entries, Lookup};

impl<'a> Renderer<'_, 'a> {
    /// Says whether a sentence is left open.
    #[inline(never)]
    pub fn words(&mut self, block: &Block<'a>, mut is_open: bool) -> Outcome<bool> {
        let (mut lines, needs_trimming) =
            (Lines::new(block.bytes(), false), may_need_trimming(block));
        let (mut ahead, mut spans) = (Ahead::default(), Spans::new(block));
        while !lines.is_done() {
            ahead.fetch(&mut self.cache, block.with_lookahead(), |ranges| {
                lines.take_into(ranges, Ahead::MOST);
                if needs_trimming {
                    let longest = self.job.input.max_token_length;
                    for line in ranges {
                        *line = word_on(block, line.clone(), &mut self.lookup, longest);
                    }
                }
            });
            self.prefetch_missing(block, &ahead);
            let mut index = 0;
            while let Some((line, place)) = ahead.ranges.get(index).zip(ahead.places.get(index)) {
                let was_open = std::mem::replace(&mut is_open, !line.is_empty());
                if !is_open {
                    if was_open {
                        self.format.end_sentence(&mut self.batch.bytes);
                    }
                    index += 1;
                } else if place.is_none() || self.statistics.is_some() {
                    let start = self.token(block, line.clone());
                    self.format.place(start, &spans.position(line.clone()), &mut self.batch.bytes);
                    index += 1;
                } else {
                    let (entries, out) = (self.cache.entries(), &mut self.batch.bytes);
                    let (format, full) = (&mut *self.format, self.write_at);
                    index += match format.has_places() {
                        true => {
                            copy_cached(&ahead, index, entries, out, full, |start, line, out| {
                                format.place(start, &spans.position(line), out);
                            })
                        }
                        false => copy_cached(&ahead, index, entries, out, full, |_, _, _| {}),
                    };
                }
                self.write_if_due()?;
            }
        }
        Ok(is_open)
    }
}

/// The line without what surrounds it, unless the grammar spells a word with just that.
#[inline(always)]
fn word_on(block: &Block, line: Range<usize>, lookup: &mut Lookup, longest: usize) -> Range<usize> {
    let (bytes, bare) = (block.with_lookahead(), trim(block, line.clone()));
    if bare == line || bare.is_empty() {
        return bare;
    }
    let whole = line.start..line.end - usize::from(bytes[line.end - 1] == b'\r');
    let mut is_word = |raw: &[u8]| !lookup.analyze_within(raw, longest).analyses.is_empty();
    if whole == bare || !is_word(&bytes[whole.clone()]) {
        return bare;
    }
    // A grammar that takes any character there says nothing about these.
    let padding = |is_padded: bool| &b"\x01"[..usize::from(is_padded)];
    let [before, after] = [whole.start < bare.start, bare.end < whole.end].map(padding);
    if is_word(&[before, &bytes[bare.clone()], after].concat()) { bare } else { whole }
}

/// Writes tokens from the `first` on, until one is not cached or `out` is `full`, and counts them.
#[inline(never)]
fn copy_cached(
    ahead: &Ahead,
    first: usize,
    entries: Entries<'_>,
    out: &mut Vec<u8>,
    full: usize,
    mut complete: impl FnMut(usize, Range<usize>, &mut Vec<u8>),
) -> usize {
    let mut count = 0;
    for (line, &place) in ahead.ranges[first..].iter().zip(&ahead.places[first..]) {
        ahead.prefetch_after(first + count, entries);
        let start = out.len();
        if !entries.append(place, out) {
            break;
        }
        complete(start, line.clone(), out);
        count += 1;
        if out.len() >= full {
            break;
        }
    }
    count
}
