//! The forward pass: reads a token and leaves a [`Lattice`] for the assembler.

mod deterministic;
mod flags;
mod lanes;
mod sets;

use deterministic::Transitions;

use crate::image::Image;
use crate::image::layout::{
    ArcRecord, Cell, Direction, Emission, Entry, FlagRecord, Link, Part, UNUSED_CLASS,
};

/// A machine's transitions as generated code. Emitting 0 means that there is no such transition.
#[derive(Clone, Copy)]
pub struct Code {
    /// Maps a state and a byte to the next state and what is emitted.
    pub step: fn(u32, u8) -> (u32, u32),
    /// What is emitted if the token ends in a state.
    pub end: fn(u32) -> u32,
}

/// The machine for one direction.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub entries: &'a [Entry],
    classes: &'a [u16; 256],
    cells: &'a [Cell],
    links: &'a [Link],
    arcs: &'a [ArcRecord],
    flags: &'a [FlagRecord],
    pub emissions: &'a [Emission],
    pub text: &'a [u8],
    code: Option<Code>,
}

impl<'a> Tables<'a> {
    pub fn of(image: &'a Image, direction: Direction, code: Option<Code>) -> Self {
        let index = |part: Part| part.index(direction);
        Self {
            entries: image.section(index(Part::Entries)),
            classes: image
                .section(index(Part::Classes))
                .first_chunk()
                .unwrap_or(&[UNUSED_CLASS; 256]),
            cells: image.section(index(Part::Cells)),
            links: image.section(index(Part::Links)),
            arcs: image.section(index(Part::Arcs)),
            flags: image.section(index(Part::Flags)),
            emissions: image.section(index(Part::Emissions)),
            text: image.section(index(Part::Text)),
            code,
        }
    }

    pub fn is_deterministic(&self) -> bool {
        !self.links.is_empty()
    }

    #[inline]
    fn cell(&self, state: u32, class: u16) -> Option<(u32, u32)> {
        self.cells.get(state as usize + class as usize)?.values_for(class)
    }
}

/// What the machine emitted on reaching a position.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Step {
    /// Hypothesis `h` at this position has its first link at `block + h`.
    pub block: u32,
    /// Since this earlier position, hypothesis 0 has only copied the input.
    pub copies_from: u32,
}

/// All paths for a token, linked backwards. Hypothesis 0 at position 0 is the start.
#[derive(Clone, Copy)]
pub(crate) struct Lattice<'a> {
    pub token: &'a [u8],
    /// A step for each position, from 0 to the token's length, and at least 256.
    pub trail: &'a [Step],
    pub links: &'a [Link],
    /// The first of the links that end the token. Those from one hypothesis are adjacent.
    pub end: u32,
    pub emissions: &'a [Emission],
    pub text: &'a [u8],
}

/// Why a forward pass gave no lattice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Rejected,
    /// The token has too many bytes, or flag diacritics gave it too many hypotheses.
    Overflow,
}

/// The buffers of a forward pass.
#[derive(Default)]
pub(crate) struct Scanner {
    trail: Vec<Step>,
    sets: sets::SetStepper,
    lanes: Option<Box<lanes::Lanes>>,
}

impl Scanner {
    /// Reads tokens ahead of their calls to [`scan`](Self::scan), where that pays.
    pub fn scan_ahead<'t>(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        tokens: impl Iterator<Item = &'t [u8]>,
    ) {
        if tables.code.is_none() && tables.is_deterministic() {
            self.lanes.get_or_insert_default().scan(tables, start, tokens);
        }
    }

    #[inline]
    pub fn scan<'a>(
        &'a mut self,
        tables: &Tables<'a>,
        start: u32,
        token: &'a [u8],
    ) -> Result<Lattice<'a>, Stop> {
        let lattice = |trail, links, end| Lattice {
            token,
            trail,
            links,
            end,
            emissions: tables.emissions,
            text: tables.text,
        };
        if let Some((trail, end)) = self.lanes.as_mut().and_then(|lanes| lanes.take(start, token)) {
            return if end == 0 {
                Err(Stop::Rejected)
            } else {
                Ok(lattice(trail, tables.links, end))
            };
        }
        if token.len() > i32::MAX as usize {
            return Err(Stop::Overflow);
        }
        if self.trail.len() <= token.len() {
            self.trail.resize(token.len().max(255) + 1, Step::default());
        }
        let trail = &mut self.trail[..];
        let (links, end) = match &tables.code {
            Some(code) => (tables.links, code.scan(start, token, trail).ok_or(Stop::Rejected)?),
            None if tables.is_deterministic() => {
                (tables.links, tables.scan(start, token, trail).ok_or(Stop::Rejected)?)
            }
            // This numbers hypotheses through the whole token, and so leaves the trail at zero.
            None => self.sets.scan(tables, start, token)?,
        };
        Ok(lattice(trail, links, end))
    }

    /// Adds the length of each accepted prefix of `text` to `accepted`, and gives the length of
    /// the longest prefix that some word begins with.
    pub fn prefixes(
        &mut self,
        tables: &Tables<'_>,
        start: u32,
        text: &[u8],
        accepted: &mut Vec<usize>,
    ) -> usize {
        match &tables.code {
            Some(code) => code.prefixes(start, text, accepted),
            None if tables.is_deterministic() => tables.prefixes(start, text, accepted),
            None => self.sets.prefixes(tables, start, text, accepted),
        }
    }
}
