//! The distinct things that a link can emit.

use foldhash::HashMap;
use oblik_runtime::internal::layout::{Emission, SILENT_EMISSION, TEXT_MARGIN};

use crate::fst::{ListTable, TooLarge, Weight};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    text: u32,
    /// `READS`, and the `COPIES` and `HAS_BOUNDARY` bits of [`Emission`].
    bits: u32,
    weight: Weight,
}

pub(super) struct Emissions {
    texts: ListTable<u8>,
    keys: Vec<Key>,
    numbers: HashMap<Key, u32>,
    joined: HashMap<(u32, u32), u32>,
}

impl Emissions {
    /// The bit of an emission that reads a byte.
    pub const READS: u32 = 2;
    /// Reads a byte and writes nothing.
    pub const SKIP: u32 = 1;
    /// Reads a byte and writes it.
    pub const COPY: u32 = 2;

    pub fn new() -> Self {
        let mut emissions = Self {
            texts: ListTable::default(),
            keys: Vec::new(),
            numbers: HashMap::default(),
            joined: HashMap::default(),
        };
        for bits in [0, Self::READS, Self::READS | Emission::COPIES] {
            emissions.intern(&[], bits, Weight::ZERO);
        }
        emissions
    }

    pub fn intern(&mut self, text: &[u8], bits: u32, weight: Weight) -> u32 {
        let key = Key { text: self.texts.intern(text).0, bits, weight };
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() as u32 - 1
        })
    }

    pub fn text(&self, emission: u32) -> &[u8] {
        self.texts.get(self.keys[emission as usize].text)
    }

    /// `first`, which reads nothing, and then `second`.
    pub fn join(&mut self, first: u32, second: u32) -> u32 {
        if first == SILENT_EMISSION {
            return second;
        }
        if let Some(&known) = self.joined.get(&(first, second)) {
            return known;
        }
        let (head, tail) = (self.keys[first as usize], self.keys[second as usize]);
        let text = [self.text(first), self.text(second)].concat();
        let joined = self.intern(&text, head.bits | tail.bits, head.weight + tail.weight);
        self.joined.insert((first, second), joined);
        joined
    }

    /// Lays out the emissions in `uses`, in order of first use, and renumbers those in place.
    pub fn pack<'a>(
        &self,
        uses: impl Iterator<Item = &'a mut u32>,
    ) -> Result<(Vec<Emission>, Vec<u8>), TooLarge> {
        let mut numbers = vec![u32::MAX; self.keys.len()];
        let mut starts = vec![0; self.texts.len()];
        let (mut records, mut text) = (Vec::new(), vec![0; TEXT_MARGIN]);
        let mut number = |emission: u32| {
            if numbers[emission as usize] == u32::MAX {
                let (key, bytes) = (self.keys[emission as usize], self.text(emission));
                numbers[emission as usize] =
                    (records.len() as u32) << 1 | u32::from(key.bits & Self::READS != 0);
                if starts[key.text as usize] == 0 {
                    starts[key.text as usize] = text.len() as u32;
                    text.extend_from_slice(bytes);
                }
                let shape = (bytes.len() as u32) << 1 | key.bits & !Self::READS;
                records.push(Emission {
                    start: starts[key.text as usize],
                    shape,
                    weight: key.weight.millionths(),
                });
            }
            numbers[emission as usize]
        };
        number(SILENT_EMISSION);
        uses.for_each(|emission| *emission = number(*emission));
        TooLarge::check(text.len(), (u32::MAX >> 3) as usize)?;
        text.extend([0; TEXT_MARGIN]);
        Ok((records, text))
    }
}
