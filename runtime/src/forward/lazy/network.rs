//! Reads the states of a stored machine that is not deterministic.

use super::format_1;
use crate::forward::Tables;
use crate::image::network::{Arc, EMPTY, END, FLAG, Header, LONGEST_HEADER};

/// One state's arcs.
#[derive(Clone, Copy)]
pub(super) enum Row<'a> {
    Packed {
        header: Header,
        inputs: &'a [u8],
        /// With spare bytes at their end.
        records: &'a [u8],
        /// The state after this one.
        end: u32,
    },
    Format1(format_1::Row<'a>),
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
        let (header, size) = Header::read(tables.image.checked(bytes.get(..LONGEST_HEADER)?)?)?;
        let length = size + header.body_size();
        let body = &tables.image.checked(bytes.get(..length + size_of::<u64>())?)?[size..];
        let (inputs, records) = body.split_at(header.counts[0] as usize);
        Some(Self::Packed { header, inputs, records, end: state.wrapping_add(length as u32) })
    }

    /// Whether some arcs read nothing, flags included.
    #[inline(always)]
    pub fn has_empty_arcs(&self) -> bool {
        match self {
            Self::Packed { header, .. } => header.counts[2] | header.counts[3] != 0,
            Self::Format1(row) => row.has_empty_arcs(),
        }
    }

    /// Whether it has just one arc, which reads a byte.
    #[inline(always)]
    pub fn is_in_chain(&self) -> bool {
        matches!(self, Self::Packed { header, .. } if header.counts == [1, 0, 0, 0])
    }

    /// At least the [`input_bit`]s of the bytes that it reads, and of the end if it accepts.
    pub fn input_bits(&self) -> u64 {
        let Self::Packed { header, inputs, .. } = self else { return u64::MAX };
        let end = (header.counts[1] > 0).then_some(END);
        inputs.iter().map(|&byte| byte.into()).chain(end).fold(0, |bits, it| bits | input_bit(it))
    }

    /// Visits the arcs for a byte, [`END`], [`EMPTY`] or [`FLAG`].
    #[inline(always)]
    pub fn each(&self, input: u16, mut visit: impl FnMut(Arc) -> Option<()>) -> Option<()> {
        let (header, inputs, records, end) = match *self {
            Self::Packed { header, inputs, records, end } => (header, inputs, records, end),
            Self::Format1(row) => return row.each(input, &mut visit),
        };
        let [bytes, endings, empties, flags] = header.counts.map(|count| count as usize);
        let (first, count) = match input {
            END => (bytes, endings),
            EMPTY => (bytes + endings, empties),
            FLAG => (bytes + endings + empties, flags),
            _ => {
                let first = inputs.partition_point(|&byte| u16::from(byte) < input);
                (first, inputs[first..].iter().take_while(|&&byte| byte == input as u8).count())
            }
        };
        (first..first + count).try_for_each(|index| visit(header.arc(records, index, end)?))
    }
}
