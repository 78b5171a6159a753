//! Lists every path of a lattice, depth first from the end.
//!
//! The endings of one hypothesis share one walk, so a stem is assembled once for all its readings.
//! A path that meets an earlier one copies the rest from that one's output.
//! Buffers have fixed sizes, which spares most bounds checks; what does not fit is left to the search.

use std::hint::select_unpredictable;

use super::parses::{Parses, STRIDE};
use super::set_offsets;
use crate::forward::Lattice;
use crate::image::layout::{Emission, Link};

const LONGEST_TOKEN: usize = 255;
const STEM_END: usize = 2048;
/// A path is given up when its output reaches this far left, so that one more step always fits.
const STEM_FLOOR: usize = LONGEST_TOKEN + 3 * STRIDE;
const STEPS_PER_PATH: usize = 32;
const MOST_OUTPUT_BYTES: usize = 1 << 24;

/// A link to follow, and the state of the path that reaches it.
#[derive(Clone, Copy)]
struct Branch {
    link: u32,
    position: u8,
    /// The path's output so far begins here in the stem buffer.
    cursor: u16,
    weight: i64,
}

/// Where the last path to pass a position stood there.
#[derive(Clone, Copy, Default)]
struct Visit {
    hypothesis: u32,
    cursor: u16,
    /// The number of the path, which counts on from token to token.
    path: usize,
    weight: i64,
}

/// A path that has reached the start.
#[derive(Clone, Copy)]
struct Finished {
    cursor: u16,
    /// Before this position, it is the only way to the start from where it went.
    sole_before: u16,
    /// Where its output begins in the arena.
    output: u32,
    weight: i64,
}

struct Buffers {
    visits: [Visit; LONGEST_TOKEN + 1],
    /// The token, after a stride of spare bytes.
    token: [u8; STRIDE + LONGEST_TOKEN + 1],
    /// Filled leftwards from `STEM_END`.
    stem: [u8; STEM_END + 2 * STRIDE],
}

pub(super) struct Walk {
    buffers: Box<Buffers>,
    branches: Vec<Branch>,
    finished: Vec<Finished>,
    /// The number of the first of `finished`.
    first_path: usize,
}

