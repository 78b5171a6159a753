//! A token's outputs, and their order: by weight, spelling, length and then bytes.
//!
//! Length comes before bytes so that even endless outputs have a first.

use std::cmp::Ordering;

use wide::u8x16;

use crate::Settings;

/// Up to this many parses are sorted by insertion, which notices repeats on the way.
const SHORT_LIST: usize = 32;
/// The arena goes on for this many bytes after an output, so that short ones are copied and
/// compared at a fixed size.
pub(super) const SPARE: usize = 128;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parse {
    pub weight: i64,
    pub start: u32,
    pub length: u32,
    pub spelling: u32,
}

impl Parse {
    #[inline]
    pub fn output<'a>(&self, arena: &'a [u8]) -> &'a [u8] {
        &arena[self.start as usize..self.start as usize + self.length as usize]
    }
}

#[derive(Default)]
pub(crate) struct Parses {
    pub list: Vec<Parse>,
    /// Only `used` bytes hold outputs; the rest is room to copy past a piece's end.
    pub arena: Vec<u8>,
    pub(super) used: usize,
    /// Whether the list is more than one group of endings on one stem.
    pub(super) is_unordered: bool,
    /// Whether a limit cut results off.
    pub is_truncated: bool,
}

impl Parses {
    #[inline]
    pub fn clear(&mut self) {
        self.list.clear();
        (self.used, self.is_unordered, self.is_truncated) = (0, false, false);
    }

    #[inline(always)]
    pub(super) fn mark(&self) -> (usize, usize) {
        (self.list.len(), self.used)
    }

    #[inline(always)]
    pub(super) fn go_back_to(&mut self, (count, used): (usize, usize)) {
        self.list.truncate(count);
        self.used = used;
    }

    /// The unused part of the arena, with room for `length` bytes and the spare ones.
    #[inline(always)]
    pub(super) fn room(&mut self, length: usize) -> &mut [u8] {
        let needed = self.used + length + SPARE;
        if self.arena.len() < needed {
            self.grow(needed);
        }
        &mut self.arena[self.used..needed]
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        self.arena.resize(needed.next_power_of_two(), 0);
    }

    /// Takes the next `length` bytes of the arena as an output.
    #[inline]
    pub(super) fn commit(&mut self, length: usize, weight: i64, spelling: u32) {
        self.list.push(Parse { weight, start: self.used as u32, length: length as u32, spelling });
        self.used += length;
    }

    /// Makes the parses from the `first` on heavier.
    #[cold]
    pub fn add_weight(&mut self, first: usize, weight: i64) {
        self.list[first..].iter_mut().for_each(|it| it.weight = it.weight.saturating_add(weight));
        self.is_unordered = true;
    }

    /// Sorts, keeps each output once with its lowest weight, and drops what is not wanted.
    #[inline]
    pub fn finish(&mut self, settings: &Settings) {
        if self.is_unordered {
            self.sort();
        }
        if settings.beam.is_some()
            && let Some(best) = self.list.first()
        {
            let ceiling = settings.ceiling(best.weight);
            self.list.retain(|parse| parse.weight <= ceiling);
        }
        self.is_truncated |= settings.cuts_off(self.list.len());
        self.list.truncate(settings.wanted());
    }

    fn sort(&mut self) {
        let (list, arena) = (&mut self.list, &self.arena[..]);
        let rank = |parse: &Parse| (parse.weight, parse.spelling);
        let by_output = |left: &Parse, right: &Parse| {
            left.length.cmp(&right.length).then_with(|| compare(left, right, arena))
        };
        let mut may_repeat = list.len() > SHORT_LIST;
        if !may_repeat {
            for next in 1..list.len() {
                let (parse, mut slot) = (list[next], next);
                while slot > 0 {
                    let order = by_output(&list[slot - 1], &parse);
                    may_repeat |= order.is_eq();
                    if order.is_le() {
                        break;
                    }
                    list[slot] = list[slot - 1];
                    slot -= 1;
                }
                list[slot] = parse;
            }
        }
        if may_repeat {
            list.sort_unstable_by(|left, right| {
                by_output(left, right).then_with(|| rank(left).cmp(&rank(right)))
            });
            list.dedup_by(|later, first| by_output(later, first).is_eq());
        }
        if !list.is_sorted_by_key(rank) {
            list.sort_unstable_by(|left, right| {
                rank(left).cmp(&rank(right)).then_with(|| by_output(left, right))
            });
        }
    }
}

/// Compares two outputs of one length. Readings of a word share a long start, and a vector
/// comparison finds its end without a branch.
#[inline(always)]
fn compare(left: &Parse, right: &Parse, arena: &[u8]) -> Ordering {
    let window = |parse: &Parse| arena[parse.start as usize..].first_chunk::<64>();
    if let (Some(first), Some(second)) = (window(left), window(right)) {
        let (lanes, others) = (first.as_chunks::<16>().0, second.as_chunks::<16>().0);
        let equal_in = |part: usize| {
            u64::from(
                u8x16::from_array(lanes[part])
                    .simd_eq(u8x16::from_array(others[part]))
                    .to_bitmask(),
            ) << (16 * part)
        };
        let shared =
            (equal_in(0) | equal_in(1) | equal_in(2) | equal_in(3)).trailing_ones() as usize;
        if shared >= left.length as usize {
            return Ordering::Equal;
        } else if shared < 64 {
            return first[shared].cmp(&second[shared]);
        }
    }
    left.output(arena).cmp(right.output(arena))
}
