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
/// targets. Gives the block's marks; `copy` is the emission that only copies a byte.
pub fn add_block(ways: &[Way], copy: u32, links: &mut Vec<Link>) -> u32 {
    let groups = || ways.chunk_by(|left, right| left.target == right.target);
    let (start, mut marks) = (links.len(), 0);
    links.extend(groups().map(|group| link_of(&group[0])));
    for (mut last, group) in (start..).zip(groups()) {
        let target = group[0].target;
        if target < MARKED && group == [Way { target, source: target, emission: copy }] {
            marks |= 1 << target;
        }
        for way in &group[1..] {
            links[last].next = (links.len() - last) as u32;
            last = links.len();
            links.push(link_of(way));
        }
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
