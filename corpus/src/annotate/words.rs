//! A token a line, in batches whose cache misses overlap.

use std::ops::Range;

use super::renderer::Renderer;
use super::spans::Spans;
use crate::error::Outcome;
use crate::input::{Block, Lines, may_need_trimming, trim};
use crate::token::{Ahead, Entries, Lookup, Place};

/// How many tokens before its turn a cached one's bytes are asked for.
const COPIES_AHEAD: usize = 12;

impl<'a> Renderer<'_, 'a> {
    /// Says whether a sentence is left open.
    #[inline(never)]
    pub fn words(&mut self, block: &Block<'a>, mut is_open: bool) -> Outcome<bool> {
        let (mut lines, needs_trimming) =
            (Lines::new(block.bytes(), false), may_need_trimming(block));
        let (mut ahead, mut spans) = (Ahead::default(), Spans::new(block));
        let (has_places, may_copy) = (self.format.has_places(), self.statistics.is_none());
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
            while let Some(line) = ahead.ranges.get(ahead.next).cloned() {
                let (was_open, place) = (is_open, ahead.places[ahead.next]);
                (is_open, ahead.next) = (!line.is_empty(), ahead.next + 1);
                if !is_open {
                    if was_open {
                        self.format.end_sentence(&mut self.batch.bytes);
                    }
                } else if has_places {
                    ahead.prefetch_soon(&self.cache);
                    let start = self.fetched_token(block, line.clone(), place);
                    self.format.place(start, &spans.position(line), &mut self.batch.bytes);
                } else if may_copy && !place.is_none() {
                    let (places, out) = (&ahead.places[ahead.next - 1..], &mut self.batch.bytes);
                    ahead.next += copy_cached(places, self.cache.entries(), out, self.write_at) - 1;
                } else {
                    self.token(block, line);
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

/// Writes tokens until one is not cached or `out` is `full`, and counts them.
#[inline(never)]
fn copy_cached(places: &[Place], entries: Entries<'_>, out: &mut Vec<u8>, full: usize) -> usize {
    for (index, &place) in places.iter().enumerate() {
        if let Some(&later) = places.get(index + COPIES_AHEAD) {
            entries.prefetch_short(later);
        }
        if !entries.append(place, out) {
            return index;
        } else if out.len() >= full {
            return index + 1;
        }
    }
    places.len()
}
