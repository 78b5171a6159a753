//! A deterministic machine reads the lanes of a batch in step, with no branch on any byte.
//!
//! A separator ends its token and starts the next. A token that is stuck stays in state 0, and
//! emits nothing more.

use super::Tables;
use super::batch::{Batch, GROUP, LANE_SIZE, LANES, SEPARATOR};
use crate::hint::prefetch;
use crate::image::layout::{Cell, END_CLASS};
use crate::lattice::{MARGIN, POSITIONS, Trail};

/// What each byte means in a lane.
pub(super) struct Lanes {
    classes: [u32; 256],
    probes: [Cell; 256],
    /// The state to go on in, beside the one that the byte leads to.
    restarts: [u32; 256],
}

impl Lanes {
    pub fn new(tables: &Tables<'_>) -> Box<Self> {
        let mut classes = *tables.classes;
        classes[SEPARATOR as usize] = END_CLASS;
        let probes = classes.map(|class| Cell::new(class, 0, 0));
        Box::new(Self { classes: classes.map(u32::from), probes, restarts: [0; _] })
    }

    /// Each lane asks for its next cell, which has arrived by the time that its turn comes again.
    #[inline(never)]
    pub fn scan(&mut self, tables: &Tables<'_>, start: u32, batch: &Batch, trail: &mut Trail) {
        self.restarts[SEPARATOR as usize] = start;
        let tables = *tables;
        let class_at =
            |trail: &Trail, position: usize| self.classes[trail.bytes[MARGIN + position] as usize];
        let mut cells: [u32; LANES] =
            std::array::from_fn(|lane| start.wrapping_add(class_at(trail, lane * LANE_SIZE)));
        let groups = &mut cells.as_chunks_mut::<GROUP>().0[..batch.lane_count / GROUP];
        for step in 0..batch.longest_lane.min(LANE_SIZE - 1) {
            for (number, group) in groups.iter_mut().enumerate() {
                // The remainder changes nothing, but spares the bounds checks.
                let first = (number * GROUP * LANE_SIZE + step) % (POSITIONS / 2);
                for (lane, cell) in group.iter_mut().enumerate() {
                    let position = first + lane * LANE_SIZE;
                    let byte = trail.bytes[MARGIN + position] as usize;
                    let (state, emits) = tables.cell_or_zero(*cell, self.probes[byte]);
                    *cell =
                        (state | self.restarts[byte]).wrapping_add(class_at(trail, position + 1));
                    prefetch(tables.cells, *cell as usize);
                    trail.emitted[position + 1] = emits;
                    trail.marks[MARGIN + position + 1] = emits as u8;
                }
            }
        }
    }
}
