//! Lays a deterministic machine's blocks out as the links that the runtime follows.

use oblik_runtime::internal::layout::{Link, MARKED, emits, group_header};

use super::dfst::{Dfst, Way};
use super::emissions::Emissions;
use super::nfa::END;

impl Dfst {
    /// Gives the blocks in use, one after another, and points the transitions at them. The first
    /// link is in no block. Emissions are still numbers.
    pub(super) fn link(&mut self, emissions: &Emissions) -> Vec<Link> {
        let (mut links, mut codes) = (vec![Link::default()], vec![[0; 2]; self.blocks.len()]);
        for transition in &mut self.transitions {
            let (ways, start) = (self.blocks.get(transition.emits), links.len());
            let is_end = transition.input == END;
            let code = &mut codes[transition.emits as usize][usize::from(is_end)];
            if *code == 0 && is_end {
                add_endings(ways, emissions, &mut links);
                *code = emits(start as u32, 0);
            } else if *code == 0 {
                add_block(ways, &mut links);
                *code = emits(start as u32, marks(ways));
            }
            transition.emits = *code;
        }
        links
    }
}

fn marks(ways: &[Way]) -> u32 {
    let only_copies = |&target: &u32| {
        let copy = Way { target, source: target, emission: Emissions::COPY };
        ways.iter().filter(|way| way.target == target).eq([&copy])
    };
    (0..MARKED).filter(only_copies).map(|hypothesis| 1 << hypothesis).sum()
}

fn link_of(way: &Way) -> Link {
    Link { source: way.source, emission: way.emission, next: 0 }
}

/// The first link of each hypothesis, and then the others.
fn add_block(ways: &[Way], links: &mut Vec<Link>) {
    let groups = || ways.chunk_by(|left, right| left.target == right.target);
    let start = links.len();
    links.extend(groups().map(|group| link_of(&group[0])));
    for (mut last, group) in (start..).zip(groups()) {
        for way in &group[1..] {
            links[last].next = (links.len() - last) as u32;
            last = links.len();
            links.push(link_of(way));
        }
    }
}

fn add_endings(ways: &[Way], emissions: &Emissions, links: &mut Vec<Link>) {
    let group_of = |way: &Way| (way.source, emissions.effect(way.emission).reads);
    let mut endings = ways.to_vec();
    emissions.order_endings(&mut endings, |way| (group_of(way), way.emission));
    let end = links.len() + endings.len();
    for group in endings.chunk_by(|left, right| group_of(left) == group_of(right)) {
        let start = links.len();
        links.extend(group.iter().map(link_of));
        links[start].next = group_header(group.len(), links.len() == end);
    }
}
