//! Lists every path of a lattice, depth first from the end.
//!
//! The endings of one hypothesis share one walk, so a stem is assembled once for all its readings.

use super::parses::{Parses, STRIDE};
use super::set_offsets;
use crate::forward::Lattice;
use crate::image::layout::{Emission, Link};

/// Room for output beyond what the token's length accounts for. A path that needs more is left to
/// the search, as are the paths of a cycle.
const SPARE_ROOM: usize = 2048;
const STEPS_PER_PATH: usize = 32;
const MOST_OUTPUT_BYTES: usize = 1 << 24;

/// A link to follow, and the state of the path that reaches it.
#[derive(Clone, Copy)]
struct Branch {
    link: u32,
    position: usize,
    /// The path's output so far begins here in the stem buffer.
    cursor: usize,
    weight: i64,
}

#[derive(Default)]
pub(super) struct Walk {
    /// Filled from the right.
    stem: Vec<u8>,
    branches: Vec<Branch>,
}

impl Walk {
    /// Gives `None` on finding that there are more than `most_paths`, or that they are too long.
    #[inline]
    pub fn list(
        &mut self,
        lattice: &Lattice<'_>,
        spelling: u32,
        most_paths: usize,
        parses: &mut Parses,
    ) -> Option<()> {
        let Lattice { token, trail, links, emissions, text, .. } = *lattice;
        let room = SPARE_ROOM + 4 * token.len();
        if self.stem.len() < room + STRIDE {
            self.stem.resize(room + STRIDE, 0);
        }
        let stem = &mut self.stem[..room + STRIDE];
        self.branches.clear();
        let most_parses = parses.list.len() + most_paths;
        let mut steps_left = most_paths * STEPS_PER_PATH + 2 * token.len();
        let mut endings = links.get(lattice.end as usize..)?;
        loop {
            let mut hypothesis = endings.first()?.source;
            let count = endings
                .iter()
                .position(|ending| ending.next == 0 || ending.source != hypothesis)?;
            let is_last = endings[count].source == hypothesis;
            let (shared, rest) = endings.split_at(count + usize::from(is_last));
            let mut path = Branch { link: 0, position: token.len(), cursor: room, weight: 0 };
            loop {
                if hypothesis == 0 {
                    let from = trail.get(path.position)?.copies_from as usize;
                    let copied = token.get(from..path.position)?;
                    path.cursor = path.cursor.checked_sub(copied.len())?;
                    stem.get_mut(path.cursor..path.cursor + copied.len())?.copy_from_slice(copied);
                    path.position = from;
                }
                if hypothesis == 0 && path.position == 0 {
                    if parses.list.len() + shared.len() > most_parses
                        || parses.used > MOST_OUTPUT_BYTES
                    {
                        return None;
                    }
                    add_endings(
                        lattice,
                        stem.get(path.cursor..)?,
                        shared,
                        path.weight,
                        spelling,
                        parses,
                    )?;
                    let Some(branch) = self.branches.pop() else { break };
                    path = branch;
                } else {
                    path.link = trail.get(path.position)?.block.wrapping_add(hypothesis);
                }
                steps_left = steps_left.checked_sub(1)?;
                let link = links.get(path.link as usize)?;
                if link.next != 0 {
                    self.branches.push(Branch { link: path.link.wrapping_add(link.next), ..path });
                }
                let emission = emissions.get(link.emission as usize)?;
                path.position =
                    path.position.checked_sub((emission.shape & Emission::READS) as usize)?;
                // The byte is always written, and kept only if the emission copies it.
                *stem.get_mut(path.cursor.wrapping_sub(1))? =
                    token.get(path.position).copied().unwrap_or(0);
                path.cursor -= usize::from(emission.shape & Emission::COPIES != 0);
                path.cursor = prepend(stem, path.cursor, text, emission, path.position)?;
                path.weight = path.weight.saturating_add(emission.weight);
                hypothesis = link.source;
            }
            if is_last {
                return Some(());
            }
            endings = rest;
        }
    }
}

/// Writes the emission's text before `cursor`, and gives the new cursor.
#[inline]
fn prepend(
    stem: &mut [u8],
    cursor: usize,
    text: &[u8],
    emission: &Emission,
    offset: usize,
) -> Option<usize> {
    let (length, end) = (emission.length(), emission.start as usize + emission.length());
    if length <= STRIDE {
        *stem.get_mut(..cursor)?.last_chunk_mut::<STRIDE>()? = *text.get(..end)?.last_chunk()?;
    } else {
        stem.get_mut(cursor.checked_sub(length)?..cursor)?
            .copy_from_slice(text.get(emission.start as usize..end)?);
    }
    if emission.shape & Emission::HAS_BOUNDARY != 0 {
        set_offsets(&mut stem[cursor - length..cursor], offset);
    }
    Some(cursor - length)
}

/// Adds a parse for each ending. `stem` has a stride of spare bytes at its end.
#[inline]
fn add_endings(
    lattice: &Lattice<'_>,
    stem: &[u8],
    endings: &[Link],
    weight: i64,
    spelling: u32,
    parses: &mut Parses,
) -> Option<()> {
    let stem_length = stem.len() - STRIDE;
    for ending in endings {
        let emission = lattice.emissions.get(ending.emission as usize)?;
        let text = lattice.text.get(emission.start as usize..)?;
        if emission.length() > text.len() {
            return None;
        }
        let length = stem_length + emission.length();
        let room = parses.room(length);
        copy_loosely(room, stem, stem_length)?;
        copy_loosely(&mut room[stem_length..], text, emission.length())?;
        if emission.shape & Emission::HAS_BOUNDARY != 0 {
            set_offsets(&mut room[stem_length..length], lattice.token.len());
        }
        parses.commit(length, weight.saturating_add(emission.weight), spelling);
    }
    Some(())
}

/// Copies at least `length` bytes.
#[inline]
fn copy_loosely(to: &mut [u8], from: &[u8], length: usize) -> Option<()> {
    if length <= STRIDE {
        *to.first_chunk_mut::<STRIDE>()? = *from.first_chunk()?;
    } else {
        to.get_mut(..length)?.copy_from_slice(from.get(..length)?);
    }
    Some(())
}
