//! Reads the states of a stored machine that is not deterministic.

use wide::u8x16;

use super::format_1;
use crate::forward::Tables;
use crate::image::network::{Arc, EMPTY, END, FLAG, Header, LONGEST_HEADER};

/// One state's arcs.
#[derive(Clone, Copy)]
pub(super) enum Row<'a> {
    Packed {
        header: Header,
        /// The inputs, the records, and spare bytes.
        body: &'a [u8],
        /// The state after this one.
        end: u32,
    },
    Format1(format_1::Row<'a>),
}

/// What is told of a state without reading its arcs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// It has just one arc, which reads a byte.
    InChain,
    HasEmptyArcs,
    Other,
}

impl Shape {
    #[inline(always)]
    pub fn of(tables: &Tables<'_>, state: u32) -> Option<Self> {
        if tables.image.version() > 1
            && let Some(first) = tables.network.get(state as usize..=state as usize)
            && let Some(count) = Header::few_arcs(tables.image.checked(first)?[0])
        {
            return Some(if count == 1 { Self::InChain } else { Self::Other });
        }
        Some(if Row::of(tables, state)?.has_empty_arcs() {
            Self::HasEmptyArcs
        } else {
            Self::Other
        })
    }
}

/// Stands for an input in a set of inputs. Several share a bit.
pub(super) fn input_bit(input: u16) -> u64 {
    1 << ((input ^ input >> 6) % 64)
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn of(tables: &'a Tables<'a>, state: u32) -> Option<Self> {
        if tables.image.version() == 1 {
            return Some(Self::Format1(format_1::Row { tables, state }));
        }
        let bytes = tables.network.get(state as usize..)?;
        let (header, size) = Header::read(bytes.first_chunk()?);
        let length = size + header.body_size();
        // A damaged header may claim more than there is, and is then still among what is checked.
        let whole = tables.image.checked(&bytes[..bytes.len().min(length + LONGEST_HEADER)])?;
        Some(Self::Packed {
            header,
            body: whole.get(size..length + LONGEST_HEADER)?,
            end: state.wrapping_add(length as u32),
        })
    }

    /// Whether some arcs read nothing, flags included.
    #[inline(always)]
    pub fn has_empty_arcs(&self) -> bool {
        match self {
            Self::Packed { header, .. } => header.counts[2] | header.counts[3] != 0,
            Self::Format1(row) => row.has_empty_arcs(),
        }
    }

    /// At least the [`input_bit`]s of the bytes that it reads, and of the end if it accepts.
    pub fn input_bits(&self) -> u64 {
        let Self::Packed { header, body, .. } = self else { return u64::MAX };
        let inputs = &body[..header.counts[0] as usize];
        let end = (header.counts[1] > 0).then_some(END);
        inputs.iter().map(|&byte| byte.into()).chain(end).fold(0, |bits, it| bits | input_bit(it))
    }

    /// Visits the arcs for a byte, [`END`], [`EMPTY`] or [`FLAG`].
    #[inline(always)]
    pub fn each(&self, input: u16, mut visit: impl FnMut(Arc) -> Option<()>) -> Option<()> {
        let (header, body, end) = match *self {
            Self::Packed { header, body, end } => (header, body, end),
            Self::Format1(row) => return row.arcs(input)?.try_for_each(visit),
        };
        let [bytes, endings, empties, flags] = header.counts.map(|count| count as usize);
        let (first, count) = match input {
            END => (bytes, endings),
            EMPTY => (bytes + endings, empties),
            FLAG => (bytes + endings + empties, flags),
            _ => {
                let first = find(input as u8, body, bytes);
                (first, body[first..bytes].iter().take_while(|&&byte| byte == input as u8).count())
            }
        };
        (first..first + count)
            .try_for_each(|index| visit(header.arc(&body[bytes..], index, end)?))
    }
}

/// Where `byte` first is among the first `count` of `bytes`, or else `count`. 16 more must follow.
#[inline(always)]
fn find(byte: u8, bytes: &[u8], count: usize) -> usize {
    let found =
        bytes.as_chunks().0.iter().zip((0..count).step_by(16)).find_map(|(&chunk, start)| {
            let equal = u8x16::from_array(chunk).simd_eq(u8x16::splat(byte)).to_bitmask();
            (equal != 0).then(|| start + equal.trailing_zeros() as usize)
        });
    found.map_or(count, |index| index.min(count))
}
