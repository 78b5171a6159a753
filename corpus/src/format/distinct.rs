//! Keeps a format from printing two parses that look the same in it.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;

/// Up to this many results are compared one by one.
const FEW: usize = 16;

/// The results that were written for the present token.
#[derive(Default)]
pub struct Distinct {
    first: Vec<Range<usize>>,
    later: HashMap<u64, Range<usize>>,
}

impl Distinct {
    #[inline]
    pub fn clear(&mut self) {
        if self.first.len() == FEW {
            self.later.clear();
        }
        self.first.clear();
    }

    /// Keeps what was written from `start` on if it is new, and says whether it was.
    #[inline]
    pub fn keep(&mut self, start: usize, out: &mut Vec<u8>) -> bool {
        let range = start..out.len();
        let is_same = |earlier: &Range<usize>| out[earlier.clone()] == out[start..];
        let mut is_new = !self.first.iter().any(is_same);
        if is_new && self.first.len() < FEW {
            self.first.push(range);
        } else if is_new {
            let hash = self.later.hasher().hash_one(&out[start..]);
            let earlier = self.later.entry(hash).or_insert(range);
            is_new = earlier.start == start || !is_same(earlier);
        }
        if !is_new {
            out.truncate(start);
        }
        is_new
    }
}
