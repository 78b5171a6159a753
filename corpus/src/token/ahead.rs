//! Tokens that are looked up in a cache before their turn.

use std::ops::Range;

use super::cache::{Cache, MOST_FETCHED};
use super::entries::Place;

#[derive(Default)]
pub struct Ahead {
    pub ranges: Vec<Range<usize>>,
    pub places: Vec<Place>,
    /// The first token that has not been taken.
    pub next: usize,
}

impl Ahead {
    /// With more tokens, the first would leave the processor's cache before their turn.
    pub const MOST: usize = 4 * MOST_FETCHED;

    /// Looks up the tokens at the ranges of `bytes` that `list` adds, and forgets the earlier ones.
    #[inline]
    pub fn fetch(
        &mut self,
        cache: &mut Cache,
        bytes: &[u8],
        list: impl FnOnce(&mut Vec<Range<usize>>),
    ) {
        self.forget();
        list(&mut self.ranges);
        self.places.resize(self.ranges.len(), Place::NONE);
        cache.make_room();
        for (ranges, places) in
            self.ranges.chunks(MOST_FETCHED).zip(self.places.chunks_mut(MOST_FETCHED))
        {
            cache.find_all(bytes, ranges, places);
        }
    }

    /// Call it when what the cache held no longer applies.
    pub fn forget(&mut self) {
        self.ranges.clear();
        self.next = 0;
    }

    /// Asks for the bytes of the token that comes a little after the next.
    #[inline(always)]
    pub fn prefetch_soon(&self, cache: &Cache) {
        if let Some(&place) = self.places.get(self.next + 3) {
            cache.entries().prefetch_whole(place);
        }
    }

    /// What was found for `range`. Ranges must not go back.
    #[inline(always)]
    pub fn take(&mut self, range: Range<usize>) -> Place {
        while let Some(next) = self.ranges.get(self.next).filter(|next| next.start <= range.start) {
            if *next == range {
                self.next += 1;
                return self.places[self.next - 1];
            } else if next.start == range.start {
                break;
            }
            self.next += 1;
        }
        Place::NONE
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::token::Key;

    #[test]
    fn fetching_ahead_finds_only_what_was_stored() {
        let mut random = fastrand::Rng::with_seed(8);
        let (mut cache, mut ahead, mut hits) = (Cache::new(20_000), Ahead::default(), 0);
        for _ in 0..200 {
            let bytes: Vec<u8> = (0..3100).map(|_| random.u8(..3)).collect();
            let ranges: Vec<_> =
                (0..600).map(|n| 5 * n..5 * n + [0, 2, 3, 9, 30][random.usize(..5)]).collect();
            ahead.fetch(&mut cache, &bytes, |list| list.clone_from(&ranges));
            for range in ranges {
                let (token, key) =
                    (&bytes[range.clone()], Key::new(&bytes[range.start..], range.len()));
                let mut found = Vec::new();
                if cache.entries().append(ahead.take(range), &mut found) {
                    assert_eq!(found, token);
                    hits += 1;
                } else if let Some(key) =
                    key.filter(|key| cache.is_worth_asking() && cache.get(key).is_none())
                {
                    cache.offer(key, token, 0);
                }
            }
        }
        assert!(hits > 10_000, "{hits}");
    }
}
