//! Steps a set of states for each byte, where the deterministic machine was over budget.
//!
//! It makes at run time the links that determinisation would have stored. Each arc knows which
//! two bytes can follow it, which keeps the sets small.

use super::Tables;
use super::flags::FlagMemories;
use crate::image::layout::{ArcRecord, EMPTY_CLASS, END_CLASS, Link, SILENT_PLACE, lookahead_bit};
use crate::lattice::Endings;

/// Bounds the memory for one token, in links and in flag settings.
const MOST_LINKS: usize = 1 << 24;
/// Up to this size a set is searched from end to end, and beyond it through a hash table.
const SMALL_SET: usize = 16;

/// Why stepping stopped early.
pub(super) enum Stop {
    Rejected,
    Overflow,
}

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
    endings: Endings,
    previous: Vec<Hypothesis>,
    current: Vec<Hypothesis>,
    /// The links of `current[SMALL_SET..]`.
    large_set: foldhash::HashMap<(u32, u32), u32>,
    memories: FlagMemories,
}

impl SetStepper {
    /// Gives the links and the endings.
    pub fn scan(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        token: &[u8],
    ) -> Result<(&[Link], &[Link]), Stop> {
        let bit_at = |position| u64::from(lookahead_bit(tables.class_at(token, position))) << 32;
        let mut ahead = bit_at(0) >> 32 | bit_at(1);
        self.begin(tables, start, ahead)?;
        for (position, &byte) in token.iter().enumerate() {
            ahead = ahead >> 32 | bit_at(position + 2);
            self.advance(tables, tables.classes[byte as usize], ahead)?;
        }
        self.endings.clear();
        for hypothesis in &self.current {
            self.endings.add(hypothesis.link, tables.arcs(hypothesis.state, END_CLASS));
            if self.endings.len() > MOST_LINKS {
                return Err(Stop::Overflow);
            }
        }
        Ok((&self.links, self.endings.finish()))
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
        self.reach(start, 0, 0, SILENT_PLACE);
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
                } else if let Some(memory) =
                    self.memories.apply(from.memory, arc.emission >> 1, tables.flags)
                {
                    self.reach(arc.target, memory, from.link, SILENT_PLACE);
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
