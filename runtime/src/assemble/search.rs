//! Finds the best distinct outputs of a lattice in order, however many paths it has.
//!
//! The search runs over output prefixes, each with all the places where paths that spell it stand,
//! so equal outputs are never told apart. It follows the best continuation of a prefix to the end,
//! and queues the others. Each result costs its length times the number of those places.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::ops::Range;

use super::graph::{Cost, Graph};
use super::parses::Parses;
use crate::Settings;
use crate::lattice::Lattice;

/// Results for one token stop at this size, whatever their number.
const MOST_OUTPUT_BYTES: usize = 1 << 26;
/// They also stop after this many steps of threads, which takes a few seconds.
const MOST_STEPS: usize = 200_000_000;

/// A path that is about to write the graph's text at `at`, on its way along `edge`.
#[derive(Clone, Copy)]
struct Thread {
    edge: u32,
    at: u32,
    /// Of the best complete path through here.
    cost: Cost,
}

/// A prefix that is still to be continued: the start of an earlier result, and one more byte.
#[derive(Clone)]
struct Candidate {
    cost: Cost,
    shared: Range<usize>,
    /// `None` if the shared part is itself a result.
    next: Option<u8>,
    threads: Range<usize>,
}

impl Candidate {
    fn compare(&self, other: &Self, arena: &[u8]) -> Ordering {
        self.cost.cmp(&other.cost).then_with(|| {
            let (mine, theirs) = (&arena[self.shared.clone()], &arena[other.shared.clone()]);
            let common = mine.len().min(theirs.len());
            let after = |text: &[u8], next: Option<u8>| text.get(common).copied().or(next);
            let in_common = if self.shared.start == other.shared.start { 0 } else { common };
            mine[..in_common]
                .cmp(&theirs[..in_common])
                .then(after(mine, self.next).cmp(&after(theirs, other.next)))
        })
    }
}

/// Candidates in a binary heap of our own, as comparing them needs the arena.
#[derive(Default)]
struct Queue {
    heap: Vec<Candidate>,
    threads: Vec<Thread>,
    spare_threads: Vec<Thread>,
    /// Enough candidates are better than this one.
    bound: Option<Candidate>,
}

impl Queue {
    fn push(&mut self, mut candidate: Candidate, threads: &[Thread], arena: &[u8]) {
        if self.bound.as_ref().is_some_and(|bound| candidate.compare(bound, arena).is_gt()) {
            return;
        }
        candidate.threads = self.threads.len()..self.threads.len() + threads.len();
        self.threads.extend_from_slice(threads);
        let mut index = self.heap.len();
        self.heap.push(candidate);
        while index > 0 && self.heap[index].compare(&self.heap[(index - 1) / 2], arena).is_lt() {
            self.heap.swap(index, (index - 1) / 2);
            index = (index - 1) / 2;
        }
    }

    fn pop(&mut self, arena: &[u8]) -> Option<Candidate> {
        let best = (!self.heap.is_empty()).then(|| self.heap.swap_remove(0))?;
        let mut index = 0;
        loop {
            let family = [index, 2 * index + 1, 2 * index + 2]
                .into_iter()
                .filter(|&member| member < self.heap.len());
            match family.min_by(|&left, &right| self.heap[left].compare(&self.heap[right], arena)) {
                Some(least) if least != index => {
                    self.heap.swap(std::mem::replace(&mut index, least), least)
                }
                _ => return Some(best),
            }
        }
    }

    /// Each candidate yields a result, so no more are needed than results.
    fn keep(&mut self, needed: usize, arena: &[u8]) {
        if self.heap.len() / 2 <= needed.saturating_add(32) {
            return;
        }
        self.heap.sort_unstable_by(|left, right| left.compare(right, arena));
        self.heap.truncate(needed + 1);
        self.bound = self.heap.last().cloned();
        self.spare_threads.clear();
        for candidate in &mut self.heap {
            let start = self.spare_threads.len();
            self.spare_threads.extend_from_slice(&self.threads[candidate.threads.clone()]);
            candidate.threads = start..self.spare_threads.len();
        }
        std::mem::swap(&mut self.threads, &mut self.spare_threads);
    }
}

#[derive(Default)]
pub(super) struct Search {
    graph: Graph,
    queue: Queue,
    /// The threads that have spelt the current prefix, and those that can go on from it.
    threads: Vec<Thread>,
    ready: Vec<Thread>,
    arrivals: BinaryHeap<Reverse<(Cost, u32)>>,
    /// For each node, the last value of `steps` at which it was entered.
    entered: Vec<usize>,
    steps: usize,
}

