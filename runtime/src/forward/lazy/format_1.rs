//! How format 1 stores a machine that is not deterministic: a state's cell for a class holds the
//! count and the first index of its arcs.

use crate::forward::Tables;
use crate::image::layout::{EMPTY_CLASS, END_CLASS};
use crate::image::network::{Arc, END, FLAG};

/// A bit of a state.
const HAS_EMPTY_ARCS: u32 = 1 << 31;

/// A target; the place of an emission, or twice a flag's number plus 1; and two words of lookahead.
type Record = [u32; 4];

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub tables: &'a Tables<'a>,
    pub state: u32,
}

impl<'a> Row<'a> {
    pub fn has_empty_arcs(self) -> bool {
        self.state & HAS_EMPTY_ARCS != 0
    }

    #[inline(never)]
    pub fn arcs(self, input: u16) -> Option<impl Iterator<Item = Arc> + 'a> {
        let class = match input {
            ..END => self.tables.classes[input as usize],
            END => END_CLASS,
            _ => EMPTY_CLASS,
        };
        let (count, first) =
            self.tables.cell(self.state & !HAS_EMPTY_ARCS, class).unwrap_or((0, 0));
        let records: &[Record] = bytemuck::try_cast_slice(self.tables.network).ok()?;
        let arc = move |&[target, value, ..]: &Record| match (input == FLAG, value % 2 == 1) {
            (true, true) => Some(Arc { target, value: (value / 2).checked_mul(Arc::UNIT)? }),
            (false, false) => Some(Arc { target, value }),
            _ => None,
        };
        Some(records.get(first as usize..)?.get(..count as usize)?.iter().filter_map(arc))
    }
}
