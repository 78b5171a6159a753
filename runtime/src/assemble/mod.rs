//! The parse assembler: turns a lattice into the outputs of its complete paths.
//!
//! Links lead backwards from the end of the token, so no partial parse is ever built. A quick walk
//! lists all paths; where they are too many, a search finds only the best outputs.

mod graph;
mod parses;
mod search;
mod stem;
mod walk;

pub(crate) use parses::{Parse, Parses};

use crate::Settings;
use crate::lattice::Lattice;

/// Listing this many paths more than are wanted is still cheaper than searching.
const SPARE_PATHS: usize = 100;
/// More paths than this are always searched, so that equal outputs cannot pile up.
const MOST_LISTED_PATHS: usize = 20_000;

pub(crate) struct Assembler {
    walk: Box<walk::Walk>,
    search: search::Search,
}

impl Default for Assembler {
    fn default() -> Self {
        Self { walk: bytemuck::zeroed_box(), search: search::Search::default() }
    }
}

impl Assembler {
    /// Adds at least the lattice's best outputs to `parses`, marked with `spelling`.
    #[inline(always)]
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
            std::hint::cold_path();
            parses.roll_back(before);
            parses.is_unordered = true;
            self.search.find_best(lattice, spelling, settings, parses);
        }
    }
}
