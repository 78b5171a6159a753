//! Works out one transition: the set of hypotheses that it leads to, and its block of links.
//!
//! Output waits for the next byte, so arcs that read nothing are followed only on the way to that
//! byte, and are joined to its link. Where their paths are too many to list, as around a cycle, the
//! hypothesis *spreads*: each place that it reaches is a hypothesis too, linked within the block.

use foldhash::HashMap;

use super::closures::Closures;
use super::emissions::{Emissions, LONGEST_SKIP, skipped_by};
use super::hypothesis::{Hypothesis, MOST_SOURCES, Place, role};
use super::lists::Lists;
use super::network::{Network, Shape, Trust};
use super::steps::{ALLOWANCE, Step, Steps};
use super::table::Row;
use crate::forward::Tables;
use crate::hint::prefetch;
use crate::image::layout::{COPY_PLACE, Link, emits};
use crate::image::links::{Way, add_block, add_endings};
use crate::image::network::END;

/// The state with no hypothesis.
pub(super) const DEAD: u32 = 1;
/// A hypothesis that writes nothing waits for this many bytes, or along a chain such as a tag's
/// spelling for more. One that writes does not: it would carry its stem into the endings' states.
const LONGEST_WAIT: u32 = 8;
const _: () = assert!(LONGEST_SKIP < role::HAS_CLOSURE);
const _: () = assert!(role::HAS_CLOSURE + LONGEST_WAIT < role::SPREADS);

/// A set is stored as the table's [`Row`], its length, and its hypotheses.
const HEAD: usize = 2;

pub(super) struct Subsets {
    sets: Lists<Hypothesis>,
    blocks: Lists<Link>,
    emissions: Emissions,
    closures: Closures,
    trust: Trust,
    /// The arcs followed for earlier tokens.
    earlier_work: usize,
    steps: Steps,
    ways: Vec<Way>,
}

