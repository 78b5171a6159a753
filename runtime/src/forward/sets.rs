//! Steps a set of states for each byte, where the deterministic machine was over budget.
//!
//! It makes at run time the links that determinisation would have stored. Each arc knows which
//! two bytes can follow it, which keeps the sets small.

use super::flags::FlagMemories;
use super::{Stop, Tables};
use crate::image::layout::{
    ArcRecord, EMPTY_CLASS, END_CLASS, Link, SILENT_EMISSION, lookahead_bit,
};

/// Bounds the memory for one token, in links and in flag settings.
const MOST_LINKS: usize = 1 << 24;
/// Up to this size a set is searched from end to end, and beyond it through a hash table.
const SMALL_SET: usize = 16;

#[derive(Clone, Copy)]
struct Hypothesis {
    /// As [`ArcRecord::target`].
    state: u32,
    memory: u32,
    /// The index of its first link, which is also its number.
    link: u32,
}

#[derive(Default)]
pub(super) struct SetStepper {
    links: Vec<Link>,
    previous: Vec<Hypothesis>,
    current: Vec<Hypothesis>,
    /// The links of `current[SMALL_SET..]`.
    large_set: foldhash::HashMap<(u32, u32), u32>,
    memories: FlagMemories,
}

impl<'a> Tables<'a> {
    #[inline]
    fn arcs(&self, state: u32, class: u16) -> &'a [ArcRecord] {
        let Some((count, first)) = self.cell(state & !ArcRecord::HAS_EMPTY_ARCS, class) else {
            return &[];
        };
        self.arcs.get(first as usize..first as usize + count as usize).unwrap_or_default()
    }

    #[inline]
    fn class_at(&self, token: &[u8], position: usize) -> u16 {
        token.get(position).map_or(END_CLASS, |&byte| self.classes[byte as usize])
    }
}

impl SetStepper {
    /// Gives the links and the first of those that end the token.
    pub fn scan(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        token: &[u8],
    ) -> Result<(&[Link], u32), Stop> {
        let bit_at = |position| u64::from(lookahead_bit(tables.class_at(token, position))) << 32;
        let mut ahead = bit_at(0) >> 32 | bit_at(1);
        self.begin(tables, start, ahead)?;
        for (position, &byte) in token.iter().enumerate() {
            ahead = ahead >> 32 | bit_at(position + 2);
            self.advance(tables, tables.classes[byte as usize], ahead)?;
        }
        let end = self.links.len();
        for hypothesis in &self.current {
            let ends = tables.arcs(hypothesis.state, END_CLASS).iter();
            self.links.extend(ends.map(|arc| Link {
                source: hypothesis.link,
                emission: arc.emission,
                next: 1,
            }));
        }
        self.links[end..].last_mut().ok_or(Stop::Rejected)?.next = 0;
        Ok((&self.links, end as u32))
    }

    pub fn prefixes(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        text: &[u8],
        accepted: &mut Vec<usize>,
    ) -> usize {
        let mut outcome = self.begin(tables, start, 0);
        for position in 0..=text.len() {
            if outcome.is_err() {
                return position.saturating_sub(1);
            }
            if self
                .current
                .iter()
                .any(|hypothesis| !tables.arcs(hypothesis.state, END_CLASS).is_empty())
            {
                accepted.push(position);
            }
            if position < text.len() {
                outcome = self.advance(tables, tables.class_at(text, position), 0);
            }
        }
        text.len()
    }

    fn begin(&mut self, tables: &Tables<'_>, start: u32, ahead: u64) -> Result<(), Stop> {
        self.memories.start_token();
        self.links.clear();
        self.clear_current();
        // A cycle may lead back to the start state, but not to the lattice's start.
        self.links.push(Link::default());
        self.reach(start, 0, 0, SILENT_EMISSION);
        self.follow_empty_arcs(tables, ahead)
    }

    fn clear_current(&mut self) {
        self.current.clear();
        if !self.large_set.is_empty() {
            self.large_set.clear();
        }
    }

    #[inline(always)]
    fn advance(&mut self, tables: &Tables<'_>, class: u16, ahead: u64) -> Result<(), Stop> {
        std::mem::swap(&mut self.previous, &mut self.current);
        self.clear_current();
        let mut targets = 0;
        for index in 0..self.previous.len() {
            let from = self.previous[index];
            for arc in tables.arcs(from.state, class) {
                if arc.ahead & ahead == ahead {
                    self.reach(arc.target, from.memory, from.link, arc.emission);
                    targets |= arc.target;
                }
            }
        }
        if self.current.is_empty() {
            Err(Stop::Rejected)
        } else if self.links.len() > MOST_LINKS {
            Err(Stop::Overflow)
        } else if targets & ArcRecord::HAS_EMPTY_ARCS != 0 {
            self.follow_empty_arcs(tables, ahead)
        } else {
            Ok(())
        }
    }

    fn follow_empty_arcs(&mut self, tables: &Tables<'_>, ahead: u64) -> Result<(), Stop> {
        let mut index = 0;
        while let Some(&from) = self.current.get(index) {
            index += 1;
            if from.state & ArcRecord::HAS_EMPTY_ARCS == 0 {
                continue;
            }
            for arc in
                tables.arcs(from.state, EMPTY_CLASS).iter().filter(|arc| arc.ahead & ahead == ahead)
            {
                if arc.emission & ArcRecord::IS_FLAG == 0 {
                    self.reach(arc.target, from.memory, from.link, arc.emission);
                } else if let Some(memory) = self.memories.apply(
                    from.memory,
                    arc.emission & !ArcRecord::IS_FLAG,
                    tables.flags,
                ) {
                    self.reach(arc.target, memory, from.link, SILENT_EMISSION);
                }
            }
            if self.links.len().max(self.memories.size) > MOST_LINKS {
                return Err(Stop::Overflow);
            }
        }
        Ok(())
    }

    /// Links a hypothesis of the current set, new or not, to hypothesis `source`.
    #[inline(always)]
    fn reach(&mut self, state: u32, memory: u32, source: u32, emission: u32) {
        let link = self.links.len() as u32;
        let mut small = self.current.iter().take(SMALL_SET);
        let first = match small.find(|known| known.state == state && known.memory == memory) {
            Some(known) => known.link,
            None if self.current.len() < SMALL_SET => link,
            None => *self.large_set.entry((state, memory)).or_insert(link),
        };
        let mut next = 0;
        if first == link {
            self.current.push(Hypothesis { state, memory, link });
        } else {
            let second = std::mem::replace(&mut self.links[first as usize].next, link - first);
            if second != 0 {
                next = (first + second).wrapping_sub(link);
            }
        }
        self.links.push(Link { source, emission, next });
    }
}
