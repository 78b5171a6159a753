//! Works out one transition: the set of hypotheses that it leads to, and its block of links.
//!
//! Output waits for the next byte, so arcs that read nothing are followed only on the way to that
//! byte, and are joined to its link. Where their paths are too many to list, as around a cycle, the
//! hypothesis *spreads*: each place that it reaches is a hypothesis too, linked within the block.

use foldhash::HashMap;

use super::closures::{Closures, Place, Reached};
use super::emissions::Emissions;
use super::lists::Lists;
use super::network::{Row, Shape, input_bit};
use super::table::ROW_WORDS;
use crate::forward::Tables;
use crate::hint::prefetch;
use crate::image::layout::{COPY_PLACE, Emission, Link, SILENT_PLACE, emits};
use crate::image::links::{Way, add_block, add_endings};
use crate::image::network::END;

/// The state with no hypothesis.
pub(super) const DEAD: u32 = 1;
/// Bounds the time and memory for one token, in arcs followed.
const ALLOWANCE: usize = 1 << 24;
/// A hypothesis that writes nothing waits for this many bytes, or along a chain such as a tag's
/// spelling for more. One that writes does not: it would carry its stem into the endings' states.
const LONGEST_WAIT: u8 = 8;
const LONGEST_WAIT_IN_CHAIN: u8 = 32;

/// Values of [`Hypothesis::held`] that are no emission.
const SPREADS: u32 = u32::MAX;
const IS_ORIGIN: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Default)]
struct Hypothesis {
    place: Place,
    /// If it waits, it has no link. This is then the emission since it had one, and else silent.
    held: u32,
    /// If it waits, the hypothesis that it was then.
    source: u32,
}

/// A set is stored as words: those of the table's [`Row`](super::table::Row), its length in words,
/// and its hypotheses. One that is more than a state is a mark and then its four fields.
const HEAD: usize = ROW_WORDS + 1;
const HAS_MORE: u32 = 1 << 30;

impl Hypothesis {
    fn write(self, words: &mut Vec<u32>) {
        let Self { place: Place { state, memory }, held, source } = self;
        if memory | held | (state & HAS_MORE) == 0 {
            words.push(state);
        } else {
            words.extend([HAS_MORE, state, memory, held, source]);
        }
    }

    fn read(words: &mut &[u32]) -> Option<Self> {
        let state = *words.split_off_first()?;
        if state != HAS_MORE {
            return Some(Self { place: Place { state, memory: 0 }, ..Self::default() });
        }
        let (&[state, memory, held, source], rest) = words.split_first_chunk()?;
        *words = rest;
        Some(Self { place: Place { state, memory }, held, source })
    }
}

/// One way to a place.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Step {
    target: Place,
    source: u32,
    emission: u32,
}

impl Step {
    /// One number compares without branches.
    #[inline(always)]
    fn key(self) -> u128 {
        let Self { target: Place { state, memory }, source, emission } = self;
        [state, memory, source, emission]
            .into_iter()
            .fold(0, |key, word| key << 32 | u128::from(word))
    }
}

pub(super) struct Subsets {
    sets: Lists<u32>,
    blocks: Lists<Link>,
    emissions: Emissions,
    closures: Closures,
    steps: Vec<Step>,
    set: Vec<Hypothesis>,
    words: Vec<u32>,
    ways: Vec<Way>,
    block: Vec<Link>,
}

