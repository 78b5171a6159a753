//! A machine that is not deterministic reads many tokens as one front of threads.
//!
//! Each round moves every thread of every token over one arc. A thread is always written out and
//! only sometimes counted, so no branch depends on whether it lives. Threads that meet are not
//! merged; a token with too many is left to the set stepper, which does merge them.

use std::ops::Range;

use bytemuck::Zeroable;

use super::Tables;
use super::batch::{Batch, SEPARATOR};
use crate::hint::prefetch;
use crate::image::layout::{
    ArcRecord, Cell, EMPTY_CLASS, END_CLASS, Link, UNUSED_CLASS, lookahead_bit,
};
use crate::lattice::{Endings, MARGIN, Trail, prefetch_endings};

/// Links, positions and threads have 16-bit numbers, which need no bounds checks in buffers of this
/// size. Only the pages in use take memory.
const SIZE: usize = 1 << 16;
/// More tokens at once would not fit the processor's first cache.
const MOST_TOKENS: usize = 64;
const MOST_THREADS: usize = 1 << 13;
/// When the front is a quarter full, tokens with more threads than this are given up.
const FAIR_SHARE: usize = MOST_THREADS / 4 / MOST_TOKENS;
const MOST_ROUNDS: usize = 200;
const MOST_ENDINGS: usize = 1 << 12;
/// After a front of which much was given up, this many are not tried.
const PAUSE: u32 = 15;
/// In a column, this marks the end of a token. Like the same bit of a state, it asks for more care.
const AT_END: u32 = ArcRecord::HAS_EMPTY_ARCS;
const NONE: u32 = u32::MAX;

/// A path so far.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(8))]
struct Thread {
    /// Its state as in [`ArcRecord::target`], or the next arc to try.
    at: u32,
    /// Its last link.
    link: u16,
    /// If it is at an arc, the position after that.
    position: u16,
}

/// A thread that has read its whole token.
#[derive(Clone, Copy)]
struct Arrival {
    /// Its endings in `Arcs`.
    arcs: (u32, u32),
    link: u32,
    /// The token's previous arrival.
    previous: u32,
}

#[derive(Zeroable)]
struct Buffers {
    /// The class at each position of the trail.
    columns: [u32; SIZE],
    /// What [`ArcRecord::ahead`] must hold to reach each position.
    ahead: [u64; SIZE],
    /// At the end of each token, its last arrival.
    last_arrivals: [u32; SIZE],
    at_states: [Thread; SIZE],
    at_arcs: [Thread; SIZE],
    /// Those of `at_states` that have empty arcs, or no more input.
    special: [Thread; SIZE],
    links: [Link; SIZE],
}

pub(super) struct Front {
    buffers: Box<Buffers>,
    /// For each byte, its column, its [`lookahead_bit`], and a mask that is 0 for the separator.
    kinds: [(u32, u32, u32); 256],
    /// Which tokens of the batch were read last.
    read: Range<usize>,
    link_count: usize,
    arrivals: Vec<Arrival>,
    is_given_up: [bool; MOST_TOKENS],
    endings: Endings,
    pause: u32,
}

impl Front {
    /// The machine must have no flag diacritics.
    pub fn new(tables: &Tables<'_>) -> Box<Self> {
        let mut kinds = tables.classes.map(|class| (u32::from(class), lookahead_bit(class), !0));
        kinds[SEPARATOR as usize] = (u32::from(UNUSED_CLASS) | AT_END, lookahead_bit(END_CLASS), 0);
        Box::new(Self {
            buffers: bytemuck::zeroed_box(),
            kinds,
            read: 0..0,
            link_count: 0,
            arrivals: Vec::new(),
            is_given_up: [true; _],
            endings: Endings::default(),
            pause: 0,
        })
    }

    pub fn begin_batch(&mut self) {
        self.read = 0..0;
    }

    fn scan(&mut self, tables: &Tables<'_>, start: u32, tokens: &[Range<u16>], trail: &Trail) {
        self.is_given_up.fill(self.pause > 0);
        if self.pause > 0 {
            self.pause -= 1;
            return;
        }
        self.classify(tokens, trail);
        if self.run(tables, start, tokens).is_none() {
            self.is_given_up.fill(true);
        }
        let given_up = self.is_given_up.iter().filter(|&&is_given_up| is_given_up).count();
        self.pause = if 2 * given_up > tokens.len() { PAUSE } else { 0 };
    }

    fn run(&mut self, tables: &Tables<'_>, start: u32, tokens: &[Range<u16>]) -> Option<()> {
        // Link 0 is the start.
        self.link_count = 1;
        self.arrivals.clear();
        for (thread, token) in self.buffers.at_states.iter_mut().zip(tokens) {
            *thread = Thread { at: start, link: 0, position: token.start };
            self.buffers.last_arrivals[token.end as usize] = NONE;
        }
        let mut count = tokens.len();
        for round in 1.. {
            if round == MOST_ROUNDS || self.link_count + MOST_THREADS > SIZE {
                count = self.give_up_beyond(0, count, tokens);
            } else if count > MOST_THREADS / 4 {
                count = self.give_up_beyond(FAIR_SHARE, count, tokens);
            }
            if count == 0 {
                break;
            }
            count = self.find_arcs(tables, count);
            count = self.cross_arcs(tables, count)?;
        }
        for arc in
            self.arrivals.iter().filter_map(|arrival| tables.arcs.get(arrival.arcs.0 as usize))
        {
            prefetch_endings(tables.emissions, arc.emission);
        }
        Some(())
    }

