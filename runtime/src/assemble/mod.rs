//! The parse assembler: turns a lattice into the outputs of its complete paths.
//!
//! Links lead backwards from the end of the token, so no partial parse is ever built. A quick walk
//! lists all paths; where they are too many, a search finds only the best outputs.

mod graph;
mod parses;
mod path;
mod search;
mod stem;
mod walk;

pub(crate) use parses::{Parse, Parses};
pub(crate) use stem::Stem;

use std::ops::Range;

use crate::Settings;
use crate::image::layout::Link;
use crate::lattice::{Lattice, Lattices};
use walk::Walk;

/// Listing this many paths more than are wanted is still cheaper than searching.
const SPARE_PATHS: usize = 100;
/// More parses than this are always searched, so that equal outputs cannot pile up.
const MOST_LISTED: usize = 20_000;

/// With its fields, a path takes an odd number of cache lines, which spreads the paths well.
type SmallWalk = Walk<512, { 5 * 64 - 32 }>;
/// For a token that is too much for the small one.
type LargeWalk = Walk<4096, { 21 * 64 - 32 }>;

/// The walks are made on first use.
#[derive(Default)]
pub(crate) struct Assembler {
    ahead: Option<Box<SmallWalk>>,
    /// The tokens of the batch that it holds.
    walked: Range<usize>,
    alone: Option<Box<SmallWalk>>,
    large: Option<Box<LargeWalk>>,
    search: search::Search,
}

/// Those of a token in a batch.
#[derive(Clone, Copy)]
pub(crate) struct Paths<'a> {
    walk: &'a SmallWalk,
    pub batch: Lattices<'a>,
    token: usize,
}

impl<'a> Paths<'a> {
    /// Adds all their outputs to `parses`, marked with `spelling`. If they are too many or too long
    /// for that, it adds none and gives `None`.
    #[inline(always)]
    pub fn assemble(self, spelling: u32, settings: &Settings, parses: &mut Parses) -> Option<()> {
        self.walk.add_parses(&self.batch, (self.token, spelling), most_listed(settings), parses)
    }

    /// The stem and its endings, if there is one path. They are then in their final order.
    #[inline(always)]
    pub fn only(self) -> Option<(Stem<'a>, &'a [Link])> {
        self.walk.only_path(self.batch.links, self.token)
    }
}

#[inline(always)]
fn most_listed(settings: &Settings) -> usize {
    SPARE_PATHS + if settings.beam.is_some() { 0 } else { settings.wanted().min(MOST_LISTED) }
}

impl Assembler {
    pub fn begin_batch(&mut self) {
        self.walked = 0..0;
    }

    /// The paths of the batch's token at `index`.
    #[inline(always)]
    pub fn in_batch<'a>(&'a mut self, batch: Lattices<'a>, index: usize) -> Paths<'a> {
        let walk = self.ahead.get_or_insert_with(bytemuck::zeroed_box);
        if !self.walked.contains(&index) {
            walk.walk(&Lattices { tokens: &batch.tokens[index..], ..batch }, usize::MAX);
            self.walked = index..index + walk.token_count;
        }
        Paths { walk, batch, token: index - self.walked.start }
    }

    /// Adds at least the lattice's best outputs to `parses`, marked with `spelling`.
    pub fn assemble(
        &mut self,
        lattice: &Lattice<'_>,
        spelling: u32,
        settings: &Settings,
        parses: &mut Parses,
    ) {
        if lattice.endings.is_empty() {
            return;
        }
        let most = most_listed(settings);
        let listed = lattice.in_trail().and_then(|token| {
            list(&mut self.alone, &token, (spelling, most), parses)
                .or_else(|| list(&mut self.large, &token, (spelling, most), parses))
        });
        if listed.is_none() {
            parses.is_unordered = true;
            self.search.find_best(lattice, spelling, settings, parses);
        }
    }
}

fn list<const PATHS: usize, const BYTES: usize>(
    walk: &mut Option<Box<Walk<PATHS, BYTES>>>,
    token: &Lattices<'_>,
    (spelling, most): (u32, usize),
    parses: &mut Parses,
) -> Option<()> {
    let walk = walk.get_or_insert_with(bytemuck::zeroed_box);
    walk.walk(token, most);
    walk.add_parses(token, (0, spelling), most, parses)
}
