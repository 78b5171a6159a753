//! How a machine that is not deterministic is stored. It is read seldom, so it is packed tightly.
//!
//! A state is known by its offset. It is a [`Header`], then the rising bytes that its arcs read, and
//! then a record for each arc: those that read a byte, end the token, read nothing, and are flags.
//! A record is a target and a value, at the widths that the header states.

use super::layout::COPY_PLACE;

/// Inputs that are no byte. An `END` arc accepts, and its target means nothing.
pub const END: u16 = 256;
pub const EMPTY: u16 = 257;
/// Reads nothing, and holds a flag's number in place of an emission.
pub const FLAG: u16 = 258;

/// This many spare bytes follow the last state.
pub const LONGEST_HEADER: usize = 17;
/// In a header's first byte, this count says that all four follow, as LEB128 numbers.
const MANY: u32 = 7;
const VALUE_WIDTHS: [u8; 4] = [0, 1, 2, 4];

#[derive(Clone, Copy)]
pub struct Arc {
    pub target: u32,
    /// The place of an emission, or a flag's number times [`UNIT`](Self::UNIT).
    pub value: u32,
}

impl Arc {
    /// Values are stored in this unit.
    pub const UNIT: u32 = 8;
}

#[derive(Clone, Copy)]
pub struct Header {
    /// Of the four kinds of arc.
    pub counts: [u32; 4],
    /// A target is its signed distance from the next state. With no bytes, it is that state.
    pub target_width: u8,
    /// With no bytes, each arc copies its input.
    pub value_width: u8,
}

impl Header {
    /// The narrowest for these values.
    pub fn value_width_for(values: impl Iterator<Item = u32> + Clone) -> u8 {
        if values.clone().all(|value| value == COPY_PLACE) {
            return 0;
        }
        let bytes = (values.max().unwrap_or(0) / Arc::UNIT).max(1).ilog2() as u8 / 8 + 1;
        bytes.next_power_of_two()
    }

    /// The header that `bytes` begin with, and its size.
    #[inline(always)]
    pub fn read(bytes: &[u8; LONGEST_HEADER]) -> (Self, usize) {
        let (first, mut size) = (bytes[0], 1);
        let mut counts = [u32::from(first >> 5), 0, 0, 0];
        let short = [bytes[1], bytes[2], bytes[3], bytes[4]];
        if counts[0] == MANY && u32::from_le_bytes(short) & 0x8080_8080 == 0 {
            (counts, size) = (short.map(u32::from), 5);
        } else if counts[0] == MANY {
            for count in &mut counts {
                *count = 0;
                for shift in [0, 7, 14, 21] {
                    let byte = bytes[size];
                    (*count, size) = (*count | u32::from(byte & 0x7f) << shift, size + 1);
                    if byte < 0x80 {
                        break;
                    }
                }
            }
        }
        let value_width = VALUE_WIDTHS[usize::from(first >> 3 & 3)];
        (Self { counts, target_width: (first & 7).min(4), value_width }, size)
    }

    /// How many arcs a state has, if its first byte shows that they are few and all read a byte.
    #[inline(always)]
    pub fn few_arcs(first: u8) -> Option<u32> {
        Some(u32::from(first >> 5)).filter(|&count| count != MANY)
    }

    /// Counts must be below 2²⁸.
    pub fn write(&self, out: &mut Vec<u8>) {
        let count = if self.counts[1..] == [0; 3] { self.counts[0].min(MANY) } else { MANY };
        out.push((count as u8) << 5 | self.value_width.min(3) << 3 | self.target_width);
        for mut number in self.counts.into_iter().filter(|_| count == MANY) {
            while number >= 0x80 {
                out.push(number as u8 | 0x80);
                number >>= 7;
            }
            out.push(number as u8);
        }
    }

    /// The size of the inputs and the records.
    #[inline(always)]
    pub fn body_size(&self) -> usize {
        let arcs: usize = self.counts.iter().map(|&count| count as usize).sum();
        self.counts[0] as usize + arcs * usize::from(self.target_width + self.value_width)
    }

    /// The arc at `index` of a `body` that ends at the offset `end`, and has eight spare bytes.
    #[inline(always)]
    pub fn arc(&self, body: &[u8], index: usize, end: u32) -> Option<Arc> {
        let start =
            self.counts[0] as usize + index * usize::from(self.target_width + self.value_width);
        let word = u64::from_le_bytes(*body.get(start..start + 8)?.first_chunk()?);
        let (target_bits, value_bits) = (8 * self.target_width, 8 * self.value_width);
        let distance = (word << (32 - target_bits)) as i32 as i64 >> (32 - target_bits);
        let value = (word >> target_bits & ((1 << value_bits) - 1)) as u32;
        Some(Arc {
            target: end.wrapping_add(distance as u32),
            value: if value_bits == 0 { COPY_PLACE } else { value.wrapping_mul(Arc::UNIT) },
        })
    }

    pub fn write_arc(&self, arc: Arc, end: u32, out: &mut Vec<u8>) {
        let (distance, value) = (arc.target.wrapping_sub(end), arc.value / Arc::UNIT);
        out.extend_from_slice(&distance.to_le_bytes()[..self.target_width.into()]);
        out.extend_from_slice(&value.to_le_bytes()[..self.value_width.into()]);
    }
}
