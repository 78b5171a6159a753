//! Makes a parse of a stem and each of its endings.

use super::parses::{Parse, Parses, SPARE};
use crate::image::layout::{Link, TEXT_MARGIN, move_offsets};
use crate::lattice::Piece;

/// A stem up to this long is copied at this size.
pub(super) const SHORT_STEM: usize = SPARE - TEXT_MARGIN;
/// More than this is left to the search, which makes no equal outputs.
const MOST_OUTPUT_BYTES: usize = 1 << 24;

/// The output of a complete path, up to its ending.
#[derive(Clone, Copy)]
pub(crate) struct Stem<'a> {
    /// With `SHORT_STEM` spare bytes at its end.
    pub bytes: &'a [u8],
    pub weight: i64,
    /// Where in the token its endings begin.
    pub offset: usize,
    pub spelling: u32,
}

impl Stem<'_> {
    #[inline(always)]
    pub fn length(&self) -> usize {
        self.bytes.len().wrapping_sub(SHORT_STEM)
    }

    #[inline(always)]
    pub fn add_endings(
        &self,
        endings: &[Link],
        emissions: &[u8],
        parses: &mut Parses,
    ) -> Option<()> {
        let rest = self.add_short_endings(endings, emissions, parses).unwrap_or(endings);
        if rest.is_empty() { Some(()) } else { self.add_any_endings(rest, emissions, parses) }
    }

    /// Gives the endings from the first that is not short and plain. Its loop has no call, and so
    /// keeps the stem in registers.
    #[inline(always)]
    fn add_short_endings<'e>(
        &self,
        mut endings: &'e [Link],
        emissions: &[u8],
        parses: &mut Parses,
    ) -> Option<&'e [Link]> {
        let stem_length = Some(self.length()).filter(|&it| it <= SHORT_STEM)?;
        parses.room(endings.len() * SPARE);
        parses.list.reserve(endings.len());
        let Parses { list, arena, used, .. } = parses;
        let (stem, arena, mut start) =
            (*self.bytes.first_chunk::<SHORT_STEM>()?, &mut arena[..], *used as u32);
        while let [ending, rest @ ..] = endings
            && let Some(piece) = Piece::at(emissions, ending.emission)
            && let Some(head) = piece.head()
            && let Some(room) = arena.get_mut(start as usize..start as usize + SPARE)
        {
            let emission = piece.emission();
            room[..SHORT_STEM].copy_from_slice(&stem);
            room[stem_length..][..TEXT_MARGIN].copy_from_slice(head);
            let length = stem_length as u32 + u32::from(emission.plain_length);
            let weight = self.weight.wrapping_add(emission.weight);
            // It never is, but the test keeps the call that grows the list out of the loop.
            if list.len() == list.capacity() {
                break;
            }
            list.push(Parse { weight, start, length, spelling: self.spelling });
            (start, endings) = (start + length, rest);
        }
        *used = start as usize;
        Some(endings)
    }

    #[inline(never)]
    fn add_any_endings(
        self,
        endings: &[Link],
        emissions: &[u8],
        parses: &mut Parses,
    ) -> Option<()> {
        let stem = self.bytes.get(..self.length())?;
        for ending in endings {
            let emission = Piece::at(emissions, ending.emission)?.emission();
            let length = stem.len() + emission.length as usize;
            if parses.used + length > MOST_OUTPUT_BYTES {
                return None;
            }
            let room = &mut parses.room(length)[..length];
            room[..stem.len()].copy_from_slice(stem);
            end_with_text(room, emissions, ending.emission, self.offset)?;
            parses.commit(length, self.weight.wrapping_add(emission.weight), self.spelling);
        }
        Some(())
    }
}

/// Ends `room` with a text that is long or has boundaries, and gives where that begins.
#[cold]
#[inline(never)]
pub(super) fn end_with_text(
    room: &mut [u8],
    emissions: &[u8],
    place: u32,
    offset: usize,
) -> Option<usize> {
    let text = Piece::text(emissions, place)?;
    let start = room.len().checked_sub(text.len())?;
    room[start..].copy_from_slice(text);
    if Piece::at(emissions, place)?.emission().has_boundary != 0 {
        move_offsets(&mut room[start..], offset as u32);
    }
    Some(start)
}
