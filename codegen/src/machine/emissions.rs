//! The distinct things that a link can emit.

use foldhash::HashMap;
use oblik_runtime::internal::layout::{
    COPY_PLACE, Emission, SILENT_PLACE, SKIP_PLACE, TEXT_MARGIN, append_emission, first_emissions,
    move_offsets,
};

use crate::fst::{ListTable, TooLarge, Weight};

/// All of an emission but its text. See [`Emission`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    pub reads: u8,
    pub copies: bool,
    pub has_boundary: bool,
    pub weight: Weight,
}

impl Effect {
    pub const NONE: Self =
        Self { reads: 0, copies: false, has_boundary: false, weight: Weight::ZERO };
    pub const SKIP: Self = Self { reads: 1, ..Self::NONE };
    pub const COPY: Self = Self { copies: true, ..Self::SKIP };
}

/// Numbers emissions. Until they are packed, links and arcs hold these numbers.
pub(super) struct Emissions {
    texts: ListTable<u8>,
    keys: Vec<(u32, Effect)>,
    numbers: HashMap<(u32, Effect), u32>,
    joined: HashMap<(u32, u32), u32>,
}

/// The emissions as the runtime reads them.
pub(super) struct Packed {
    pub bytes: Vec<u8>,
    pub count: usize,
}

impl Emissions {
    /// Reads and writes nothing.
    pub const SILENT: u32 = 0;
    /// Reads a byte and writes nothing.
    pub const SKIP: u32 = 1;
    /// Reads a byte and writes it.
    pub const COPY: u32 = 2;

    pub fn new() -> Self {
        let (texts, keys, numbers, joined) = Default::default();
        let mut emissions = Self { texts, keys, numbers, joined };
        for effect in [Effect::NONE, Effect::SKIP, Effect::COPY] {
            emissions.intern(&[], effect);
        }
        emissions
    }

    pub fn intern(&mut self, text: &[u8], effect: Effect) -> u32 {
        let key = (self.texts.intern(text).0, effect);
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() as u32 - 1
        })
    }

    pub fn text(&self, emission: u32) -> &[u8] {
        self.texts.get(self.keys[emission as usize].0)
    }

    pub fn effect(&self, emission: u32) -> Effect {
        self.keys[emission as usize].1
    }

    /// `first`, which copies nothing, and then `second`.
    pub fn join(&mut self, first: u32, second: u32) -> u32 {
        if first == Self::SILENT {
            return second;
        }
        if let Some(&known) = self.joined.get(&(first, second)) {
            return known;
        }
        let (head, tail) = (self.effect(first), self.effect(second));
        let mut text = [self.text(first), self.text(second)].concat();
        if tail.has_boundary {
            let rest = &mut text[self.text(first).len()..];
            move_offsets(rest, head.reads.into());
        }
        let effect = Effect {
            reads: head.reads + tail.reads,
            copies: tail.copies,
            has_boundary: head.has_boundary || tail.has_boundary,
            weight: head.weight + tail.weight,
        };
        let joined = self.intern(&text, effect);
        self.joined.insert((first, second), joined);
        joined
    }

    /// All but its length.
    pub fn record(&self, emission: u32) -> Emission {
        let Effect { reads, copies, has_boundary, weight } = self.effect(emission);
        let (copies, has_boundary) = (copies.into(), has_boundary.into());
        Emission { weight: weight.millionths(), reads, copies, has_boundary, ..Emission::default() }
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// Lays out the emissions whose numbers are in `uses`, in order of first use, and puts their
    /// places there instead.
    pub fn pack<'a>(&self, uses: impl Iterator<Item = &'a mut u32>) -> Result<Packed, TooLarge> {
        let (mut places, mut bytes) = (vec![None; self.keys.len()], first_emissions());
        places[..3].copy_from_slice(&[SILENT_PLACE, SKIP_PLACE, COPY_PLACE].map(Some));
        let mut place_of = |number: u32| {
            let append = || append_emission(self.text(number), self.record(number), &mut bytes);
            *places[number as usize].get_or_insert_with(append)
        };
        uses.for_each(|emission| *emission = place_of(*emission));
        TooLarge::check(bytes.len(), i32::MAX as usize)?;
        bytes.extend([0; TEXT_MARGIN]);
        Ok(Packed { bytes, count: places.iter().flatten().count() })
    }
}
