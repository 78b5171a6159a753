//! What the forward pass leaves for the assembler: all paths for a token, linked backwards.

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

/// Hypothesis 0 at the token's start is the start of all paths.
#[derive(Clone, Copy)]
pub(crate) struct Lattice<'a> {
    pub token: &'a [u8],
    /// For each position of the token, what says where its links begin.
    pub emitted: &'a [u32],
    /// Where the links of position 0 begin. Only arcs that read nothing make any.
    pub opening: u32,
    /// The same in a trail, and the token's position there, unless the token is long.
    pub trail: Option<(&'a Trail, usize)>,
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

    /// No group is empty.
    #[inline(always)]
    pub fn ending_groups(&self) -> impl Iterator<Item = &'a [Link]> + use<'a> {
        let mut rest = self.endings;
        std::iter::from_fn(move || {
            let header = rest.first()?.next;
            let (group, after) = rest.split_at_checked((header as usize >> 1).max(1))?;
            rest = if header & 1 == 1 { &[] } else { after };
            Some(group)
        })
    }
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

/// Asks for the emission at `place`, and those after it, which are often the same form's.
#[inline(always)]
pub(crate) fn prefetch_endings(emissions: &[u8], place: u32) {
    (0..3).for_each(|line| prefetch(emissions, place as usize + TEXT_MARGIN / 2 + 64 * line));
}

/// Begins with the endings that a token's end emitted, or is empty.
#[inline(always)]
pub(crate) fn endings_of(links: &[Link], emitted: u32) -> &[Link] {
    links.get(block_of(emitted) as usize..).filter(|_| emitted != 0).unwrap_or_default()
}
