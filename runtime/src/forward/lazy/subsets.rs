//! Works out one transition: the set of hypotheses that it leads to, and its block of links.
//!
//! Output waits for the next byte, so arcs that read nothing are followed only on the way to that
//! byte, and are joined to its link. Where their paths are too many to list, as around a cycle, the
//! hypothesis *spreads*: each place that it reaches is a hypothesis too, linked within the block.

use bytemuck::{Pod, Zeroable};
use foldhash::HashMap;

use super::closures::{Closures, Place};
use super::emissions::Emissions;
use super::lists::Lists;
use super::network::{Row, input_bit};
use crate::forward::Tables;
use crate::image::layout::{COPY_PLACE, Link, SILENT_PLACE, emits};
use crate::image::links::{Way, add_block, add_endings};
use crate::image::network::END;

/// The state with no hypothesis. State 0 is the target of a token's end.
pub(super) const DEAD: u32 = 1;
/// Bounds the time and memory for one token, in arcs followed.
const ALLOWANCE: usize = 1 << 24;
/// A hypothesis waits for at most this many bytes along a chain, such as a tag's spelling.
const LONGEST_WAIT_IN_CHAIN: u8 = 32;
/// Elsewhere waiting splits states, so only one that has written nothing waits, and for this long.
const LONGEST_WAIT: u8 = 3;

/// Values of [`Hypothesis::held`] that are no emission.
const SPREADS: u32 = u32::MAX;
const IS_ORIGIN: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Hypothesis {
    place: Place,
    /// If it waits, it has no link. This is then the emission since it had one, and else silent.
    held: u32,
    /// If it waits, the hypothesis that it was then.
    source: u32,
}

/// One way to a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    target: Place,
    source: u32,
    emission: u32,
}

pub(super) struct Subsets {
    sets: Lists<Hypothesis>,
    blocks: Lists<Link>,
    emissions: Emissions,
    closures: Closures,
    steps: Vec<Step>,
    set: Vec<Hypothesis>,
    ways: Vec<Way>,
    block: Vec<Link>,
}

impl Subsets {
    pub fn new() -> Self {
        let (closures, steps, set, ways, block) = Default::default();
        let (mut sets, blocks, emissions) = (Lists::new(), Lists::new(), Emissions::new());
        sets.intern(&[]);
        Self { sets, blocks, emissions, closures, steps, set, ways, block }
    }

    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        self.sets.size() + self.blocks.size() + self.emissions.size() + self.closures.size()
    }

    #[inline(always)]
    pub fn output(&self) -> (&[Link], &[u8]) {
        (&self.blocks.items, &self.emissions.bytes)
    }

    pub fn renew_allowance(&mut self) {
        self.closures.work = 0;
    }

    /// The state before any input, and what it emits.
    pub fn start(&mut self, tables: &Tables<'_>, state: u32) -> Option<(u32, u32)> {
        let place = Place { state, memory: 0 };
        self.set.clear();
        self.ways.clear();
        if self.must_spread(tables, place, &Row::of(tables, state)?)? {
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
            return Some((if input == END { 0 } else { DEAD }, 0));
        }
        self.set.clear();
        self.ways.clear();
        if input == END {
            return Some((0, self.endings()));
        }
        let mut steps = std::mem::take(&mut self.steps);
        steps.sort_unstable();
        steps.dedup();
        let mut spreads = false;
        for group in steps.chunk_by(|left, right| left.target == right.target) {
            let (Step { target: place, source, emission }, target) =
                (group[0], self.set.len() as u32);
            let (mut hypothesis, row) =
                (Hypothesis { place, ..Hypothesis::default() }, Row::of(tables, place.state)?);
            if self.must_spread(tables, place, &row)? {
                (hypothesis.held, spreads) = (SPREADS, true);
            } else if group.len() == 1 && self.may_wait(emission, &row) {
                self.set.push(Hypothesis { place, held: emission, source });
                // It keeps the later hypotheses in their places, and is never followed.
                self.ways.push(Way { target, ..Way::default() });
                continue;
            }
            self.set.push(hypothesis);
            let way = |step: &Step| Way { target, source: step.source, emission: step.emission };
            self.ways.extend(group.iter().map(way));
        }
        self.steps = steps;
        if spreads {
            self.spread(tables)?;
        }
        Some(self.finish())
    }

    fn find_steps(&mut self, tables: &Tables<'_>, state: u32, input: u16) -> Option<()> {
        let Self { sets, emissions, closures, steps, .. } = self;
        steps.clear();
        for (&Hypothesis { place, held, source }, number) in
            sets.items[sets.range(state)].iter().zip(0..)
        {
            let (source, before) = match held {
                IS_ORIGIN => continue,
                SILENT_PLACE | SPREADS => (number, SILENT_PLACE),
                _ => (source, held),
            };
            let mut follow = |row: Row<'_>, memory, before, emissions: &mut Emissions| {
                row.each(input, |arc| {
                    let own = emissions.import(tables, arc.value)?;
                    let target = Place { state: arc.target, memory };
                    steps.push(Step { target, source, emission: emissions.join(before, own)? });
                    (steps.len() <= ALLOWANCE).then_some(())
                })
            };
            let row = Row::of(tables, place.state)?;
            if held == SPREADS || !row.has_empty_arcs() {
                follow(row, place.memory, before, emissions)?;
                continue;
            }
            let paths = closures.of(tables, place, emissions)??;
            for path in &closures.reached[paths] {
                if path.input_bits & input_bit(input) != 0 {
                    let (row, before) = (
                        Row::of(tables, path.place.state)?,
                        emissions.join(before, path.emission)?,
                    );
                    follow(row, path.place.memory, before, emissions)?;
                }
            }
        }
        closures.work += steps.len();
        (closures.work <= ALLOWANCE).then_some(())
    }

    #[inline]
    fn must_spread(&mut self, tables: &Tables<'_>, place: Place, row: &Row<'_>) -> Option<bool> {
        let is_listed = !row.has_empty_arcs()
            || self.closures.of(tables, place, &mut self.emissions)?.is_some();
        (self.closures.work <= ALLOWANCE).then_some(!is_listed)
    }

    /// Whether to join a link to the next, so that the assembler crosses them in one step.
    fn may_wait(&self, emission: u32, target: &Row<'_>) -> bool {
        let emission = self.emissions.get(emission);
        let is_silent = emission.length == 0 && emission.weight == 0;
        let longest = if target.is_in_chain() { LONGEST_WAIT_IN_CHAIN } else { LONGEST_WAIT };
        emission.copies == 0 && is_silent && emission.reads <= longest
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
                self.closures.add_neighbours(
                    tables,
                    place,
                    &mut self.emissions,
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
        (self.sets.intern(&self.set), emits(self.intern_block(), marks))
    }

    fn endings(&mut self) -> u32 {
        let Self { emissions, steps, ways, block, .. } = self;
        let way = |step: &Step| Way { target: 0, source: step.source, emission: step.emission };
        ways.extend(steps.iter().map(way));
        block.clear();
        let describe = |place| (emissions.get(place), emissions.text(place));
        add_endings(ways, describe, block);
        emits(self.intern_block(), 0)
    }

    fn intern_block(&mut self) -> u32 {
        let number = self.blocks.intern(&self.block);
        self.blocks.range(number).start as u32
    }
}
