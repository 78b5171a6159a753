//! The forward pass: reads a token and leaves a [`Lattice`] for the assembler.
//!
//! | machine | one token | a batch of tokens |
//! | --- | --- | --- |
//! | deterministic | `deterministic` | `lanes` |
//! | past the budget | `sets` | `front` |

mod batch;
mod deterministic;
mod flags;
mod front;
mod lanes;
mod sets;
mod tables;

use deterministic::Transitions;
pub use tables::Code;
pub(crate) use tables::Tables;

use crate::lattice::{Lattice, MARGIN, POSITIONS, Trail};

/// A token that is read alone lies in the trail from here on, after any batch.
const LONE_START: usize = batch::BATCH_END + MARGIN;

/// The buffers of a forward pass.
#[derive(Default)]
pub(crate) struct Scanner {
    trail: Option<Box<Trail>>,
    /// In place of the trail's `emitted` and `marks`, for a long token.
    long: (Vec<u32>, Vec<u8>),
    sets: sets::SetStepper,
    batch: batch::Batch,
    columns: Option<Box<lanes::Columns>>,
    front: Option<Box<front::Front>>,
}

impl Scanner {
    /// Reads tokens ahead of their calls to [`scan`](Self::scan), where that pays.
    pub fn scan_ahead(&mut self, tables: &Tables<'_>, start: u32, tokens: &[&[u8]]) {
        if tables.code.is_some() || !tables.flags.is_empty() && !tables.is_deterministic() {
            return;
        }
        let trail = self.trail.get_or_insert_with(bytemuck::zeroed_box);
        if !self.batch.fill(start, tokens, trail) {
            return;
        }
        if tables.is_deterministic() {
            self.columns.get_or_insert_with(|| lanes::Columns::of(tables)).scan(
                tables,
                &self.batch,
                trail,
            );
        } else {
            self.front.get_or_insert_default().begin_batch();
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
        let Self { trail, long, sets, batch, front, .. } = self;
        let (trail, emissions) =
            (&mut **trail.get_or_insert_with(bytemuck::zeroed_box), tables.emissions);
        if let Some((index, position)) = batch.take(start, token, trail) {
            let lattice = |trail, emitted, (links, endings)| {
                Some(Lattice {
                    token,
                    emitted,
                    trail: Some((trail, position)),
                    links,
                    endings,
                    emissions,
                })
            };
            let Some(front) = front else {
                let endings = lanes::endings(tables, batch, trail, index);
                return lattice(trail, &trail.emitted[position..], (tables.links, endings));
            };
            if let Some(found) = front.lattice_of(tables, batch, trail, index) {
                return lattice(trail, &[], found);
            }
        }
        scan_alone(tables, start, token, trail, long, sets)
    }

    /// As [`scan`](Self::scan), whatever was read ahead.
    pub fn scan_alone<'a>(
        &'a mut self,
        tables: &Tables<'a>,
        start: u32,
        token: &'a [u8],
    ) -> Option<Lattice<'a>> {
        let trail = self.trail.get_or_insert_with(bytemuck::zeroed_box);
        scan_alone(tables, start, token, trail, &mut self.long, &mut self.sets)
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
        match &tables.code {
            Some(code) => code.prefixes(start, text, accepted),
            None if tables.is_deterministic() => tables.prefixes(start, text, accepted),
            None => self.sets.prefixes(tables, start, text, accepted),
        }
    }
}

#[inline(never)]
fn scan_alone<'a>(
    tables: &Tables<'a>,
    start: u32,
    token: &'a [u8],
    trail: &'a mut Trail,
    long: &'a mut (Vec<u32>, Vec<u8>),
    sets: &'a mut sets::SetStepper,
) -> Option<Lattice<'a>> {
    let is_short = LONE_START + token.len() < POSITIONS;
    if is_short {
        trail.bytes[MARGIN + LONE_START..][..token.len()].copy_from_slice(token);
    } else if token.len() > i32::MAX as usize {
        return None;
    }
    let (links, endings) = if tables.is_deterministic() {
        let (emitted, marks) = if is_short {
            (&mut trail.emitted[LONE_START..], &mut trail.marks[MARGIN + LONE_START..])
        } else {
            long.0.resize(token.len() + 1, 0);
            long.1.resize(token.len() + 1, 0);
            (&mut long.0[..], &mut long.1[..])
        };
        let end = match &tables.code {
            Some(code) => code.scan(start, token, emitted, marks),
            None => tables.scan(start, token, emitted, marks),
        };
        (tables.links, tables.endings(end.unwrap_or(0)))
    } else {
        match sets.scan(tables, start, token) {
            Err(sets::Stop::Overflow) => return None,
            found => found.unwrap_or_default(),
        }
    };
    let emitted = match (tables.is_deterministic(), is_short) {
        (false, _) => &[][..],
        (true, true) => &trail.emitted[LONE_START..],
        (true, false) => &long.0,
    };
    let trail = is_short.then_some((&*trail, LONE_START));
    Some(Lattice { token, emitted, trail, links, endings, emissions: tables.emissions })
}
