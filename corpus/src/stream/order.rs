//! The order of a unit's readings. It matters, as later stages of a pipeline often take the first.
//!
//! `lt-proc` lists paths as it comes to their ends: those with fewer symbols left to write first,
//! and equals in the order in which the dictionary first uses their tags. That depends on how its
//! transducer is aligned and divided into sections, which a machine does not keep, so this is a
//! close likeness only.

use std::cmp::Ordering;

use foldhash::HashMap;
use oblik_runtime::Analyzer;

pub struct ReadingOrder<'a> {
    ranks: HashMap<&'a [u8], usize>,
}

impl<'a> ReadingOrder<'a> {
    /// `None` for a grammar that is no dictionary of lttoolbox.
    pub fn of(analyzer: &'a Analyzer) -> Option<Self> {
        let tags = analyzer.tags().filter(|_| super::letters::is_dictionary(analyzer))?;
        Some(Self { ranks: tags.map(str::as_bytes).zip(0..).collect() })
    }

    /// How many characters and tags a reading has.
    pub fn length(reading: &[u8]) -> usize {
        let (mut count, mut is_in_tag) = (0, false);
        for &byte in reading {
            count += usize::from(!is_in_tag & (byte & 0xc0 != 0x80));
            is_in_tag = (is_in_tag | (byte == b'<')) & (byte != b'>');
        }
        count
    }

    /// Compares two readings of one length by the first symbol in which they differ.
    pub fn compare(&self, one: &[u8], other: &[u8]) -> Ordering {
        let chunks = one.as_chunks::<8>().0.iter().zip(other.as_chunks::<8>().0);
        let whole = 8 * chunks.take_while(|(own, others)| own == others).count();
        let rest = one[whole..].iter().zip(&other[whole..]);
        let shared = whole + rest.take_while(|(own, others)| own == others).count();
        let bracket = one[..shared].iter().rposition(|byte| matches!(byte, b'<' | b'>'));
        let start = bracket.filter(|&at| one[at] == b'<').unwrap_or(shared);
        let rank = |reading: &[u8]| {
            let tag = reading[start..].split_inclusive(|&byte| byte == b'>').next();
            tag.and_then(|tag| self.ranks.get(tag)).copied()
        };
        rank(one).cmp(&rank(other)).then_with(|| one[shared..].cmp(&other[shared..]))
    }
}