impl Subsets {
    pub fn new() -> Self {
        let (closures, (trust, earlier_work, steps, ways)) = (Closures::new(), Default::default());
        let (mut sets, blocks, emissions) = (Lists::new(), Lists::new(), Emissions::new());
        sets.items.extend([Hypothesis(0); HEAD]);
        Self { sets, blocks, emissions, closures, trust, earlier_work, steps, ways }
    }

    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        self.sets.size() + self.blocks.size() + self.emissions.size() + self.closures.size()
    }

    #[inline(always)]
    pub fn output(&self) -> (&[Link], &[u8]) {
        (&self.blocks.items, &self.emissions.bytes)
    }

    /// Grows with each new state.
    #[inline(always)]
    pub fn state_limit(&self) -> usize {
        self.sets.items.len()
    }

    /// The word that a state keeps for the table, so that they share its line of the cache.
    #[inline(always)]
    pub fn row(&mut self, state: u32) -> Option<&mut Row> {
        self.sets.items.get_mut(state as usize).map(bytemuck::cast_mut)
    }

    /// Asks for a state's hypotheses.
    #[inline(always)]
    pub fn prefetch_set(&self, state: u32) {
        [0, 7].into_iter().for_each(|word| prefetch(&self.sets.items, state as usize + word));
    }

    /// Asks for their arcs.
    #[inline(always)]
    pub fn prefetch_arcs(&self, tables: &Tables<'_>, state: u32) {
        for hypothesis in set_at(&self.sets, state).unwrap_or_default() {
            let start = hypothesis.place().state() as usize;
            match hypothesis.role() < role::HAS_CLOSURE {
                true => prefetch(tables.network, start),
                false => prefetch(&self.closures.reached, start),
            }
        }
    }

    pub fn renew_allowance(&mut self) {
        self.earlier_work =
            self.earlier_work.saturating_add(std::mem::take(&mut self.closures.work));
    }

    /// The state before any input, and what it emits.
    pub fn start(&mut self, tables: &Tables<'_>, state: u32) -> Option<(u32, u32)> {
        let network = self.trust.network(tables, self.earlier_work)?;
        let (place, first) = (Place::new(state, 0), self.begin_set());
        let hypothesis = self.hypothesis_at(network, place, network.shape(state)?)?;
        if hypothesis.role() == role::SPREADS {
            // A cycle may lead back to the start state, but not to the start of all paths.
            self.sets.items.extend([Hypothesis::new(place, role::ORIGIN), hypothesis]);
            self.ways.extend([0, 1].map(|target| Way { target, ..Way::default() }));
            self.spread(network, first)?;
        } else {
            self.sets.items.push(hypothesis);
        }
        Some(self.finish(first))
    }

    /// The state after a byte or the end, and what is emitted.
    #[inline(never)]
    pub fn step(&mut self, tables: &Tables<'_>, state: u32, input: u16) -> Option<(u32, u32)> {
        let network = self.trust.network(tables, self.earlier_work)?;
        let Self { sets, emissions, closures, steps, .. } = self;
        steps.find(network, (set_at(sets, state)?, input), closures, emissions)?;
        if steps.list.is_empty() {
            return Some((DEAD, 0));
        } else if input == END {
            return Some((DEAD, self.endings()));
        }
        let (mut steps, first) = (std::mem::take(&mut steps.list), self.begin_set());
        steps.sort_unstable();
        let spreads = self.add_hypotheses(network, &steps);
        self.steps.list = steps;
        if spreads? {
            self.spread(network, first)?;
        }
        Some(self.finish(first))
    }

    /// Begins a set after the last, and gives where its first hypothesis goes.
    #[inline(always)]
    fn begin_set(&mut self) -> usize {
        self.ways.clear();
        self.sets.begin();
        self.sets.items.extend([Hypothesis(0); HEAD]);
        self.sets.items.len()
    }

    /// Adds a hypothesis for each target of the sorted steps, and its ways. Says whether any spreads.
    #[inline(always)]
    fn add_hypotheses(&mut self, network: Network<'_>, mut steps: &[Step]) -> Option<bool> {
        let (mut target, mut spreads) = (0, false);
        while let Some(&step) = steps.split_off_first() {
            let way_of =
                |step: Step| Way { target, source: step.source(), emission: step.emission() };
            let (place, mut way) = (step.target(), way_of(step));
            let shape = network.shape(place.state())?;
            let mut hypothesis = self.hypothesis_at(network, place, shape)?;
            let is_alone = steps.first().is_none_or(|next| next.target() != place);
            if hypothesis.role() == role::SPREADS {
                spreads = true;
            } else if is_alone && let Some(waited) = wait_for(step, shape) {
                // Its way keeps the later hypotheses in their places, and is never followed.
                hypothesis = hypothesis.waiting(waited, step.source());
                way = Way { target, ..Way::default() };
            }
            self.sets.items.push(hypothesis);
            self.ways.push(way);
            while let Some(&next) = steps.first().filter(|next| next.target() == place) {
                if std::mem::replace(&mut way, way_of(next)) != way {
                    self.ways.push(way);
                }
                steps = &steps[1..];
            }
            target += 1;
        }
        Some(spreads)
    }

    /// One that has a link.
    #[inline(always)]
    fn hypothesis_at(
        &mut self,
        network: Network<'_>,
        place: Place,
        shape: Shape,
    ) -> Option<Hypothesis> {
        if shape != Shape::HasEmptyArcs {
            return Some(Hypothesis::new(place, role::PLAIN));
        }
        let paths = self.closures.of(network, place, &mut self.emissions)?;
        let spreading = Hypothesis::new(place, role::SPREADS);
        (self.closures.work <= ALLOWANCE).then(|| paths.map_or(spreading, Hypothesis::with_closure))
    }

    /// Adds a hypothesis for each place that empty arcs lead to from those that spread.
    #[cold]
    fn spread(&mut self, network: Network<'_>, first: usize) -> Option<()> {
        let Self { sets: Lists { items, .. }, closures, emissions, ways, .. } = self;
        let spreading = items[first..].iter().zip(0..).filter(|(it, _)| it.role() == role::SPREADS);
        let mut numbers: HashMap<Place, u32> =
            spreading.map(|(hypothesis, number)| (hypothesis.place(), number)).collect();
        let (mut source, mut neighbours) = (0, Vec::new());
        while let Some(&hypothesis) = items.get(first + source as usize) {
            if hypothesis.role() == role::SPREADS {
                closures.add_neighbours(network, hypothesis.place(), emissions, &mut neighbours)?;
            }
            for (place, emission) in neighbours.drain(..) {
                let target = *numbers.entry(place).or_insert_with(|| {
                    items.push(Hypothesis::new(place, role::SPREADS));
                    (items.len() - first) as u32 - 1
                });
                ways.push(Way { target, source, emission });
            }
            source += (closures.work <= ALLOWANCE).then_some(1)?;
        }
        ways.sort_unstable();
        Some(())
    }

    #[inline(always)]
    fn finish(&mut self, first: usize) -> (u32, u32) {
        let Self { sets, blocks, ways, .. } = self;
        sets.items[first - 1] = Hypothesis((sets.items.len() - first) as u64);
        let set_hash = sets.hash();
        blocks.begin();
        let marks = add_block(ways, COPY_PLACE, &mut blocks.items);
        let block_hash = blocks.hash();
        sets.prefetch_rival(set_hash);
        let block = blocks.finish(0, block_hash);
        (sets.finish(1, set_hash), emits(block, marks))
    }

    #[inline(never)]
    fn endings(&mut self) -> u32 {
        let Self { emissions, steps, ways, blocks, .. } = self;
        let way = |step: &Step| Way { target: 0, source: step.source(), emission: step.emission() };
        ways.clear();
        ways.extend(steps.list.iter().map(way));
        blocks.begin();
        add_endings(ways, |place| (emissions.get(place), emissions.text(place)), &mut blocks.items);
        emits(blocks.finish(0, blocks.hash()), 0)
    }
}

#[inline(always)]
fn set_at(sets: &Lists<Hypothesis>, state: u32) -> Option<&[Hypothesis]> {
    let (head, rest) = sets.items.get(state as usize..)?.split_first_chunk::<HEAD>()?;
    rest.get(..head[1].0 as usize)
}

/// For how many bytes the step has waited, if its link is to be joined to the next, so that the
/// assembler crosses them in one step.
#[inline(always)]
fn wait_for(step: Step, target: Shape) -> Option<u32> {
    let longest = if target == Shape::InChain { LONGEST_SKIP - 1 } else { LONGEST_WAIT };
    skipped_by(step.emission()).filter(|&bytes| bytes <= longest && step.source() < MOST_SOURCES)
}
