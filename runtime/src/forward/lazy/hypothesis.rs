//! A member of a set of states, packed into one word.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

/// Numbers of flag settings are below this.
pub(super) const MOST_MEMORIES: usize = 1 << 21;
/// Only a hypothesis that continues one with a number below this can wait.
pub(super) const MOST_SOURCES: u32 = 1 << 5;
const SOURCE_BITS: u32 = MOST_SOURCES.ilog2();
const MEMORY_SHIFT: u32 = 32 - MOST_MEMORIES.ilog2();

/// A state of the stored machine, with the number of its flags' settings. Places sort by state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place(pub u64);

impl Place {
    #[inline(always)]
    pub fn new(state: u32, memory: u32) -> Self {
        Self(u64::from(state) << 32 | u64::from(memory << MEMORY_SHIFT))
    }

    #[inline(always)]
    pub fn state(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn memory(self) -> u32 {
        self.0 as u32 >> MEMORY_SHIFT
    }

    #[inline(always)]
    pub fn with_state(self, state: u32) -> Self {
        Self(u64::from(state) << 32 | u64::from(self.0 as u32))
    }
}

/// Values of [`Hypothesis::role`]. To the first two is added the number of bytes for which it has
/// waited. With none, it has a link.
pub(super) mod role {
    /// It has only arcs that read.
    pub const PLAIN: u32 = 0;
    /// The paths over its empty arcs are listed.
    pub const HAS_CLOSURE: u32 = 40;
    /// Each place that its empty arcs reach is a hypothesis too.
    pub const SPREADS: u32 = 62;
    /// The start of all paths, which goes on only in those that spread.
    pub const ORIGIN: u32 = 63;
}

/// A place, a [`role`], and for one that waits the hypothesis that it was when it last had a link.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Hypothesis(pub u64);

impl Hypothesis {
    #[inline(always)]
    pub fn new(place: Place, role: u32) -> Self {
        Self(place.0 | u64::from(role << SOURCE_BITS))
    }

    #[inline(always)]
    pub fn place(self) -> Place {
        Place(self.0 >> MEMORY_SHIFT << MEMORY_SHIFT)
    }

    /// One that has a closure holds where that is listed, in place of its [`Place`].
    #[inline(always)]
    pub fn with_closure(paths: Range<u32>) -> Self {
        Self::new(Place::new(paths.start, paths.end - paths.start), role::HAS_CLOSURE)
    }

    #[inline(always)]
    pub fn closure(self) -> Range<usize> {
        let place = self.place();
        place.state() as usize..place.state() as usize + place.memory() as usize
    }

    /// The same with no link, `bytes` after it was hypothesis `source`.
    #[inline(always)]
    pub fn waiting(self, bytes: u32, source: u32) -> Self {
        Self(self.0 + u64::from(bytes << SOURCE_BITS | source))
    }

    #[inline(always)]
    pub fn role(self) -> u32 {
        (self.0 as u32 % (1 << MEMORY_SHIFT)) >> SOURCE_BITS
    }

    #[inline(always)]
    pub fn source(self) -> u32 {
        self.0 as u32 % MOST_SOURCES
    }
}
