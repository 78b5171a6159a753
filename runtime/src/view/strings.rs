//! Results that are their own plain strings, for the formats that print nothing else.
//!
//! Most words have one stem and some endings. Those go straight to the output, and no parse is made
//! of them, which saves a fifth of the work for a distinct word.

use crate::assemble::{Parses, Stem};
use crate::image::layout::{Link, TEXT_MARGIN};
use crate::lattice::Piece;

/// A string, with the bytes that follow it.
#[derive(Clone, Copy)]
pub struct Padded<'w> {
    pub bytes: &'w [u8; TEXT_MARGIN],
    pub length: usize,
}

impl<'w> Padded<'w> {
    pub const SIZE: usize = TEXT_MARGIN;

    #[inline(always)]
    pub fn new(onward: &'w [u8], length: usize) -> Option<Self> {
        Some(Self { bytes: onward.first_chunk().filter(|_| length <= Self::SIZE)?, length })
    }

    #[inline(always)]
    pub fn append_to(self, out: &mut Vec<u8>) {
        append_first(self.bytes, self.length, out);
    }
}

/// Appends the first `length` of `bytes`, whose size is a constant. Copying all and then cutting
/// needs no call, and no branch on the length.
#[inline(always)]
pub fn append_first(bytes: &[u8], length: usize, out: &mut Vec<u8>) {
    let end = out.len() + length;
    out.extend_from_slice(bytes);
    out.truncate(end);
}

/// There is at least one.
#[derive(Clone, Copy)]
pub struct Strings<'w> {
    /// What was read.
    pub input: Padded<'w>,
    /// What they all begin with.
    pub stem: Padded<'w>,
    rest: Rest<'w>,
}

#[derive(Clone, Copy)]
enum Rest<'w> {
    Endings { links: &'w [Link], emissions: &'w [u8], weight: i64 },
    Whole(&'w Parses),
}

impl<'w> Strings<'w> {
    #[inline(always)]
    pub(crate) fn of_stem(
        input: Padded<'w>,
        stem: Stem<'w>,
        (links, emissions): (&'w [Link], &'w [u8]),
    ) -> Option<Self> {
        let rest = Rest::Endings { links, emissions, weight: stem.weight };
        Some(Self { input, stem: Padded::new(stem.bytes, stem.length())?, rest })
    }

    pub(crate) fn of_parses(input: Padded<'w>, parses: &'w Parses) -> Option<Self> {
        let is_complete = !parses.list.is_empty() && !parses.is_truncated;
        is_complete.then_some(Self {
            input,
            stem: Padded { length: 0, ..input },
            rest: Rest::Whole(parses),
        })
    }

    /// For each result in order, appends what follows the stem, and calls `after` with the weight.
    /// Gives `None` if the machine is damaged.
    #[inline(always)]
    pub fn write(self, out: &mut Vec<u8>, mut after: impl FnMut(f64, &mut Vec<u8>)) -> Option<()> {
        match self.rest {
            Rest::Endings { links, emissions, weight } => {
                for link in links {
                    let piece = Piece::at(emissions, link.emission)?;
                    let emission = piece.emission();
                    match piece
                        .head()
                        .and_then(|head| Padded::new(head, emission.plain_length.into()))
                    {
                        Some(text) => text.append_to(out),
                        None => append_long(Piece::text(emissions, link.emission)?, out),
                    }
                    after(weight.wrapping_add(emission.weight) as f64 / 1e6, out);
                }
            }
            Rest::Whole(Parses { list, arena, .. }) => {
                for parse in list {
                    match Padded::new(&arena[parse.start as usize..], parse.length as usize) {
                        Some(text) => text.append_to(out),
                        None => out.extend_from_slice(parse.output(arena)),
                    }
                    after(parse.weight as f64 / 1e6, out);
                }
            }
        }
        Some(())
    }
}

#[cold]
fn append_long(string: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(string);
}
