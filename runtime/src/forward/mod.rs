//! The forward pass: reads a token and leaves a [`Lattice`] for the assembler.
//!
//! A token is read `alone`, or in a `batch`. A stored deterministic machine does that in
//! `deterministic` and `lanes`, or in generated `code`; any other is `lazy`.

mod alone;
mod batch;
mod careful;
pub mod code;
mod deterministic;
mod lanes;
mod lazy;
mod tables;

pub(crate) use code::Code;
pub(crate) use tables::Tables;

use crate::lattice::{Lattice, Lattices, Trail};
use alone::Reader;
use careful::Care;
use lazy::Lazy;

/// The buffers of a forward pass. The large ones are made on first use.
#[derive(Default)]
pub(crate) struct Scanner {
    trail: Option<Box<Trail>>,
    alone: alone::Alone,
    batch: batch::Batch,
    lanes: Option<Box<lanes::Lanes>>,
    lazy: Option<Box<Lazy>>,
    care: Care,
}

/// The lazy machine, which starts again if it is full. A batch's trail then means nothing.
fn with_room<'a>(
    tables: &Tables<'_>,
    lazy: &'a mut Option<Box<Lazy>>,
    batch: &mut batch::Batch,
) -> &'a mut Lazy {
    if lazy.take_if(|lazy| lazy.is_full(tables)).is_some() {
        batch.tokens.clear();
    }
    lazy.get_or_insert_with(|| Lazy::new(tables))
}

impl Scanner {
    /// Reads tokens ahead of their calls to [`take`](Self::take), where that pays.
    pub fn scan_ahead(&mut self, tables: &Tables<'_>, start: u32, tokens: &[&[u8]]) {
        let Self { batch, care, .. } = self;
        let trail = self.trail.get_or_insert_with(bytemuck::zeroed_box);
        if let Some(code) = &tables.code {
            batch.fill(start, tokens, trail);
            return code.scan_batch(batch, trail, &mut self.alone.code);
        }
        let lanes = self.lanes.get_or_insert_with(|| lanes::Lanes::new(tables));
        if tables.is_deterministic() {
            if care.is_needed(tables, tokens.len()) == Some(false)
                && batch.fill(start, tokens, trail)
            {
                lanes.scan(tables, start, batch, trail);
            }
            return;
        }
        let lazy = with_room(tables, &mut self.lazy, batch);
        if let Some((cursor, opening)) = lazy.begin(tables, start)
            && batch.fill(start, tokens, trail)
        {
            batch.opening = opening;
            lanes.scan(&lazy.as_tables(tables), cursor.base, batch, trail);
            lazy.complete(tables, cursor, &batch.tokens, trail);
        }
    }

    /// The batch and the token's index in it, if it was read ahead.
    #[inline(always)]
    pub fn take<'a>(
        &'a mut self,
        tables: &Tables<'a>,
        start: u32,
        token: &[u8],
    ) -> Option<(Lattices<'a>, usize)> {
        let trail = self.trail.as_deref()?;
        let index = self.batch.take(start, token, trail)?;
        let batch::Batch { ref tokens, opening, .. } = self.batch;
        let (links, emissions) = match &self.lazy {
            // A token that still lacks a transition has emitted nothing at its end.
            Some(lazy) => (trail.after(&tokens[index]) != 0).then(|| lazy.output())?,
            None => (tables.links, tables.emissions),
        };
        Some((Lattices { trail, tokens, opening, links, emissions }, index))
    }

    /// Gives `None` if the token has too many bytes or hypotheses, or the file is damaged. A token
    /// that is no word has a lattice with no endings.
    #[inline(always)]
    pub fn scan<'a>(
        &'a mut self,
        tables: &Tables<'a>,
        start: u32,
        token: &'a [u8],
    ) -> Option<Lattice<'a>> {
        let batch = &mut self.batch;
        let trail = &mut **self.trail.get_or_insert_with(bytemuck::zeroed_box);
        let reader = if !tables.is_deterministic() {
            Reader::Lazy(with_room(tables, &mut self.lazy, batch))
        } else if self.care.is_needed(tables, 1)? {
            Reader::Careful
        } else {
            Reader::Stored
        };
        self.alone.scan(tables, reader, start, token, trail)
    }

    /// Adds the length of each accepted prefix of `text` to `accepted`, and gives the length of
    /// the longest prefix that some word begins with.
    pub fn prefixes(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        text: &[u8],
        accepted: &mut Vec<usize>,
    ) -> Option<usize> {
        if !tables.is_deterministic() {
            let lazy = with_room(tables, &mut self.lazy, &mut self.batch);
            return lazy.prefixes(tables, start, text, accepted);
        } else if self.care.is_needed(tables, 1)? {
            careful::check_cells(tables, start, text)?;
        }
        Some(match &tables.code {
            Some(code) => code.prefixes(start, text, accepted),
            None => tables.prefixes(start, text, accepted),
        })
    }
}
