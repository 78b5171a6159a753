//! A bounded memory of what was worked out for frequent tokens.

use std::hint::select_unpredictable;
use std::ops::Range;

use oblik_runtime::internal::prefetch;

use super::entries::{ALIGNMENT, Entries, Header, Place, SPARE};
use super::key::{Key, LONGEST_KEY, hash};
use super::pages::Pages;

/// A slot has 24 bits to point at an entry.
const LARGEST_CAPACITY: usize = ALIGNMENT << 24;
const FIRST_SLOTS: usize = 1 << 10;
/// How many tokens are fetched at once.
pub const MOST_FETCHED: usize = 128;
/// With no credit, only one token in this many is looked for.
const SAMPLE: u32 = 32;
/// A token earns 1, and storing costs this. So a stream of distinct tokens stores next to nothing.
const PRICE: u32 = 64;
/// A full cache holds the most frequent tokens, as they came first. Each time that it has refused
/// this many times its size, it starts again if it has missed a third, as the text has then changed.
const PATIENCE: usize = 8;
/// A larger entry is stored only when it is offered again, so that rare ones do not fill the cache.
const LARGE_ENTRY: usize = 1 << 10;
/// What a hit earns.
const REWARD: u32 = 4 * PRICE;
const FIRST_CREDIT: u32 = 512 * PRICE;
const MOST_CREDIT: u32 = 16_384 * PRICE;

#[derive(Default)]
struct Tally {
    hits: usize,
    /// The entries that did not fit, and their bytes.
    refusals: usize,
    refused_bytes: usize,
}

/// Maps tokens to some bytes and a small number.
///
/// A hit costs little but its misses in the processor's cache. So a key lies beside its bytes, and
/// [`find_all`](Self::find_all) lets the misses of many tokens overlap, which no general table offers.
pub struct Cache {
    /// Open addressing, at most half full. A slot is 0, or an entry's place above 8 bits of hash.
    slots: Vec<u32>,
    entries: Pages,
    count: usize,
    credit: u32,
    hasher: foldhash::fast::RandomState,
    lately: Tally,
    /// A bit for the hash of each large entry that was offered.
    offered: Vec<u64>,
}

#[inline(always)]
fn place_of(slot: u32) -> usize {
    (slot >> 8) as usize * ALIGNMENT
}

impl Cache {
    /// Its entries take at most `capacity` bytes.
    pub fn new(capacity: usize) -> Self {
        Self {
            slots: vec![0; FIRST_SLOTS],
            entries: Pages::new(capacity.min(LARGEST_CAPACITY), SPARE),
            count: 0,
            credit: FIRST_CREDIT,
            hasher: Default::default(),
            lately: Tally::default(),
            offered: Vec::new(),
        }
    }

    /// Whether tokens have lately been found often enough.
    fn pays_off(&self) -> bool {
        self.credit > FIRST_CREDIT && self.count > 0
    }

    /// Whether to look for the next token, and to offer it if it is missing.
    #[inline(always)]
    pub fn is_worth_asking(&mut self) -> bool {
        self.credit = MOST_CREDIT.min(self.credit + 1);
        self.entries.capacity > 0 && (self.credit >= PRICE || self.credit.is_multiple_of(SAMPLE))
    }

