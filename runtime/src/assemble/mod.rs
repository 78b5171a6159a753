//! The parse assembler: turns a lattice into the outputs of its complete paths.
//!
//! Links lead backwards from the end of the token, so no partial parse is ever built. A quick walk
//! lists all paths; where they are too many, a search finds only the best outputs.

mod graph;
mod parses;
mod search;
mod walk;

pub(crate) use parses::{Parse, Parses};

use crate::Settings;
use crate::forward::Lattice;
use crate::image::layout::{RECORD_MARK, RECORD_SIZE};

/// Listing this many paths more than are wanted is still cheaper than searching.
const SPARE_PATHS: usize = 100;
/// More paths than this are always searched, so that equal outputs cannot pile up.
const MOST_LISTED_PATHS: usize = 20_000;

#[derive(Default)]
pub(crate) struct Assembler {
    walk: walk::Walk,
    search: search::Search,
}

impl Assembler {
    /// Adds at least the lattice's best outputs to `parses`, unordered and marked with `spelling`.
    #[inline]
    pub fn assemble(
        &mut self,
        lattice: &Lattice<'_>,
        spelling: u32,
        settings: &Settings,
        parses: &mut Parses,
    ) {
        let listed =
            if settings.beam.is_some() { 0 } else { settings.wanted().min(MOST_LISTED_PATHS) };
        let before = parses.checkpoint();
        if self.walk.list(lattice, spelling, listed + SPARE_PATHS, parses).is_none() {
            parses.roll_back(before);
            self.search.find_best(lattice, spelling, settings, parses);
        }
    }
}

/// Writes the input offset into each record of an emission's text.
fn set_offsets(text: &mut [u8], offset: usize) {
    let mut at = 0;
    while let Some(record) = text.get_mut(at..at + RECORD_SIZE) {
        if record[0] == RECORD_MARK {
            record[4..].copy_from_slice(&(offset as u32).to_be_bytes());
            at += RECORD_SIZE;
        } else {
            at += 1;
        }
    }
}
