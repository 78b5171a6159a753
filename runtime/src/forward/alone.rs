//! The forward pass for a token that was not read ahead.

use std::ops::Range;

use super::batch::BATCH_END;
use super::code;
use super::lazy::Lazy;
use super::{Tables, careful};
use crate::lattice::{Lattice, MARGIN, POSITIONS, Trail, endings_of};

/// The token lies in the trail from here on, after any batch.
const START: usize = BATCH_END + MARGIN;

/// What takes the steps.
pub(super) enum Reader<'a> {
    Stored,
    /// The stored machine, with a check of all that it touches.
    Careful,
    Lazy(&'a mut Lazy),
}

#[derive(Default)]
pub(super) struct Alone {
    /// In place of the trail's, for a token that is too long for it.
    emitted: Vec<u32>,
    marks: Vec<u8>,
    /// Where the token is in the trail.
    range: Range<u16>,
    pub code: code::Buffers,
}

impl Alone {
    #[inline(never)]
    pub fn scan<'a>(
        &'a mut self,
        tables: &Tables<'a>,
        reader: Reader<'a>,
        start: u32,
        token: &'a [u8],
        trail: &'a mut Trail,
    ) -> Option<Lattice<'a>> {
        let is_short = START + token.len() + 1 < POSITIONS;
        if is_short {
            trail.bytes[MARGIN + START..][..token.len()].copy_from_slice(token);
        } else if token.len() > i32::MAX as usize {
            return None;
        }
        let (emitted, marks) = if is_short {
            (&mut trail.emitted[START..], &mut trail.marks[MARGIN + START..])
        } else {
            self.emitted.resize(token.len() + 1, 0);
            self.marks.resize(token.len() + 1, 0);
            (&mut self.emitted[..], &mut self.marks[..])
        };
        let is_careful = matches!(reader, Reader::Careful);
        let (end, opening, (links, emissions)) = if let Reader::Lazy(lazy) = reader {
            let (cursor, opening) = lazy.begin(tables, start)?;
            (lazy.scan(tables, cursor, token, emitted, marks)?, opening, lazy.output())
        } else {
            if is_careful {
                careful::check_cells(tables, start, token)?;
            }
            let end = match &tables.code {
                Some(code) => code.scan(start, token, emitted, marks, &mut self.code),
                None => tables.scan(start, token, emitted, marks),
            };
            (end.unwrap_or(0), 0, (tables.links, tables.emissions))
        };
        if is_short {
            self.range = START as u16..(START + token.len()) as u16;
            trail.emitted[START + token.len() + 1] = end;
        }
        let emitted = if is_short { &trail.emitted[START..] } else { &self.emitted };
        let (trail, endings) = (is_short.then_some((&*trail, &self.range)), endings_of(links, end));
        let lattice = Lattice { token, emitted, opening, trail, links, endings, emissions };
        if is_careful {
            careful::check_paths(tables, &lattice)?;
        }
        Some(lattice)
    }
}
