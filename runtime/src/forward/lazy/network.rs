//! Reads the states of a stored machine that is not deterministic.

use wide::u8x16;

use super::format_1;
use crate::forward::Tables;
use crate::image::network::{Arc, EMPTY, END, FLAG, Header, LONGEST_HEADER};

/// Checking this much of a network takes as long as checking the page of one state at a time.
const BYTES_PER_STATE: usize = 256;

/// What is told of a state without reading its arcs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// It has just one arc, which reads a byte.
    InChain,
    HasEmptyArcs,
    Other,
}

/// Stands for an input in a set of inputs. Several share a bit.
#[inline(always)]
pub(super) fn input_bit(input: u16) -> u64 {
    1 << ((input ^ input >> 6) % 64)
}

/// The states are checked one by one, until it is cheaper to check them all.
#[derive(Default)]
pub(super) struct Trust {
    is_complete: bool,
}

impl Trust {
    /// The network, for one who has followed `work` arcs so far. `None` if it is damaged.
    #[inline(always)]
    pub fn network<'a>(&mut self, tables: &'a Tables<'a>, work: usize) -> Option<Network<'a>> {
        if !self.is_complete
            && tables.image.version() > 1
            && (work > tables.network.len() / BYTES_PER_STATE
                || !tables.image.has_unchecked_pages())
        {
            tables.image.checked(tables.network)?;
            self.is_complete = true;
        }
        Some(Network { tables, trusted: if self.is_complete { tables.network } else { &[] } })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Network<'a> {
    pub tables: &'a Tables<'a>,
    /// Empty if the states need a check, or are in format 1. A bounds check then covers those too.
    trusted: &'a [u8],
}

/// A packed state.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    header: Header,
    /// Begins with the inputs, the records, and spare bytes.
    body: &'a [u8],
    /// The state after this one.
    end: u32,
}

impl<'a> Network<'a> {
    /// `None` if the state needs more care.
    #[inline(always)]
    pub fn trusted_row(self, state: u32) -> Option<Row<'a>> {
        Row::at(self.trusted, state)
    }

    fn checked_row(self, state: u32) -> Option<Row<'a>> {
        let Tables { network, image, .. } = *self.tables;
        let row = Row::at(network, state)?;
        // A damaged header may claim more than there is, and is then still among what is checked.
        let end = network.len().min(row.end.max(state) as usize + LONGEST_HEADER);
        image.checked(network.get(state as usize..end)?).map(|_| row)
    }

    fn format_1(self, state: u32) -> Option<format_1::Row<'a>> {
        (self.tables.image.version() == 1).then_some(format_1::Row { tables: self.tables, state })
    }

    #[inline(always)]
    pub fn shape(self, state: u32) -> Option<Shape> {
        match self.trusted.get(state as usize).and_then(|&first| Header::few_arcs(first)) {
            Some(count) => Some(if count == 1 { Shape::InChain } else { Shape::Other }),
            None => self.shape_of_any(state),
        }
    }

    #[inline(never)]
    fn shape_of_any(self, state: u32) -> Option<Shape> {
        let counts = match (self.trusted_row(state), self.format_1(state)) {
            (Some(row), _) => row.header.counts,
            (_, Some(row)) => [0, 0, row.has_empty_arcs().into(), 0],
            _ => self.checked_row(state)?.header.counts,
        };
        Some(match counts {
            [1, 0, 0, 0] => Shape::InChain,
            [.., 0, 0] => Shape::Other,
            _ => Shape::HasEmptyArcs,
        })
    }

    /// At least the [`input_bit`]s of the bytes that a state reads, and of the end if it accepts.
    pub fn input_bits(self, state: u32) -> Option<u64> {
        if self.format_1(state).is_some() {
            return Some(u64::MAX);
        }
        let Row { header, body, .. } = self.checked_row(state)?;
        let inputs = body.get(..header.counts[0] as usize)?.iter().map(|&byte| byte.into());
        let end = (header.counts[1] > 0).then_some(END);
        Some(inputs.chain(end).fold(0, |bits, input| bits | input_bit(input)))
    }

    /// Adds a state's arcs for a byte, [`END`], [`EMPTY`] or [`FLAG`] to `arcs`.
    #[inline(never)]
    pub fn add_arcs(self, state: u32, input: u16, arcs: &mut Vec<Arc>) -> Option<()> {
        if let Some(row) = self.format_1(state) {
            arcs.extend(row.arcs(input)?);
            return Some(());
        }
        let row = self.trusted_row(state).or_else(|| self.checked_row(state))?;
        let [bytes, endings, empties, flags] = row.header.counts.map(|count| count as usize);
        let (first, count) = match input {
            END => (bytes, endings),
            EMPTY => (bytes + endings, empties),
            FLAG => (bytes + endings + empties, flags),
            _ => {
                return row.each(input as u8, |arc| {
                    arcs.push(arc);
                    Some(())
                });
            }
        };
        // Records may have no width, so a forged count is not bounded by them.
        (count <= row.body.len()).then_some(())?;
        (first..first + count).try_for_each(|index| row.arc(index).map(|arc| arcs.push(arc)))
    }
}

impl<'a> Row<'a> {
    #[inline(always)]
    fn at(network: &'a [u8], state: u32) -> Option<Self> {
        let bytes = network.get(state as usize..)?;
        let (header, size) = Header::read(bytes.first_chunk()?);
        let end = state.wrapping_add((size + header.body_size()) as u32);
        Some(Self { header, body: &bytes[size..], end })
    }

    #[inline(always)]
    fn arc(&self, index: usize) -> Option<Arc> {
        self.header.arc(self.body, index, self.end)
    }

    /// Visits the arcs that read `byte`.
    #[inline(always)]
    pub fn each(&self, byte: u8, mut visit: impl FnMut(Arc) -> Option<()>) -> Option<()> {
        let (count, mut first) = (self.header.counts[0] as usize, 0);
        loop {
            let inputs = u8x16::from_array(*self.body.get(first..)?.first_chunk()?);
            let own = (1 << (count - first).min(16)) - 1;
            let mut found = inputs.simd_eq(u8x16::splat(byte)).to_bitmask() & own;
            while found != 0 {
                visit(self.arc(first + found.trailing_zeros() as usize)?)?;
                found &= found - 1;
            }
            first += 16;
            if first >= count {
                return Some(());
            }
        }
    }
}
