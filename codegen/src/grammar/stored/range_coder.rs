//! Adaptive binary range coding: a bit that its context predicts well takes a fraction of a bit.

/// Contexts are hashed to this many bits. It is part of the format.
const TABLE_BITS: u32 = 18;
/// A probability is a fraction of two to this power, and moves by two to minus the next.
const PRECISION: u32 = 12;
const INERTIA: u32 = 4;
/// A number's bits after this many are too random to learn.
const LEARNT_BITS: u32 = 16;

/// Writes or reads, so that one model serves both. A reader ignores the values that it is given.
pub(super) struct Coder<'a> {
    /// The chance of a 1 in each context.
    chances: Vec<u16>,
    low: u32,
    high: u32,
    end: End<'a>,
}

enum End<'a> {
    Writing(Vec<u8>),
    /// `rest` is `None` once more was read than there is.
    Reading {
        window: u32,
        rest: Option<&'a [u8]>,
    },
}

impl<'a> Coder<'a> {
    fn new(end: End<'a>) -> Self {
        Self { chances: vec![1 << (PRECISION - 1); 1 << TABLE_BITS], low: 0, high: u32::MAX, end }
    }

    pub fn writer() -> Self {
        Self::new(End::Writing(Vec::new()))
    }

    pub fn reader(bytes: &'a [u8]) -> Self {
        let parts = bytes.split_first_chunk();
        let window = parts.map_or(0, |(first, _)| u32::from_be_bytes(*first));
        Self::new(End::Reading { window, rest: parts.map(|(_, rest)| rest) })
    }

    /// What was written.
    pub fn finish(self) -> Vec<u8> {
        let End::Writing(mut bytes) = self.end else { return Vec::new() };
        bytes.extend(self.low.to_be_bytes());
        bytes
    }

    pub fn has_run_out(&self) -> bool {
        matches!(self.end, End::Reading { rest: None, .. })
    }

    #[inline]
    pub fn bit(&mut self, context: u32, bit: bool) -> bool {
        self.bit_at(Self::bucket(context), bit)
    }

    /// The first of sixteen chances, which lie in one line of the processor's cache.
    #[inline]
    fn bucket(context: u32) -> usize {
        (context.wrapping_mul(0x9e37_79b1) >> (32 - TABLE_BITS)) as usize & !15
    }

    #[inline]
    fn bit_at(&mut self, index: usize, mut bit: bool) -> bool {
        let chance = &mut self.chances[index];
        let share = (u64::from(self.high - self.low) * u64::from(*chance)) >> PRECISION;
        let middle = self.low + share as u32;
        if let End::Reading { window, .. } = self.end {
            bit = window <= middle;
        }
        let (if_set, if_clear) = (
            (self.low, middle, *chance + (((1 << PRECISION) - *chance) >> INERTIA)),
            (middle + 1, self.high, *chance - (*chance >> INERTIA)),
        );
        (self.low, self.high, *chance) = std::hint::select_unpredictable(bit, if_set, if_clear);
        while (self.low ^ self.high) >> 24 == 0 {
            match &mut self.end {
                End::Writing(bytes) => bytes.push((self.low >> 24) as u8),
                End::Reading { window, rest } => {
                    let next = rest.and_then(<[u8]>::split_first);
                    *window = *window << 8 | next.map_or(0, |(&byte, _)| u32::from(byte));
                    *rest = next.map(|(_, rest)| rest);
                }
            }
            (self.low, self.high) = (self.low << 8, self.high << 8 | 0xff);
        }
        bit
    }

    /// Up to four bits, each in the context of those before it.
    #[inline]
    pub fn nibble(&mut self, context: u32, width: u32, value: u32) -> u32 {
        let bucket = Self::bucket(context);
        let descend = |node: usize, shift: u32| {
            2 * node + usize::from(self.bit_at(bucket + node, value >> shift & 1 == 1))
        };
        (0..width).rev().fold(1, descend) as u32 - (1 << width)
    }

    /// A number below 2⁶⁴ − 1: how many bits it has, and then those.
    pub fn number(&mut self, context: u32, number: u64) -> u64 {
        let within =
            |outer: u32, inner: u32| (outer ^ outer >> 15).wrapping_mul(0x2c1b_3c6d) ^ inner;
        let (number, mut width) = (number.wrapping_add(1).max(1), 0);
        while width < 64 {
            let more =
                self.nibble(within(context, width), 4, number.ilog2().wrapping_sub(width).min(15));
            width += more;
            if more < 15 {
                break;
            }
        }
        let (mut left, mut known) = (width.min(63), 1u64);
        while left > 0 {
            let step = left.min(4);
            left -= step;
            let context = match known >> LEARNT_BITS {
                0 => within(within(context, 100 + width), known as u32),
                _ => 0,
            };
            known = known << step | u64::from(self.nibble(context, step, (number >> left) as u32));
        }
        known - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_width_come_back_and_repeats_are_cheap() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut numbers = Vec::from_iter((0..5000).map(|index| random.u64(..) >> (index % 64)));
        numbers.push(u64::MAX - 1);
        let write = |numbers: &[u64]| {
            let mut writer = Coder::writer();
            numbers.iter().for_each(|&number| assert_eq!(writer.number(7, number), number));
            writer.finish()
        };
        let bytes = write(&numbers);
        let mut reader = Coder::reader(&bytes);
        assert!(numbers.iter().all(|&number| reader.number(7, 0) == number));
        assert!(!reader.has_run_out());
        assert!(write(&[1000; 5000]).len() < 100);
    }
}
