//! Where arcs that read nothing lead, flag diacritics included.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::emissions::Emissions;
use super::flags::FlagMemories;
use super::hypothesis::Place;
use super::network::Network;
use super::roomy;
use crate::image::layout::SILENT_PLACE;
use crate::image::network::{Arc, EMPTY, FLAG};

/// A closure with more paths than this, or a longer one, is not listed. Endless ones have both.
const MOST_PATHS: usize = 2048;
const MOST_ARCS_ON_PATH: u32 = 48;

/// The end of a path that reads nothing.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub place: Place,
    /// That of the whole path.
    pub emission: u32,
    /// See [`Network::input_bits`].
    pub input_bits: u64,
}

/// A state that a closure has passed. With flags, each is passed under many settings.
#[derive(Clone, Copy)]
struct Junction {
    input_bits: u64,
    /// In `arcs`, where its empty arcs start, where its flags do, and where those end.
    bounds: [u32; 3],
}

#[derive(Default)]
pub(super) struct Closures {
    pub reached: Vec<Reached>,
    known: HashMap<Place, Option<Range<u32>>>,
    junctions: HashMap<u32, Junction>,
    /// An empty one has its emission imported.
    arcs: Vec<Arc>,
    memories: FlagMemories,
    /// Places, with the emission and the number of arcs that lead there.
    pending: Vec<(Place, u32, u32)>,
    seen: HashSet<(Place, u32)>,
    /// Counts the arcs that were followed.
    pub work: usize,
}

impl Closures {
    pub fn new() -> Self {
        Self { reached: roomy(), ..Self::default() }
    }

    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        let maps = 48 * (self.known.len() + self.junctions.len());
        size_of_val(&self.reached[..]) + size_of_val(&self.arcs[..]) + maps + self.memories.size()
    }

    /// The part of `reached` that has the paths from `start`, unless those are too many to list.
    #[inline]
    pub fn of(
        &mut self,
        network: Network<'_>,
        start: Place,
        emissions: &mut Emissions,
    ) -> Option<Option<Range<u32>>> {
        self.known.get(&start).cloned().or_else(|| self.learn(network, start, emissions))
    }

    #[inline(never)]
    fn learn(
        &mut self,
        network: Network<'_>,
        start: Place,
        emissions: &mut Emissions,
    ) -> Option<Option<Range<u32>>> {
        let first = self.reached.len();
        let is_listed = self.list(network, start, emissions)?;
        if !is_listed {
            self.reached.truncate(first);
        }
        let range = is_listed.then_some(first as u32..self.reached.len() as u32);
        self.known.insert(start, range.clone());
        Some(range)
    }

    fn list(
        &mut self,
        network: Network<'_>,
        start: Place,
        emissions: &mut Emissions,
    ) -> Option<bool> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.push((start, SILENT_PLACE, 0));
        self.seen.clear();
        while let Some((place, emission, depth)) = pending.pop() {
            if !self.seen.insert((place, emission)) {
                continue;
            } else if self.seen.len() > MOST_PATHS || depth > MOST_ARCS_ON_PATH {
                return Some(false);
            }
            let junction = self.junction(network, place.state(), emissions)?;
            if junction.input_bits != 0 {
                self.reached.push(Reached { place, emission, input_bits: junction.input_bits });
            }
            self.each_neighbour(network, junction, place, |next, last| {
                pending.push((next, emissions.join(emission, last)?, depth + 1));
                Some(())
            })?;
        }
        self.pending = pending;
        Some(true)
    }

    #[inline(always)]
    fn junction(
        &mut self,
        network: Network<'_>,
        state: u32,
        emissions: &mut Emissions,
    ) -> Option<Junction> {
        self.junctions.get(&state).copied().or_else(|| self.add_junction(network, state, emissions))
    }

    #[cold]
    fn add_junction(
        &mut self,
        network: Network<'_>,
        state: u32,
        emissions: &mut Emissions,
    ) -> Option<Junction> {
        let first = self.arcs.len();
        network.add_arcs(state, EMPTY, &mut self.arcs)?;
        for arc in &mut self.arcs[first..] {
            arc.value = emissions.import(network.tables, arc.value)?;
        }
        let first_flag = self.arcs.len();
        network.add_arcs(state, FLAG, &mut self.arcs)?;
        let bounds = [first, first_flag, self.arcs.len()].map(|bound| bound as u32);
        let junction = Junction { input_bits: network.input_bits(state)?, bounds };
        self.junctions.insert(state, junction);
        Some(junction)
    }

    /// Visits the places that are one empty arc or flag away, each with that arc's emission.
    #[inline(always)]
    fn each_neighbour(
        &mut self,
        network: Network<'_>,
        junction: Junction,
        place: Place,
        mut visit: impl FnMut(Place, u32) -> Option<()>,
    ) -> Option<()> {
        let [first, first_flag, end] = junction.bounds.map(|bound| bound as usize);
        self.work += first_flag - first;
        for arc in &self.arcs[first..first_flag] {
            visit(place.with_state(arc.target), arc.value)?;
        }
        for arc in &self.arcs[first_flag..end] {
            let flag = *network.tables.flags.get((arc.value / Arc::UNIT) as usize)?;
            if let Some(memory) = self.memories.apply(place.memory(), flag) {
                self.work += 1;
                visit(Place::new(arc.target, memory), SILENT_PLACE)?;
            }
        }
        (!self.memories.is_full()).then_some(())
    }

    /// Adds those places to `found`.
    pub fn add_neighbours(
        &mut self,
        network: Network<'_>,
        place: Place,
        emissions: &mut Emissions,
        found: &mut Vec<(Place, u32)>,
    ) -> Option<()> {
        let junction = self.junction(network, place.state(), emissions)?;
        self.each_neighbour(network, junction, place, |next, emission| {
            found.push((next, emission));
            Some(())
        })
    }
}
