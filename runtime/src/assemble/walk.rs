//! Lists every path of some lattices, from their ends to their starts.
//!
//! Each step of a path waits for the one before it, so all paths take theirs in turn, and their waits
//! overlap. A group of endings shares one path, so a stem is assembled once for all its readings.
//! A token whose paths do not fit is given up.

use std::hint::cold_path;

use bytemuck::Zeroable;

use super::parses::Parses;
use super::path::Path;
use super::stem::Stem;
use crate::image::layout::Link;
use crate::lattice::{Lattices, Piece, ending_groups};

pub(super) const MOST_TOKENS: usize = 64;
const STEPS_PER_PATH: usize = 64;
/// In place of a path's number: there are no more, or the token was given up.
const NONE: u16 = u16::MAX;
const GIVEN_UP: u16 = u16::MAX - 1;

/// Has room for `PATHS` paths, a power of two, whose outputs have up to about `BYTES` bytes.
/// The remainders by those sizes change nothing, but spare the bounds checks.
#[derive(Zeroable)]
#[zeroable(bound = "")]
pub(super) struct Walk<const PATHS: usize, const BYTES: usize> {
    paths: [Path<BYTES>; PATHS],
    path_count: usize,
    /// The paths that have not reached the start.
    active: Numbers<PATHS>,
    /// Those that have several links to choose from.
    branching: Numbers<PATHS>,
    /// A path of each token.
    firsts: [u16; MOST_TOKENS],
    pub token_count: usize,
}

#[derive(Zeroable)]
struct Numbers<const MOST: usize> {
    items: [u16; MOST],
    length: usize,
}

impl<const MOST: usize> Numbers<MOST> {
    #[inline(always)]
    fn push_if(&mut self, is_wanted: bool, number: u16) {
        self.items[self.length % MOST] = number;
        self.length += usize::from(is_wanted);
    }
}

impl<const PATHS: usize, const BYTES: usize> Walk<PATHS, BYTES> {
    /// Follows the paths of the first tokens, and leaves room for those paths to part.
    #[inline(never)]
    pub fn walk(&mut self, lattices: &Lattices<'_>, most_paths: usize) {
        let (lattices, most_paths) = (&lattices.first(MOST_TOKENS), most_paths.min(PATHS));
        (self.path_count, self.token_count, self.active.length) = (0, 0, 0);
        lattices.prefetch();
        for token in 0..lattices.tokens.len() {
            self.firsts[token] = self.begin(lattices, token, most_paths).unwrap_or(GIVEN_UP);
            self.token_count = token + 1;
            if self.path_count > PATHS / 4 {
                break;
            }
        }
        let mut steps_left = most_paths * STEPS_PER_PATH;
        while self.active.length > 0 {
            let Some(left) = steps_left.checked_sub(self.active.length) else {
                return (0..self.active.length).for_each(|it| self.give_up(self.active.items[it]));
            };
            steps_left = left;
            self.round(lattices);
            while let Some(last) = self.branching.length.checked_sub(1) {
                self.branching.length = last;
                let number = self.branching.items[last % PATHS];
                self.branch(lattices, number, most_paths).unwrap_or_else(|| self.give_up(number));
            }
        }
    }

    #[cold]
    fn give_up(&mut self, number: u16) {
        self.firsts[usize::from(self.paths[usize::from(number)].token)] = GIVEN_UP;
    }

    /// Adds a path for each group of a token's endings, and gives the last.
    #[inline(always)]
    fn begin(&mut self, lattices: &Lattices<'_>, token: usize, most_paths: usize) -> Option<u16> {
        let (range, endings) = (&lattices.tokens[token], lattices.endings(token));
        let (mut first, mut last) = ((lattices.links.len() - endings.len()) as u32, NONE);
        for group in ending_groups(endings) {
            let reads = Piece::at(lattices.emissions, group.first()?.emission)?.emission().reads;
            let number = Some(self.path_count).filter(|&count| count < most_paths)?;
            let path = &mut self.paths[number % PATHS];
            path.begin(range.start, range.end.wrapping_sub(reads.into()));
            (path.endings, path.token, path.sibling) =
                ([first, group.len() as u32], token as u8, last);
            (first, last) = (first + group.len() as u32, number as u16);
            self.active.push_if(path.arrive(group[0].source, lattices)?, last);
            self.path_count += 1;
        }
        Some(last)
    }

    /// Takes each active path over its link, or sets it aside if there are several.
    #[inline(never)]
    fn round(&mut self, lattices: &Lattices<'_>) {
        let (lattices, mut kept) = (*lattices, 0);
        for index in 0..self.active.length.min(PATHS) {
            let number = self.active.items[index];
            let path = &mut self.paths[usize::from(number) % PATHS];
            let link = lattices.links.get(path.link as usize);
            if link.is_some_and(|link| link.next != 0) {
                cold_path();
                self.branching.push_if(true, number);
            } else if let Some(goes_on) = link.and_then(|link| path.follow(link, &lattices)) {
                self.active.items[kept % PATHS] = number;
                kept += usize::from(goes_on);
            } else {
                self.give_up(number);
            }
        }
        self.active.length = kept;
    }

    /// Takes a path over its link, and leaves a copy to take the next one.
    #[inline(always)]
    fn branch(&mut self, lattices: &Lattices<'_>, number: u16, most_paths: usize) -> Option<()> {
        let (older, newer) = self.paths[..most_paths].split_at_mut(self.path_count);
        let (path, copy) = (older.get_mut(usize::from(number))?, newer.first_mut()?);
        let link = lattices.links.get(path.link as usize)?;
        if self.firsts[usize::from(path.token) % MOST_TOKENS] == GIVEN_UP {
            return None;
        }
        copy.repeat(path);
        (copy.link, path.sibling) = (path.link.wrapping_add(link.next), self.path_count as u16);
        self.path_count += 1;
        self.active.push_if(path.follow(link, lattices)?, number);
        self.active.push_if(true, path.sibling);
        Some(())
    }

    /// A token's stem and its endings, if it has just one path.
    #[inline(always)]
    pub fn only_path<'a>(
        &'a self,
        links: &'a [Link],
        token: usize,
    ) -> Option<(Stem<'a>, &'a [Link])> {
        let path = self.paths.get(usize::from(self.firsts[token % MOST_TOKENS]))?;
        (path.sibling == NONE).then_some(())?;
        path.stem(0).zip(path.endings_in(links))
    }

    /// Makes parses of a token's paths, unless it was given up or they would be more than `most`.
    #[inline(always)]
    pub fn add_parses(
        &self,
        lattices: &Lattices<'_>,
        (token, spelling): (usize, u32),
        most: usize,
        parses: &mut Parses,
    ) -> Option<()> {
        let (mut number, mark) = (self.firsts[token % MOST_TOKENS], parses.mark());
        let most = parses.list.len() + most;
        while let Some(path) = self.paths.get(usize::from(number)) {
            parses.is_unordered |= !parses.list.is_empty();
            if let Some(endings) = path.endings_in(lattices.links)
                && parses.list.len() + endings.len() <= most
                && let Some(stem) = path.stem(spelling)
                && stem.add_endings(endings, lattices.emissions, parses).is_some()
            {
                number = path.sibling;
            } else {
                break;
            }
        }
        if number != NONE {
            parses.go_back_to(mark);
        }
        (number == NONE).then_some(())
    }
}
