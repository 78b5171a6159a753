//! A double array that grows, so that lanes read a lazy machine just as they do a stored one.
//!
//! A row that has no room for a new cell moves to the end. Its old cells stay, and are still right,
//! so the cells that lead to it are mended only when one that it lacks is wanted.

use super::roomy;
use crate::hint::prefetch;
use crate::image::layout::{Cell, UNUSED_CLASS};

/// A row with this many cells is likely to get more, so its gaps are left for those.
const BUSY_ROW: usize = 4;
/// The classes below this are so frequent that a busy row keeps room for them.
const FREQUENT_CLASSES: usize = 24;
/// Gaps this far behind the end are given up.
const WINDOW: usize = 32;

/// A state's latest base, or 0 if it has none yet; and one more than its highest class.
pub(super) type Row = [u32; 2];

pub(super) struct Table {
    pub cells: Vec<Cell>,
    /// The state that has, or had, each base; or 0.
    owners: Vec<u32>,
    /// New rows take no cell before this one.
    cursor: usize,
    moving: Vec<(u16, Cell)>,
}

impl Table {
    pub fn new() -> Self {
        let (cells, owners, moving) = (roomy(), roomy(), Vec::new());
        Self { cells, owners, cursor: usize::from(UNUSED_CLASS) + 1, moving }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.owners[..])
    }

    /// The target's base and what is emitted, if they are known at this base.
    #[inline(always)]
    pub fn get(&self, base: u32, class: u16) -> Option<(u32, u32)> {
        self.cells.get(base as usize + usize::from(class))?.values_for(class)
    }

    #[inline(always)]
    pub fn prefetch_owner(&self, base: u32) {
        prefetch(&self.owners, base as usize);
    }

    pub fn owner(&self, base: u32) -> u32 {
        self.owners[base as usize]
    }

    /// A state's latest base. A new state gets one at which a cell is kept for `class`.
    pub fn base(&mut self, state: u32, [base, _]: &mut Row, class: u16) -> Option<u32> {
        if *base == 0 {
            self.moving.clear();
            self.moving.push((class, Cell::RESERVED));
            *base = self.place(state)?;
        }
        Some(*base)
    }

    /// Adds a cell to a row that has a base, and gives its base after that.
    pub fn insert(
        &mut self,
        [base, width]: &mut Row,
        class: u16,
        (target, emits): (u32, u32),
    ) -> Option<u32> {
        let cell = Cell::new(class, target, emits);
        *width = u32::max(*width, u32::from(class) + 1);
        let cells = &mut self.cells[*base as usize..][..*width as usize];
        if [Cell::VACANT, Cell::RESERVED].contains(&cells[usize::from(class)]) {
            cells[usize::from(class)] = cell;
        } else {
            let all = (0..).zip(cells.iter().copied());
            self.moving.clear();
            self.moving.extend(all.filter(|&(class, cell)| cell.values_for(class).is_some()));
            self.moving.push((class, cell));
            *base = self.place(self.owner(*base))?;
        }
        Some(*base)
    }

    /// Makes a cell lead to another base of the same state.
    pub fn redirect(&mut self, base: u32, class: u16, target: u32) {
        if let Some((_, emits)) = self.get(base, class) {
            self.cells[base as usize + usize::from(class)] = Cell::new(class, target, emits);
        }
    }

    /// Gives a state a new base, and puts the `moving` cells there.
    fn place(&mut self, state: u32) -> Option<u32> {
        let Self { cells, owners, moving, cursor, .. } = self;
        let classes = || moving.iter().map(|&(class, _)| usize::from(class));
        let is_busy = moving.len() >= BUSY_ROW;
        let mut base = *cursor - if is_busy { 0 } else { classes().min()? };
        loop {
            if cells.len() <= base + usize::from(UNUSED_CLASS) {
                let length = Some(base + 1024).filter(|&length| length < Cell::LIMIT as usize)?;
                cells.resize(length, Cell::VACANT);
                owners.resize(length, 0);
            }
            if owners[base] == 0 && classes().all(|class| cells[base + class] == Cell::VACANT) {
                break;
            }
            base += 1;
        }
        moving.iter().for_each(|&(class, cell)| cells[base + usize::from(class)] = cell);
        *cursor = match is_busy {
            true => base + classes().max()?.clamp(FREQUENT_CLASSES, 2 * FREQUENT_CLASSES),
            false => (*cursor).max((base + classes().min()?).saturating_sub(WINDOW)),
        };
        while cells.get(*cursor).is_some_and(|&cell| cell != Cell::VACANT) {
            *cursor += 1;
        }
        owners[base] = state;
        Some(base as u32)
    }
}