    /// The first of the two slots in which a key with this hash most likely is.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        2 * ((hash >> 8) as usize & (self.slots.len() / 2 - 1))
    }

    /// Finds the tokens at `ranges` of `bytes` together, and may overlook a few. Each step is a loop
    /// of its own, which asks for the memory that the next will need.
    #[inline(never)]
    pub fn find_all(&mut self, bytes: &[u8], ranges: &[Range<usize>], places: &mut [Place]) {
        let places = &mut places[..ranges.len()];
        // The last few tokens have no whole window.
        let has_window = |range: &Range<usize>| range.start + LONGEST_KEY <= bytes.len();
        let count = ranges.iter().rposition(has_window).filter(|_| self.pays_off());
        let (places, overlooked) = places.split_at_mut(count.map_or(0, |last| last + 1));
        overlooked.fill(Place::NONE);
        let (pairs, entries) = (self.slots.as_chunks::<2>().0, self.entries());
        let (Some(last_window), Some(mask)) =
            (bytes.len().checked_sub(LONGEST_KEY), pairs.len().checked_sub(1))
        else {
            return;
        };
        let token = |range: &Range<usize>| {
            assert!(range.start <= last_window, "the ranges rise");
            let window = bytes[range.start..].first_chunk().expect("it was just checked");
            (window, range.end - range.start)
        };
        for (place, (window, length)) in places.iter_mut().zip(ranges.iter().map(token)) {
            place.start = hash(window, length, &self.hasher);
            prefetch(pairs, (place.start >> 8) as usize & mask);
        }
        for place in &mut *places {
            let [first, second] = pairs[(place.start >> 8) as usize & mask];
            let start =
                place_of(select_unpredictable(first as u8 == place.start as u8, first, second));
            entries.prefetch_start(start);
            place.start = start as u32;
        }
        for (place, (window, length)) in places.iter_mut().zip(ranges.iter().map(token)) {
            *place = entries.place_if(place.start as usize, window, length);
        }
        let hits = places.iter().filter(|place| !place.is_none()).count() as u32;
        self.credit = MOST_CREDIT.min(self.credit + hits * REWARD);
        self.lately.hits += hits as usize;
    }

    #[inline(always)]
    pub fn entries(&self) -> Entries<'_> {
        Entries(self.entries.all())
    }

    #[inline(always)]
    pub fn get(&mut self, key: &Key) -> Option<(&[u8], u16)> {
        let hash = hash(&key.window, key.length, &self.hasher);
        let mut index = self.home(hash);
        let entries = Entries(self.entries.all());
        loop {
            let slot = Some(self.slots[index]).filter(|&slot| slot != 0)?;
            if slot as u8 == hash as u8
                && let place = entries.place_if(place_of(slot), &key.window, key.length)
                && let Some(bytes) = entries.bytes(place)
            {
                self.credit = MOST_CREDIT.min(self.credit + REWARD);
                self.lately.hits += 1;
                return Some((bytes, place.number));
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    /// Stores an entry that is not there, if storing has lately paid off.
    #[inline]
    pub fn offer(&mut self, key: Key, bytes: &[u8], value: u16) {
        if self.credit >= PRICE {
            self.credit -= PRICE;
            self.store(key, bytes, value);
        }
    }

    fn store(&mut self, key: Key, bytes: &[u8], value: u16) {
        let Ok(length) = u16::try_from(bytes.len()) else { return };
        let header = Header { length, number: value, key_length: key.length as u8 };
        let size = header.size();
        if size > self.entries.capacity || (size > LARGE_ENTRY && !self.was_offered(&key)) {
            return;
        } else if self.entries.len() + size > self.entries.capacity {
            self.lately.refusals += 1;
            self.lately.refused_bytes += size;
            return;
        } else if 2 * self.count == self.slots.len() {
            self.grow();
        }
        let place = self.entries.len();
        let Some(room) = self.entries.append(size) else { return };
        header.write(&key.window, bytes, room);
        self.link(&key, place);
        self.count += 1;
    }

    /// Notes an offer, and says whether there was one before. It may wrongly say so.
    fn was_offered(&mut self, key: &Key) -> bool {
        const WORDS: usize = 1 << 13;
        self.offered.resize(WORDS, 0);
        let hash = hash(&key.window, key.length, &self.hasher) as usize >> 1;
        let (word, bit) = (&mut self.offered[hash / 64 % WORDS], 1 << (hash % 64));
        std::mem::replace(word, *word | bit) & bit != 0
    }

    fn link(&mut self, key: &Key, place: usize) {
        let hash = hash(&key.window, key.length, &self.hasher);
        let mut index = self.home(hash);
        while self.slots[index] != 0 {
            index = (index + 1) & (self.slots.len() - 1);
        }
        self.slots[index] = ((place / ALIGNMENT) as u32) << 8 | hash & 0xff;
    }

    /// The oldest entries are the most frequent, and so get their first slots again.
    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        let mut place = 0;
        while place < self.entries.len()
            && let Some((header, &window)) = self.entries().header(place)
        {
            self.link(&Key { window, length: header.key_length.into() }, place);
            place += header.size();
        }
    }

    pub fn clear(&mut self) {
        self.slots.fill(0);
        self.entries.clear();
        self.offered.clear();
        self.count = 0;
        self.lately = Tally::default();
    }

    /// Starts again if many entries did not fit.
    #[inline]
    pub fn make_room(&mut self) {
        if self.lately.refused_bytes / PATIENCE > self.entries.capacity
            && let Tally { hits, refusals, .. } = std::mem::take(&mut self.lately)
            && 2 * refusals > hits
        {
            self.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hit_is_what_was_stored_for_that_very_token_and_the_size_is_bounded() {
        let mut random = fastrand::Rng::with_seed(7);
        let (mut cache, mut hits) = (Cache::new(30_000), 0);
        for _ in 0..50_000 {
            let onward: Vec<u8> = (0..random.usize(..40)).map(|_| random.u8(..12) / 11).collect();
            let token = &onward[..random.usize(..=onward.len())];
            let Some(key) = Key::new(&onward, token.len()) else { continue };
            cache.is_worth_asking();
            match cache.get(&key) {
                Some(found) => {
                    assert_eq!(found, (token, token.len() as u16));
                    hits += 1;
                }
                None => cache.offer(key, token, token.len() as u16),
            }
            assert!(cache.entries.len() <= 30_000);
            cache.make_room();
        }
        assert!(hits > 10_000, "{hits}");
    }

    fn key(number: u32) -> Key {
        Key::new(&number.to_le_bytes(), 4).unwrap()
    }

    #[test]
    fn a_large_entry_is_stored_when_it_is_offered_again() {
        let (mut cache, bytes) = (Cache::new(1 << 20), [7; 2 * LARGE_ENTRY]);
        cache.offer(key(1), &bytes, 0);
        assert!(cache.get(&key(1)).is_none());
        cache.offer(key(1), &bytes, 0);
        assert_eq!(cache.get(&key(1)), Some((&bytes[..], 0)));
    }

    #[test]
    fn a_full_cache_starts_again_only_if_it_often_misses() {
        for (hits_for_each_miss, is_kept) in [(1, false), (3, true)] {
            let mut cache = Cache::new(1000);
            cache.offer(key(0), b"frequent", 0);
            for number in 1..200 {
                for _ in 0..hits_for_each_miss {
                    cache.get(&key(0));
                }
                cache.offer(key(number), &[0; 100], 0);
                cache.make_room();
            }
            assert_eq!(cache.get(&key(0)).is_some(), is_kept);
        }
    }

    #[test]
    fn distinct_tokens_are_seldom_stored() {
        let mut cache = Cache::new(1 << 30);
        for number in 0..100_000_u32 {
            if cache.is_worth_asking() {
                cache.offer(key(number), b"x", 0);
            }
        }
        assert!((1000..2500).contains(&cache.count), "{}", cache.count);
    }
}