impl Default for Walk {
    fn default() -> Self {
        let buffers =
            Box::new(Buffers { visits: [Visit::default(); _], token: [0; _], stem: [0; _] });
        Self { buffers, branches: Vec::new(), finished: Vec::new(), first_path: 0 }
    }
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
        let length = u8::try_from(lattice.token.len()).ok()?;
        self.buffers.token[STRIDE..][..length as usize].copy_from_slice(lattice.token);
        self.branches.clear();
        self.first_path += self.finished.len() + 1;
        self.finished.clear();
        let most_parses = parses.list.len() + most_paths;
        let mut steps_left = most_paths * STEPS_PER_PATH;
        let mut endings = lattice.links.get(lattice.end as usize..)?;
        loop {
            let hypothesis = endings.first()?.source;
            let count = endings
                .iter()
                .position(|ending| ending.next == 0 || ending.source != hypothesis)?;
            let is_last = endings[count].source == hypothesis;
            let (shared, rest) = endings.split_at(count + usize::from(is_last));
            let mut path = Branch { link: 0, position: length, cursor: STEM_END as u16, weight: 0 };
            let mut arrival = Some(hypothesis);
            loop {
                let done = self.follow(lattice, path, arrival.take(), parses, &mut steps_left)?;
                self.finished.push(done);
                let (cursor, weight) = (done.cursor as usize, done.weight);
                if parses.list.len() + shared.len() > most_parses || parses.used > MOST_OUTPUT_BYTES
                {
                    return None;
                }
                add_endings(
                    lattice,
                    self.buffers.stem.get(cursor..)?,
                    shared,
                    weight,
                    spelling,
                    parses,
                )?;
                let Some(branch) = self.branches.pop() else { break };
                path = branch;
            }
            if is_last {
                return Some(());
            }
            endings = rest;
        }
    }

    /// Follows first links to the start, from the branch's link or else from a hypothesis at its
    /// position, and notes the other links as branches.
    #[inline(always)]
    fn follow(
        &mut self,
        lattice: &Lattice<'_>,
        from: Branch,
        hypothesis: Option<u32>,
        parses: &Parses,
        steps_left: &mut usize,
    ) -> Option<Finished> {
        let (mut sole_before, output) = (u16::MAX, parses.used as u32);
        let Buffers { visits, token, stem } = &mut *self.buffers;
        let Branch { link: mut index, mut position, mut weight, .. } = from;
        let mut cursor = from.cursor as usize;
        let trail = lattice.trail.first_chunk::<{ LONGEST_TOKEN + 1 }>()?;
        let mut hypothesis = hypothesis;
        loop {
            if !(STEM_FLOOR..=STEM_END).contains(&cursor) {
                return None;
            }
            if let Some(hypothesis) = hypothesis {
                let from = select_unpredictable(
                    hypothesis == 0,
                    trail[position as usize].copies_from as u8,
                    position,
                );
                let copied = position.wrapping_sub(from) as usize;
                stem[cursor - STRIDE..cursor]
                    .copy_from_slice(&token[position as usize..][..STRIDE]);
                if copied > STRIDE {
                    stem[cursor - copied..cursor]
                        .copy_from_slice(lattice.token.get(from as usize..position as usize)?);
                }
                cursor -= copied;
                position = from;
                if hypothesis | u32::from(position) == 0 {
                    return Some(Finished { cursor: cursor as u16, sole_before, output, weight });
                }
                let path = self.first_path + self.finished.len();
                let visit = Visit { hypothesis, cursor: cursor as u16, path, weight };
                let last = std::mem::replace(&mut visits[position as usize], visit);
                let number = select_unpredictable(
                    last.hypothesis == hypothesis,
                    last.path.wrapping_sub(self.first_path),
                    usize::MAX,
                );
                if let Some(earlier) = self
                    .finished
                    .get(number)
                    .filter(|earlier| u16::from(position) < earlier.sole_before)
                {
                    let known = parses
                        .arena
                        .get(earlier.output as usize..)?
                        .get(..usize::from(last.cursor - earlier.cursor))?;
                    let start = cursor.checked_sub(known.len())?;
                    stem[start..cursor].copy_from_slice(known);
                    let weight = weight.wrapping_add(earlier.weight).wrapping_sub(last.weight);
                    return Some(Finished { cursor: start as u16, sole_before, output, weight });
                }
                index = trail[position as usize].block.wrapping_add(hypothesis);
            }
            *steps_left = steps_left.checked_sub(1)?;
            let link = lattice.links.get(index as usize)?;
            if link.next != 0 {
                sole_before = position.into();
                self.branches.push(Branch {
                    link: index.wrapping_add(link.next),
                    position,
                    cursor: cursor as u16,
                    weight,
                });
            }
            let emission = lattice.emissions.get(link.emission as usize >> 1)?;
            position = position.wrapping_sub(link.emission as u8 & 1);
            // The byte is always written, and kept only if the emission copies it.
            stem[cursor - 1] = token[STRIDE + position as usize];
            cursor -= (emission.shape & Emission::COPIES) as usize;
            if emission.is_short_text() {
                let end = emission.start as usize + emission.length();
                stem[cursor - STRIDE..cursor]
                    .copy_from_slice(lattice.text.get(end.checked_sub(STRIDE)?..end)?);
            } else {
                prepend_slowly(&mut stem[..cursor], lattice.text, emission, position)?;
            }
            cursor -= emission.length();
            weight = weight.wrapping_add(emission.weight);
            hypothesis = Some(link.source);
        }
    }
}

/// Ends `room` with a text that is long or has boundaries.
#[inline(never)]
fn prepend_slowly(room: &mut [u8], text: &[u8], emission: &Emission, offset: u8) -> Option<()> {
    let start = room.len().checked_sub(emission.length())?;
    room[start..].copy_from_slice(text.get(emission.start as usize..)?.get(..emission.length())?);
    if emission.shape & Emission::HAS_BOUNDARY != 0 {
        set_offsets(&mut room[start..], offset.into());
    }
    Some(())
}

/// Adds a parse for each ending. `stem` has two strides of spare bytes at its end.
#[inline(always)]
fn add_endings(
    lattice: &Lattice<'_>,
    stem: &[u8],
    endings: &[Link],
    weight: i64,
    spelling: u32,
    parses: &mut Parses,
) -> Option<()> {
    let stem_length = stem.len().checked_sub(2 * STRIDE)?;
    for ending in endings {
        let emission = lattice.emissions.get(ending.emission as usize >> 1)?;
        let text = lattice.text.get(emission.start as usize..)?;
        let length = stem_length + emission.length();
        if stem_length <= 2 * STRIDE && emission.is_short_text() {
            let room = parses.room(3 * STRIDE).first_chunk_mut::<{ 3 * STRIDE }>()?;
            room[..2 * STRIDE].copy_from_slice(&stem[..2 * STRIDE]);
            room[stem_length..][..STRIDE].copy_from_slice(text.get(..STRIDE)?);
        } else {
            text.get(..emission.length())?;
            let room = &mut parses.room(length)[..length];
            room[..stem_length].copy_from_slice(&stem[..stem_length]);
            prepend_slowly(room, lattice.text, emission, lattice.token.len() as u8)?;
        }
        parses.commit(length, weight.wrapping_add(emission.weight), spelling);
    }
    Some(())
}