impl Search {
    /// Adds one result more than is wanted, if there is one, so that the cut can be noticed.
    pub fn find_best(
        &mut self,
        lattice: &Lattice<'_>,
        spelling: u32,
        settings: &Settings,
        parses: &mut Parses,
    ) {
        let Some((start, best)) = self.graph.build(lattice) else {
            parses.is_truncated = true;
            return;
        };
        self.entered.clear();
        self.entered.resize(self.graph.node_count(), 0);
        self.steps = 0;
        self.queue.heap.clear();
        self.queue.threads.clear();
        self.queue.bound = None;
        self.threads.clear();
        self.arrivals.clear();
        self.arrivals.push(Reverse((best, start)));
        let ceiling = settings.ceiling(best.weight);
        let mut candidate = Candidate { cost: best, shared: 0..0, next: None, threads: 0..0 };
        for needed in (0..=settings.wanted()).rev() {
            let length = usize::try_from(candidate.cost.length).unwrap_or(usize::MAX);
            if length.saturating_add(parses.used) > MOST_OUTPUT_BYTES
                || self.complete(&candidate, parses).is_none()
            {
                parses.is_truncated = true;
                return;
            }
            parses.commit(length, candidate.cost.weight, spelling);
            self.queue.keep(needed, &parses.arena);
            match self.queue.pop(&parses.arena) {
                Some(next) if next.cost.weight <= ceiling => candidate = next,
                _ => return,
            }
            self.threads.clear();
            self.threads.extend_from_slice(&self.queue.threads[candidate.threads.clone()]);
        }
    }

    /// Writes the best output that begins with the candidate, and queues every other turning.
    fn complete(&mut self, candidate: &Candidate, parses: &mut Parses) -> Option<()> {
        parses.room((candidate.cost.length as usize).max(candidate.shared.len()));
        let (start, arena) = (parses.used, &mut parses.arena[..]);
        let full_end = start + candidate.cost.length as usize;
        arena.copy_within(candidate.shared.clone(), start);
        let mut end = start + candidate.shared.len();
        let mut next = candidate.next;
        if next.is_none() && self.arrivals.is_empty() {
            return Some(());
        }
        while end <= full_end && self.steps < MOST_STEPS {
            if let Some(byte) = next {
                arena[end] = byte;
                end += 1;
            }
            let turning = |cost, next| Candidate { cost, shared: start..end, next, threads: 0..0 };
            let ending = self.gather_ready().filter(|&cost| {
                let is_best = cost == candidate.cost;
                if !is_best {
                    self.queue.push(turning(cost, None), &[], arena);
                }
                is_best
            });
            let text = &self.graph.text;
            let byte_of = |thread: &Thread| text[thread.at as usize - 1];
            self.ready.sort_unstable_by_key(byte_of);
            next = None;
            for group in self.ready.chunk_by(|left, right| byte_of(left) == byte_of(right)) {
                let cost = group.iter().map(|thread| thread.cost).min()?;
                if cost == candidate.cost && next.is_none() && ending.is_none() {
                    next = Some(byte_of(&group[0]));
                    self.threads.extend_from_slice(group);
                } else {
                    self.queue.push(turning(cost, Some(byte_of(&group[0]))), group, arena);
                }
            }
            if next.is_none() {
                return ending.map(drop);
            }
        }
        None
    }

    /// Moves each thread over one more byte, into `ready`. Gives the cost of ending here instead.
    fn gather_ready(&mut self) -> Option<Cost> {
        self.steps += 1 + self.threads.len();
        self.ready.clear();
        let mut ending = None;
        loop {
            for thread in self.threads.drain(..) {
                let edge = &self.graph.edges[thread.edge as usize];
                if thread.at < edge.text.end {
                    self.ready.push(Thread { at: thread.at + 1, ..thread });
                } else {
                    self.arrivals.push(Reverse((thread.cost, edge.target)));
                }
            }
            let Some(Reverse((cost, node))) = self.arrivals.pop() else { return ending };
            if std::mem::replace(&mut self.entered[node as usize], self.steps) == self.steps {
                continue;
            }
            if node == Graph::END {
                ending = Some(cost);
            }
            self.threads.extend(self.graph.leaving(node).map(|index| {
                let edge = &self.graph.edges[index as usize];
                Thread { edge: index, at: edge.text.start, cost: cost + edge.cost }
            }));
        }
    }
}
