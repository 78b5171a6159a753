//! What the forward pass leaves for the assembler: all paths for a token, linked backwards.

use std::ops::Range;

use bytemuck::Zeroable;

use crate::hint::prefetch;
use crate::image::layout::{Emission, Link, TEXT_MARGIN, block_of};

/// A power of two, so that a mask can stand for a bounds check.
pub(crate) const POSITIONS: usize = 1 << 16;
/// What lies before position 0, so that a stretch up to any position is read at a fixed size.
pub(crate) const MARGIN: usize = 32;

/// Short tokens, and what a deterministic machine emitted on reaching each of their positions.
#[derive(Zeroable)]
pub(crate) struct Trail {
    /// After the margin, the byte that leaves each position.
    pub bytes: [u8; MARGIN + POSITIONS],
    /// See [`emits`](crate::image::layout::emits).
    pub emitted: [u32; POSITIONS],
    /// After the margin, the low bytes of `emitted`, of which a vector holds many.
    pub marks: [u8; MARGIN + POSITIONS],
}

impl Trail {
    /// What the end of a token emitted.
    #[inline(always)]
    pub fn after(&self, token: &Range<u16>) -> u32 {
        self.emitted[usize::from(token.end.wrapping_add(1))]
    }
}

/// Hypothesis 0 at the token's start is the start of all paths.
#[derive(Clone, Copy)]
pub(crate) struct Lattice<'a> {
    pub token: &'a [u8],
    /// For each position of the token, what says where its links begin.
    pub emitted: &'a [u32],
    /// Where the links of position 0 begin. Only arcs that read nothing make any.
    pub opening: u32,
    /// The same in a trail, and where the token is there, unless it is long.
    pub trail: Option<(&'a Trail, &'a Range<u16>)>,
    pub links: &'a [Link],
    /// Begins with the endings.
    pub endings: &'a [Link],
    pub emissions: &'a [u8],
}

impl<'a> Lattice<'a> {
    pub fn first_link(&self, position: usize, hypothesis: u32) -> u32 {
        let emitted = self.emitted.get(position).filter(|_| position > 0);
        emitted.map_or(self.opening, |&emitted| block_of(emitted)).wrapping_add(hypothesis)
    }

    pub fn ending_groups(&self) -> impl Iterator<Item = &'a [Link]> + use<'a> {
        ending_groups(self.endings)
    }

    pub fn in_trail(&self) -> Option<Lattices<'a>> {
        let (Self { opening, links, emissions, .. }, (trail, token)) = (*self, self.trail?);
        Some(Lattices { trail, tokens: std::slice::from_ref(token), opening, links, emissions })
    }
}

/// The lattices of tokens in one trail, which also has what each one's end emitted.
#[derive(Clone, Copy)]
pub(crate) struct Lattices<'a> {
    pub trail: &'a Trail,
    pub tokens: &'a [Range<u16>],
    pub opening: u32,
    pub links: &'a [Link],
    pub emissions: &'a [u8],
}

impl<'a> Lattices<'a> {
    /// Those of at most `count` tokens.
    #[inline(always)]
    pub fn first(&self, count: usize) -> Self {
        Self { tokens: &self.tokens[..self.tokens.len().min(count)], ..*self }
    }

    /// Begins with a token's endings, or is empty.
    #[inline(always)]
    pub fn endings(&self, token: usize) -> &'a [Link] {
        endings_of(self.links, self.trail.after(&self.tokens[token]))
    }

    /// Asks for the end of each token's trail and its first endings, and then for their emissions,
    /// which are often neighbours.
    #[inline(always)]
    pub fn prefetch(&self) {
        let firsts = || self.tokens.iter().map(|token| block_of(self.trail.after(token)) as usize);
        for (first, token) in firsts().zip(self.tokens) {
            [first, first + 5].into_iter().for_each(|link| prefetch(self.links, link));
            let end = usize::from(token.end);
            prefetch(&self.trail.marks, MARGIN + end);
            prefetch(&self.trail.bytes, MARGIN + end);
            prefetch(&self.trail.emitted, end.wrapping_sub(14));
        }
        for ending in firsts().filter_map(|first| self.links.get(first)) {
            let place = ending.emission as usize + TEXT_MARGIN / 2;
            (0..4).for_each(|line| prefetch(self.emissions, place + 64 * line));
        }
    }
}

/// The groups that `links` begin with. None is empty.
#[inline(always)]
pub(crate) fn ending_groups(mut links: &[Link]) -> impl Iterator<Item = &[Link]> {
    std::iter::from_fn(move || {
        let header = links.first()?.next;
        let (group, after) = links.split_at_checked((header as usize >> 1).max(1))?;
        links = if header & 1 == 1 { &[] } else { after };
        Some(group)
    })
}

/// An emission, with the bytes around the end of its text.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a>(&'a [u8; 2 * TEXT_MARGIN]);

impl<'a> Piece<'a> {
    #[inline(always)]
    pub fn at(emissions: &'a [u8], place: u32) -> Option<Self> {
        let window = emissions.get(place as usize..place as usize + 2 * TEXT_MARGIN)?;
        Some(Self(window.first_chunk()?))
    }

    #[inline(always)]
    pub fn emission(self) -> Emission {
        bytemuck::pod_read_unaligned(&self.0[TEXT_MARGIN..][..size_of::<Emission>()])
    }

    /// Bytes that end as the text does.
    #[inline(always)]
    pub fn tail(self) -> &'a [u8] {
        &self.0[..TEXT_MARGIN]
    }

    /// Bytes that begin as the text does, if it is plain and fits them.
    #[inline(always)]
    pub fn head(self) -> Option<&'a [u8]> {
        let start = TEXT_MARGIN.checked_sub(self.emission().plain_length.into())?;
        Some(&self.0[start..][..TEXT_MARGIN])
    }

    pub fn text(emissions: &'a [u8], place: u32) -> Option<&'a [u8]> {
        let (length, end) =
            (Self::at(emissions, place)?.emission().length, place as usize + TEXT_MARGIN);
        emissions.get(end.checked_sub(length as usize)?..end)
    }
}

/// Begins with the endings that a token's end emitted, or is empty.
#[inline(always)]
pub(crate) fn endings_of(links: &[Link], emitted: u32) -> &[Link] {
    links.get(block_of(emitted) as usize..).filter(|_| emitted != 0).unwrap_or_default()
}
