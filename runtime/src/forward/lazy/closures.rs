//! Where arcs that read nothing lead, flag diacritics included.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::emissions::Emissions;
use super::flags::FlagMemories;
use super::network::Row;
use crate::forward::Tables;
use crate::image::layout::SILENT_PLACE;
use crate::image::network::{Arc, EMPTY, FLAG};

/// A closure with more paths than this, or a longer one, is not listed. Endless ones have both.
const MOST_PATHS: usize = 2048;
const MOST_ARCS_ON_PATH: usize = 48;
/// Bounds the flag settings that one token can make.
const MOST_SETTINGS: usize = 1 << 24;

/// A state of the stored machine, with the number of its flags' settings.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub state: u32,
    pub memory: u32,
}

/// The end of a path that reads nothing.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub place: Place,
    /// That of the whole path.
    pub emission: u32,
    /// See [`Row::input_bits`].
    pub input_bits: u64,
}

#[derive(Default)]
pub(super) struct Closures {
    pub reached: Vec<Reached>,
    known: HashMap<Place, Option<Range<usize>>>,
    memories: FlagMemories,
    pending: Vec<(Place, u32)>,
    /// How many arcs lead to each of those.
    depths: Vec<usize>,
    seen: HashSet<(Place, u32)>,
    /// Counts the arcs that were followed.
    pub work: usize,
}

impl Closures {
    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        size_of_val(&self.reached[..]) + 48 * self.known.len() + self.memories.size()
    }

    /// The part of `reached` that has the paths from `start`, unless those are too many to list.
    #[inline]
    pub fn of(
        &mut self,
        tables: &Tables<'_>,
        start: Place,
        emissions: &mut Emissions,
    ) -> Option<Option<Range<usize>>> {
        if let Some(known) = self.known.get(&start) {
            return Some(known.clone());
        }
        let first = self.reached.len();
        let is_listed = self.list(tables, start, emissions)?;
        if !is_listed {
            self.reached.truncate(first);
        }
        let range = is_listed.then_some(first..self.reached.len());
        self.known.insert(start, range.clone());
        Some(range)
    }

    #[inline(never)]
    fn list(
        &mut self,
        tables: &Tables<'_>,
        start: Place,
        emissions: &mut Emissions,
    ) -> Option<bool> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.push((start, SILENT_PLACE));
        self.seen.clear();
        self.depths.clear();
        self.depths.push(0);
        while let Some(((place, emission), depth)) = pending.pop().zip(self.depths.pop()) {
            if !self.seen.insert((place, emission)) {
                continue;
            } else if self.seen.len() > MOST_PATHS || depth > MOST_ARCS_ON_PATH {
                return Some(false);
            }
            let row = Row::of(tables, place.state)?;
            let (input_bits, first) = (row.input_bits(), pending.len());
            if input_bits != 0 {
                self.reached.push(Reached { place, emission, input_bits });
            }
            self.add_neighbours(tables, &row, place.memory, emissions, &mut pending)?;
            self.depths.resize(pending.len(), depth + 1);
            for (_, last) in &mut pending[first..] {
                *last = emissions.join(emission, *last)?;
            }
        }
        self.pending = pending;
        Some(true)
    }

    /// Adds the places that are one empty arc or flag away, each with that arc's emission.
    #[inline(always)]
    pub fn add_neighbours(
        &mut self,
        tables: &Tables<'_>,
        row: &Row<'_>,
        memory: u32,
        emissions: &mut Emissions,
        found: &mut Vec<(Place, u32)>,
    ) -> Option<()> {
        let before = found.len();
        row.each(EMPTY, |Arc { target: state, value }| {
            found.push((Place { state, memory }, emissions.import(tables, value)?));
            Some(())
        })?;
        row.each(FLAG, |Arc { target: state, value }| {
            let flag = *tables.flags.get((value / Arc::UNIT) as usize)?;
            let changed = self.memories.apply(memory, flag);
            found.extend(changed.map(|memory| (Place { state, memory }, SILENT_PLACE)));
            Some(())
        })?;
        self.work += found.len() - before;
        (self.memories.settings <= MOST_SETTINGS).then_some(())
    }
}
