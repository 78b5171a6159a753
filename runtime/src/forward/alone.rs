//! The forward pass for a token that was not read ahead.

use super::Tables;
use super::batch::BATCH_END;
use super::deterministic::Transitions;
use super::sets::{SetStepper, Stop};
use crate::lattice::{Lattice, MARGIN, POSITIONS, Trail};

/// The token lies in the trail from here on, after any batch.
const START: usize = BATCH_END + MARGIN;

#[derive(Default)]
pub(super) struct Alone {
    sets: SetStepper,
    /// In place of the trail's, for a token that is too long for it.
    emitted: Vec<u32>,
    marks: Vec<u8>,
}

impl Alone {
    #[inline(never)]
    pub fn scan<'a>(
        &'a mut self,
        tables: &Tables<'a>,
        start: u32,
        token: &'a [u8],
        trail: &'a mut Trail,
    ) -> Option<Lattice<'a>> {
        let is_short = START + token.len() < POSITIONS;
        if is_short {
            trail.bytes[MARGIN + START..][..token.len()].copy_from_slice(token);
        } else if token.len() > i32::MAX as usize {
            return None;
        }
        let (links, endings) = if tables.is_deterministic() {
            let (emitted, marks) = if is_short {
                (&mut trail.emitted[START..], &mut trail.marks[MARGIN + START..])
            } else {
                self.emitted.resize(token.len() + 1, 0);
                self.marks.resize(token.len() + 1, 0);
                (&mut self.emitted[..], &mut self.marks[..])
            };
            let end = match &tables.code {
                Some(code) => code.scan(start, token, emitted, marks),
                None => tables.scan(start, token, emitted, marks),
            };
            (tables.links, tables.endings(end.unwrap_or(0)))
        } else {
            match self.sets.scan(tables, start, token) {
                Err(Stop::Overflow) => return None,
                found => found.unwrap_or_default(),
            }
        };
        let emitted = match (tables.is_deterministic(), is_short) {
            (false, _) => &[][..],
            (true, true) => &trail.emitted[START..],
            (true, false) => &self.emitted,
        };
        let trail = is_short.then_some((&*trail, START));
        Some(Lattice { token, emitted, trail, links, endings, emissions: tables.emissions })
    }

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
