//! The forward pass: reads a token and leaves a [`Lattice`] for the assembler.
//!
//! | machine | a token `alone` | a `batch` of tokens |
//! | --- | --- | --- |
//! | deterministic | `deterministic` | `lanes` |
//! | past the budget | `sets` | `front` |

mod alone;
mod batch;
mod deterministic;
mod flags;
mod front;
mod lanes;
mod sets;
mod tables;

pub use tables::Code;
pub(crate) use tables::Tables;

use crate::lattice::{Lattice, Trail};

/// The buffers of a forward pass. The large ones are made on first use.
#[derive(Default)]
pub(crate) struct Scanner {
    trail: Option<Box<Trail>>,
    alone: alone::Alone,
    batch: batch::Batch,
    lanes: Option<Box<lanes::Lanes>>,
    front: Option<Box<front::Front>>,
}

impl Scanner {
    /// Reads tokens ahead of their calls to [`scan`](Self::scan), where that pays.
    pub fn scan_ahead(&mut self, tables: &Tables<'_>, start: u32, tokens: &[&[u8]]) {
        if tables.code.is_some() || !tables.flags.is_empty() {
            return;
        }
        let trail = self.trail.get_or_insert_with(bytemuck::zeroed_box);
        if !self.batch.fill(start, tokens, trail) {
            return;
        }
        if tables.is_deterministic() {
            let lanes = self.lanes.get_or_insert_with(|| lanes::Lanes::new(tables));
            lanes.scan(tables, &self.batch, trail);
        } else {
            self.front.get_or_insert_with(|| front::Front::new(tables)).begin_batch();
        }
    }

    /// Gives `None` if the token has too many bytes, or flag diacritics give it too many
    /// hypotheses. A token that is no word has a lattice with no endings.
    #[inline(always)]
    pub fn scan<'a>(
        &'a mut self,
        tables: &Tables<'a>,
        start: u32,
        token: &'a [u8],
    ) -> Option<Lattice<'a>> {
        let (batch, emissions) = (&mut self.batch, tables.emissions);
        let trail = &mut **self.trail.get_or_insert_with(bytemuck::zeroed_box);
        if let Some((index, position)) = batch.take(start, token, trail) {
            let lattice = |trail, emitted, (links, endings)| {
                let trail = Some((trail, position));
                Some(Lattice { token, emitted, trail, links, endings, emissions })
            };
            let Some(front) = &mut self.front else {
                let endings = lanes::endings(tables, batch, trail, index);
                return lattice(trail, &trail.emitted[position..], (tables.links, endings));
            };
            if let Some(found) = front.lattice_of(tables, batch, trail, index) {
                return lattice(trail, &[], found);
            }
        }
        self.alone.scan(tables, start, token, trail)
    }

    /// Adds the length of each accepted prefix of `text` to `accepted`, and gives the length of
    /// the longest prefix that some word begins with.
    pub fn prefixes(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        text: &[u8],
        accepted: &mut Vec<usize>,
    ) -> usize {
        self.alone.prefixes(tables, start, text, accepted)
    }
}
