//! Lays out blocks of [`Link`]s, for the compiler and for machines that determinise as they read.

use super::layout::{Emission, Link, MARKED, group_header};

/// How hypothesis `target` continues hypothesis `source`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Way {
    pub target: u32,
    pub source: u32,
    pub emission: u32,
}

fn link_of(way: &Way) -> Link {
    Link { source: way.source, emission: way.emission, next: 0 }
}

/// Adds the first link of each hypothesis, and then the others. `ways` are in the order of their
/// targets, and skip none. Gives the block's marks; `copy` is the emission that only copies a byte.
pub fn add_block(ways: &[Way], copy: u32, links: &mut Vec<Link>) -> u32 {
    let (start, mut marks) = (links.len(), 0);
    links.resize(start + ways.len(), Link::default());
    let block = &mut links[start..];
    let (mut last, mut spare) = (0, ways.last().map_or(0, |way| way.target as usize + 1));
    let mut target = u32::MAX;
    for way in ways {
        let mark = u32::from(way.target < MARKED) << (way.target % u32::BITS);
        if std::mem::replace(&mut target, way.target) != way.target {
            last = target as usize;
            marks |= mark * u32::from((way.source == target) & (way.emission == copy));
        } else {
            block[last].next = (spare - last) as u32;
            (last, spare, marks) = (spare, spare + 1, marks & !mark);
        }
        block[last] = link_of(way);
    }
    marks
}

/// Adds the links that end a token. Each group is in the order of results and has each text once,
/// so a single group needs no sorting later. `describe` gives an emission's record and text.
pub fn add_endings<'a>(
    ways: &mut Vec<Way>,
    describe: impl Fn(u32) -> (Emission, &'a [u8]),
    links: &mut Vec<Link>,
) {
    let key = |way: &Way| {
        let (emission, text) = describe(way.emission);
        ((way.source, emission.reads), (text.len(), text), emission.weight)
    };
    ways.sort_unstable_by_key(key);
    ways.dedup_by_key(|way| (key(way).0, key(way).1));
    ways.sort_by_key(|way| (key(way).0, key(way).2));
    let end = links.len() + ways.len();
    for group in ways.chunk_by(|left, right| key(left).0 == key(right).0) {
        let start = links.len();
        links.extend(group.iter().map(link_of));
        links[start].next = group_header(group.len(), links.len() == end);
    }
}