    fn classify(&mut self, tokens: &[Range<u16>], trail: &Trail) {
        let Buffers { columns, ahead, .. } = &mut *self.buffers;
        for lane in tokens.chunk_by(|left, right| left.end + 1 == right.start) {
            let (lane, mut next) =
                (lane[0].start as usize..lane[lane.len() - 1].end as usize + 1, 0);
            let slots = columns[lane.clone()].iter_mut().zip(&mut ahead[lane.clone()]);
            for (&byte, (column, ahead)) in trail.bytes[MARGIN..][lane].iter().zip(slots).rev() {
                // What follows the end of a token is no part of it.
                let (class, bit, goes_on) = self.kinds[byte as usize];
                (*column, *ahead) = (class, u64::from(bit) | u64::from(next & goes_on) << 32);
                next = bit;
            }
        }
    }

    /// Moves the first `count` threads from their states to their arcs, and counts those.
    #[inline(never)]
    fn find_arcs(&mut self, tables: &Tables<'_>, count: usize) -> usize {
        let Buffers { columns, at_states, at_arcs, special, last_arrivals, .. } =
            &mut *self.buffers;
        let (tables, mut found, mut specials) = (*tables, 0u16, 0u16);
        let mut look_up = |thread: Thread, class: u16, reads: u16| {
            let index = (thread.at & !ArcRecord::HAS_EMPTY_ARCS) + u32::from(class);
            let (count, at) = tables.cell_or_zero(index, Cell::new(class, 0, 0));
            prefetch(tables.arcs, at as usize);
            at_arcs[found as usize] =
                Thread { at, position: thread.position.wrapping_add(reads), ..thread };
            found += u16::from(count > 0);
        };
        for &thread in &at_states[..count] {
            let column = columns[thread.position as usize];
            look_up(thread, column as u16, 1);
            special[specials as usize] = thread;
            specials += u16::from((thread.at | column) & AT_END != 0);
        }
        for &thread in &special[..specials as usize] {
            look_up(thread, EMPTY_CLASS, 0);
            if columns[thread.position as usize] & AT_END != 0
                && let Some((count, first)) =
                    tables.cell(thread.at & !ArcRecord::HAS_EMPTY_ARCS, END_CLASS)
            {
                prefetch(tables.arcs, first as usize);
                let last = &mut last_arrivals[thread.position as usize];
                let previous = std::mem::replace(last, self.arrivals.len() as u32);
                self.arrivals.push(Arrival {
                    arcs: (first, first + count),
                    link: thread.link.into(),
                    previous,
                });
            }
        }
        found.into()
    }

    /// Moves the first `count` threads over their arcs, and counts those that can go on.
    #[inline(never)]
    fn cross_arcs(&mut self, tables: &Tables<'_>, mut count: usize) -> Option<usize> {
        let Buffers { columns, ahead, at_states, at_arcs, links, .. } = &mut *self.buffers;
        let (arcs, cells, mut link, mut index) =
            (tables.arcs, tables.cells, self.link_count as u16, 0);
        let mut alive = 0u16;
        while index < count && count < MOST_THREADS {
            let thread = at_arcs[index];
            let (arc, position) = (arcs.get(thread.at as usize)?, thread.position as usize);
            at_arcs[count] = Thread { at: thread.at + 1, ..thread };
            count += usize::from(arc.ahead & ArcRecord::HAS_SIBLING != 0);
            let slot = &mut links[link as usize];
            (slot.source, slot.emission) = (thread.link.into(), arc.emission);
            at_states[alive as usize] = Thread { at: arc.target, link, ..thread };
            prefetch(cells, (arc.target.wrapping_add(columns[position]) & !AT_END) as usize);
            let goes_on = u16::from(ahead[position] & !arc.ahead == 0);
            (link, alive, index) = (link.wrapping_add(goes_on), alive + goes_on, index + 1);
        }
        self.link_count += usize::from(alive);
        (index == count).then_some(alive.into())
    }

    /// Gives up the tokens that have more than `most` of the `count` threads, and counts the rest.
    #[cold]
    fn give_up_beyond(&mut self, most: usize, count: usize, tokens: &[Range<u16>]) -> usize {
        let owner = |thread: &Thread| {
            tokens.partition_point(|token| token.end < thread.position) % MOST_TOKENS
        };
        let (threads, mut shares) = (&mut self.buffers.at_states[..count], [0; MOST_TOKENS]);
        threads.iter().for_each(|thread| shares[owner(thread)] += 1);
        let mut kept = 0;
        for index in 0..count {
            let token = owner(&threads[index]);
            self.is_given_up[token] |= shares[token] > most;
            threads[kept] = threads[index];
            kept += usize::from(shares[token] <= most);
        }
        kept
    }

    /// The links and endings of the batch's token at `index`, unless it was given up.
    #[inline(never)]
    pub fn lattice_of(
        &mut self,
        tables: &Tables<'_>,
        batch: &Batch,
        trail: &Trail,
        index: usize,
    ) -> Option<(&[Link], &[Link])> {
        if !self.read.contains(&index) {
            self.read = index..batch.tokens.len().min(index + MOST_TOKENS);
            self.scan(tables, batch.start, &batch.tokens[self.read.clone()], trail);
        }
        if self.is_given_up[index - self.read.start] {
            return None;
        }
        self.endings.clear();
        let mut next = self.buffers.last_arrivals[batch.tokens[index].end as usize];
        while let Some(arrival) = self.arrivals.get(next as usize) {
            let (first, end) = arrival.arcs;
            self.endings.add(arrival.link, tables.arcs.get(first as usize..end as usize)?);
            if self.endings.len() > MOST_ENDINGS {
                return None;
            }
            next = arrival.previous;
        }
        Some((&self.buffers.links, self.endings.finish()))
    }
}