impl Subsets {
    pub fn new() -> Self {
        let (closures, steps, set, words, ways, block) = Default::default();
        let (mut sets, blocks, emissions) = (Lists::new(), Lists::new(), Emissions::new());
        sets.items.extend([0; HEAD]);
        Self { sets, blocks, emissions, closures, steps, set, words, ways, block }
    }

    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        self.sets.size() + self.blocks.size() + self.emissions.size() + self.closures.size()
    }

    #[inline(always)]
    pub fn output(&self) -> (&[Link], &[u8]) {
        (&self.blocks.items, &self.emissions.bytes)
    }

    /// The words that a state keeps for the table, so that they share its line of the cache.
    pub fn row(&mut self, state: u32) -> Option<&mut [u32; ROW_WORDS]> {
        self.sets.items.get_mut(state as usize..)?.first_chunk_mut()
    }

    pub fn renew_allowance(&mut self) {
        self.closures.work = 0;
    }

    /// The state before any input, and what it emits.
    pub fn start(&mut self, tables: &Tables<'_>, state: u32) -> Option<(u32, u32)> {
        let place = Place { state, memory: 0 };
        self.set.clear();
        self.ways.clear();
        if self.must_spread(tables, place, Shape::of(tables, state)?)? {
            // A cycle may lead back to the start state, but not to the start of all paths.
            self.set.extend([IS_ORIGIN, SPREADS].map(|held| Hypothesis { place, held, source: 0 }));
            self.ways.extend([0, 1].map(|target| Way { target, ..Way::default() }));
            self.spread(tables)?;
        } else {
            self.set.push(Hypothesis { place, ..Hypothesis::default() });
        }
        Some(self.finish())
    }

    /// The state after a byte or the end, and what is emitted.
    pub fn step(&mut self, tables: &Tables<'_>, state: u32, input: u16) -> Option<(u32, u32)> {
        self.find_steps(tables, state, input)?;
        if self.steps.is_empty() {
            return Some((DEAD, 0));
        }
        self.set.clear();
        self.ways.clear();
        if input == END {
            return Some((DEAD, self.endings()));
        }
        let (mut steps, mut spreads) = (std::mem::take(&mut self.steps), false);
        steps.sort_unstable_by_key(|step| step.key());
        steps.dedup();
        for group in steps.chunk_by(|left, right| left.target == right.target) {
            let (Step { target: place, source, emission }, target) =
                (group[0], self.set.len() as u32);
            let (mut hypothesis, shape) =
                (Hypothesis { place, ..Hypothesis::default() }, Shape::of(tables, place.state)?);
            if self.must_spread(tables, place, shape)? {
                (hypothesis.held, spreads) = (SPREADS, true);
            } else if group.len() == 1 && self.may_wait(emission, shape) {
                self.set.push(Hypothesis { place, held: emission, source });
                // It keeps the later hypotheses in their places, and is never followed.
                self.ways.push(Way { target, ..Way::default() });
                continue;
            }
            self.set.push(hypothesis);
            let way = |step: &Step| Way { target, source: step.source, emission: step.emission };
            group.iter().for_each(|step| self.ways.push(way(step)));
        }
        self.steps = steps;
        if spreads {
            self.spread(tables)?;
        }
        Some(self.finish())
    }

    fn find_steps(&mut self, tables: &Tables<'_>, state: u32, input: u16) -> Option<()> {
        let Self { sets, emissions, closures, steps, set, .. } = self;
        steps.clear();
        set.clear();
        let (head, rest) = sets.items.get(state as usize..)?.split_first_chunk::<HEAD>()?;
        let mut words = rest.get(..head[ROW_WORDS] as usize)?;
        while let Some(hypothesis) = Hypothesis::read(&mut words) {
            prefetch(tables.network, hypothesis.place.state as usize);
            set.push(hypothesis);
        }
        let bit = input_bit(input);
        for (&Hypothesis { place, held, source }, number) in set.iter().zip(0..) {
            let (source, before) = match held {
                IS_ORIGIN => continue,
                SILENT_PLACE | SPREADS => (number, SILENT_PLACE),
                _ => (source, held),
            };
            let (mut row, mut row_state) = (Row::of(tables, place.state)?, place.state);
            let own = [Reached { place, emission: SILENT_PLACE, input_bits: u64::MAX }];
            let paths = if held == SPREADS || !row.has_empty_arcs() {
                &own[..]
            } else {
                let paths = closures.of(tables, place, emissions)??;
                &closures.reached[paths]
            };
            for path in paths.iter().filter(|path| path.input_bits & bit != 0) {
                if path.place.state != row_state {
                    (row, row_state) = (Row::of(tables, path.place.state)?, path.place.state);
                }
                row.each(input, |arc| {
                    prefetch(tables.network, arc.target as usize);
                    let (before, last) = (
                        emissions.join(before, path.emission)?,
                        emissions.import(tables, arc.value)?,
                    );
                    let target = Place { state: arc.target, ..path.place };
                    steps.push(Step { target, source, emission: emissions.join(before, last)? });
                    (steps.len() <= ALLOWANCE).then_some(())
                })?;
            }
        }
        closures.work += steps.len();
        (closures.work <= ALLOWANCE).then_some(())
    }

    #[inline]
    fn must_spread(&mut self, tables: &Tables<'_>, place: Place, shape: Shape) -> Option<bool> {
        let is_listed = shape != Shape::HasEmptyArcs
            || self.closures.of(tables, place, &mut self.emissions)?.is_some();
        (self.closures.work <= ALLOWANCE).then_some(!is_listed)
    }

    /// Whether to join a link to the next, so that the assembler crosses them in one step.
    fn may_wait(&self, emission: u32, target: Shape) -> bool {
        emission != COPY_PLACE && {
            let Emission { weight, length, reads, copies, .. } = self.emissions.get(emission);
            let longest =
                if target == Shape::InChain { LONGEST_WAIT_IN_CHAIN } else { LONGEST_WAIT };
            (weight, length, copies) == (0, 0, 0) && reads <= longest
        }
    }

    /// Adds a hypothesis for each place that empty arcs lead to from those that spread.
    #[cold]
    fn spread(&mut self, tables: &Tables<'_>) -> Option<()> {
        let spreading = self.set.iter().zip(0..).filter(|(each, _)| each.held == SPREADS);
        let mut numbers: HashMap<Place, u32> =
            spreading.map(|(hypothesis, number)| (hypothesis.place, number)).collect();
        let (mut source, mut neighbours) = (0, Vec::new());
        while let Some(&Hypothesis { place, held, .. }) = self.set.get(source as usize) {
            if held == SPREADS {
                let (row, emissions) = (Row::of(tables, place.state)?, &mut self.emissions);
                self.closures.add_neighbours(
                    tables,
                    &row,
                    place.memory,
                    emissions,
                    &mut neighbours,
                )?;
            }
            for (place, emission) in neighbours.drain(..) {
                let target = *numbers.entry(place).or_insert_with(|| {
                    self.set.push(Hypothesis { place, held: SPREADS, source: 0 });
                    self.set.len() as u32 - 1
                });
                self.ways.push(Way { target, source, emission });
            }
            source += (self.closures.work <= ALLOWANCE).then_some(1)?;
        }
        self.ways.sort_unstable();
        Some(())
    }

    fn finish(&mut self) -> (u32, u32) {
        self.block.clear();
        let marks = add_block(&self.ways, COPY_PLACE, &mut self.block);
        let block_hash = self.blocks.hash(&self.block);
        self.words.clear();
        self.words.extend([0; HEAD]);
        self.set.iter().for_each(|hypothesis| hypothesis.write(&mut self.words));
        self.words[ROW_WORDS] = (self.words.len() - HEAD) as u32;
        let set_hash = self.sets.hash(&self.words);
        let block = self.blocks.intern(&self.block, 0, block_hash);
        (self.sets.intern(&self.words, ROW_WORDS, set_hash), emits(block, marks))
    }

    fn endings(&mut self) -> u32 {
        let Self { emissions, steps, ways, block, .. } = self;
        let way = |step: &Step| Way { target: 0, source: step.source, emission: step.emission };
        ways.extend(steps.iter().map(way));
        block.clear();
        let describe = |place| (emissions.get(place), emissions.text(place));
        add_endings(ways, describe, block);
        emits(self.blocks.intern(block, 0, self.blocks.hash(block)), 0)
    }
}
