//! The complete paths of a lattice as a forward graph, with what each choice costs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{Add, Range, Sub};

use foldhash::HashMap;

use crate::image::layout::{Link, move_offsets};
use crate::lattice::{Lattice, Piece};

/// The compiler refuses negative cycles; this stops one in a forged image.
const MOST_VISITS_PER_NODE: u32 = 1000;
const MOST_TEXT_BYTES: usize = 1 << 28;
const MOST_EDGES: usize = 1 << 24;

/// What outputs are ordered by before their bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub weight: i64,
    pub length: i64,
}

impl Cost {
    pub const ENDLESS: Self = Self { weight: i64::MAX, length: i64::MAX };
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            weight: self.weight.saturating_add(other.weight),
            length: self.length.saturating_add(other.length),
        }
    }
}

impl Sub for Cost {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            weight: self.weight.saturating_sub(other.weight),
            length: self.length.saturating_sub(other.length),
        }
    }
}

#[derive(Clone)]
pub(super) struct Edge {
    source: u32,
    pub target: u32,
    pub text: Range<u32>,
    /// Once the graph is built, how much worse than its source's best completion this edge is.
    pub cost: Cost,
}

struct Node {
    position: u32,
    hypothesis: u32,
    /// The best way from here to the end.
    to_end: Cost,
    visits: u32,
    /// Edges that enter the node while the graph is built, and edges that leave it afterwards.
    edges: Range<u32>,
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    numbers: HashMap<(u32, u32), u32>,
    pub edges: Vec<Edge>,
    pub text: Vec<u8>,
    queue: BinaryHeap<(u32, Reverse<Cost>, u32)>,
}

impl Graph {
    pub const END: u32 = 0;

    /// Gives the start node and the cost of the best path.
    pub fn build(&mut self, lattice: &Lattice<'_>) -> Option<(u32, Cost)> {
        self.nodes.clear();
        self.numbers.clear();
        self.edges.clear();
        self.text.clear();
        self.node(lattice.token.len() as u32, u32::MAX);
        let mut next = 0;
        while next < self.nodes.len() {
            self.add_entering_edges(lattice, next)?;
            next += 1;
        }
        self.measure()?;
        self.turn_edges();
        let start = *self.numbers.get(&(0, 0))?;
        Some((start, self.nodes[start as usize].to_end))
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn leaving(&self, node: u32) -> Range<u32> {
        self.nodes[node as usize].edges.clone()
    }

    fn node(&mut self, position: u32, hypothesis: u32) -> u32 {
        *self.numbers.entry((position, hypothesis)).or_insert_with(|| {
            self.nodes.push(Node {
                position,
                hypothesis,
                to_end: Cost::ENDLESS,
                visits: 0,
                edges: 0..0,
            });
            self.nodes.len() as u32 - 1
        })
    }

    fn add_entering_edges(&mut self, lattice: &Lattice<'_>, target: usize) -> Option<()> {
        let Node { position, hypothesis, .. } = self.nodes[target];
        let first_edge = self.edges.len() as u32;
        if target as u32 == Self::END {
            for ending in lattice.ending_groups().flatten() {
                self.add_edge(lattice, ending, position, Self::END)?;
            }
        } else if (position, hypothesis) != (0, 0) {
            let mut index = lattice.first_link(position as usize, hypothesis);
            loop {
                let link = lattice.links.get(index as usize)?;
                self.add_edge(lattice, link, position, target as u32)?;
                if link.next == 0 {
                    break;
                }
                index = index.wrapping_add(link.next);
            }
        }
        self.nodes[target].edges = first_edge..self.edges.len() as u32;
        Some(())
    }

    fn add_edge(
        &mut self,
        lattice: &Lattice<'_>,
        link: &Link,
        position: u32,
        target: u32,
    ) -> Option<()> {
        let emission = Piece::at(lattice.emissions, link.emission)?.emission();
        let (before, start) = (position.checked_sub(emission.reads.into())?, self.text.len());
        self.text.extend_from_slice(Piece::text(lattice.emissions, link.emission)?);
        if emission.has_boundary != 0 {
            move_offsets(&mut self.text[start..], before);
        }
        if emission.copies != 0 {
            self.text.push(*lattice.token[..position as usize].last()?);
        }
        let cost = Cost { weight: emission.weight, length: (self.text.len() - start) as i64 };
        let source = self.node(before, link.source);
        self.edges.push(Edge { source, target, text: start as u32..self.text.len() as u32, cost });
        (self.text.len() < MOST_TEXT_BYTES && self.edges.len() < MOST_EDGES).then_some(())
    }

    /// Finds each node's best way to the end, settling later positions first.
    fn measure(&mut self) -> Option<()> {
        self.queue.clear();
        self.nodes[Self::END as usize].to_end = Cost::default();
        self.queue.push((u32::MAX, Reverse(Cost::default()), Self::END));
        while let Some((_, Reverse(to_end), node)) = self.queue.pop() {
            let node = &mut self.nodes[node as usize];
            if node.to_end != to_end {
                continue;
            }
            node.visits += 1;
            if node.visits > MOST_VISITS_PER_NODE {
                return None;
            }
            for edge in &self.edges[node.edges.start as usize..node.edges.end as usize] {
                let (source, through) = (&mut self.nodes[edge.source as usize], edge.cost + to_end);
                if through < source.to_end {
                    source.to_end = through;
                    self.queue.push((source.position, Reverse(through), edge.source));
                }
            }
        }
        Some(())
    }

    fn turn_edges(&mut self) {
        self.edges.sort_unstable_by_key(|edge| edge.source);
        self.nodes.iter_mut().for_each(|node| node.edges = 0..0);
        for (edge, index) in self.edges.iter_mut().zip(0..) {
            let through = edge.cost + self.nodes[edge.target as usize].to_end;
            let source = &mut self.nodes[edge.source as usize];
            edge.cost = (through - source.to_end).max(Cost::default());
            source.edges =
                if source.edges.is_empty() { index } else { source.edges.start }..index + 1;
        }
    }
}
