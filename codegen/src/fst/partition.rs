//! State equivalence in any deterministic graph, for transducers and byte machines alike.
//!
//! A linear pass first merges states whose arcs are visibly the same, which settles acyclic graphs
//! and shrinks the tries in cyclic ones. Partition refinement (Valmari, "Fast brief practical DFA
//! minimization", 2012) does the rest in O(m log n).

use super::{Adjacency, ListTable};

const NONE: u32 = u32::MAX;

/// A graph in which no state has two arcs with one label, and each lists its arcs in label order.
#[derive(Clone, Copy)]
pub(crate) struct Graph<'a> {
    /// State `s` owns `arcs[offsets[s]..offsets[s + 1]]`.
    pub offsets: &'a [u32],
    /// Labels, numbered densely, and targets.
    pub arcs: &'a [(u32, u32)],
    /// States of different kinds, numbered densely, are never equivalent.
    pub kinds: &'a [u32],
}

impl Graph<'_> {
    fn arcs(&self, state: u32) -> &[(u32, u32)] {
        &self.arcs[self.offsets[state as usize] as usize..self.offsets[state as usize + 1] as usize]
    }
}

/// For each state, the one state that stands for all that are equivalent to it.
pub(crate) fn equivalent_states(graph: Graph<'_>) -> Vec<u32> {
    let (mut representatives, is_cyclic) = merge_equal_states(graph);
    if !is_cyclic {
        return representatives;
    }
    let kept: Vec<u32> = (0..graph.kinds.len() as u32)
        .filter(|&state| representatives[state as usize] == state)
        .collect();
    let mut numbers = vec![NONE; graph.kinds.len()];
    kept.iter().enumerate().for_each(|(number, &state)| numbers[state as usize] = number as u32);
    let number_of = |state: u32| numbers[representatives[state as usize] as usize];
    let (mut sources, mut labels, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    for (number, &state) in kept.iter().enumerate() {
        for &(label, target) in graph.arcs(state) {
            sources.push(number as u32);
            labels.push(label);
            targets.push(number_of(target));
        }
    }
    let kinds: Vec<u32> = kept.iter().map(|&state| graph.kinds[state as usize]).collect();
    let blocks = refine(&kinds, &sources, &labels, &targets);
    for representative in &mut representatives {
        let block = blocks.places[numbers[*representative as usize] as usize].set;
        *representative = kept[blocks.members(block as usize)[0] as usize];
    }
    representatives
}

/// Hashes each state after its successors. Also says whether it met a cycle.
fn merge_equal_states(graph: Graph<'_>) -> (Vec<u32>, bool) {
    let count = graph.kinds.len();
    // A state stands for itself while it is on the path, and stays so if a cycle has used that.
    let mut representatives = vec![NONE; count];
    let (mut on_path, mut closes_cycle) = (vec![false; count], vec![false; count]);
    let (mut signatures, mut owners) = (ListTable::default(), Vec::new());
    let (mut path, mut signature) = (Vec::new(), Vec::new());
    for root in 0..count as u32 {
        if representatives[root as usize] == NONE {
            path.push((root, 0));
        }
        while let Some((state, next)) = path.last_mut() {
            let state = *state;
            representatives[state as usize] = state;
            on_path[state as usize] = true;
            let arcs = graph.arcs(state);
            *next += arcs[*next..]
                .iter()
                .take_while(|arc| representatives[arc.1 as usize] != NONE)
                .count();
            if let Some(&(_, unseen)) = arcs.get(*next) {
                path.push((unseen, 0));
                continue;
            }
            signature.clear();
            signature.push(graph.kinds[state as usize]);
            for &(label, target) in arcs {
                closes_cycle[target as usize] |= on_path[target as usize];
                signature.extend([label, representatives[target as usize]]);
            }
            match signatures.intern(&signature) {
                (_, true) => owners.push(state),
                _ if closes_cycle[state as usize] => {}
                (known, false) => representatives[state as usize] = owners[known as usize],
            }
            on_path[state as usize] = false;
            path.pop();
        }
    }
    (representatives, closes_cycle.contains(&true))
}

/// Splits blocks of states and cords of arcs by each other until neither splits.
fn refine(kinds: &[u32], sources: &[u32], labels: &[u32], targets: &[u32]) -> Partition {
    let entering = Adjacency::new(kinds.len(), targets.iter().copied().zip(0..));
    let (mut blocks, mut cords) = (Partition::by_key(kinds), Partition::by_key(labels));
    let (mut block, mut cord) = (1, 0);
    while cord < cords.sets.len() {
        for &arc in cords.members(cord) {
            blocks.mark(sources[arc as usize]);
        }
        blocks.split();
        cord += 1;
        while block < blocks.sets.len() {
            for &state in blocks.members(block) {
                entering.get(state).iter().for_each(|&arc| cords.mark(arc));
            }
            cords.split();
            block += 1;
        }
    }
    blocks
}

#[derive(Clone, Copy, Default)]
struct Place {
    set: u32,
    index: u32,
}

/// `elements[start..end]`, of which those before `marked_end` are marked.
#[derive(Clone, Copy)]
struct Set {
    start: u32,
    marked_end: u32,
    end: u32,
}

struct Partition {
    elements: Vec<u32>,
    places: Vec<Place>,
    sets: Vec<Set>,
    touched: Vec<u32>,
}

impl Partition {
    fn by_key(keys: &[u32]) -> Self {
        let key_count = keys.iter().max().map_or(0, |last| last + 1);
        let groups = Adjacency::new(key_count as usize, keys.iter().copied().zip(0..));
        let (mut elements, mut sets) = (Vec::with_capacity(keys.len()), Vec::new());
        let mut places = vec![Place::default(); keys.len()];
        for group in (0..key_count).map(|key| groups.get(key)).filter(|group| !group.is_empty()) {
            let start = elements.len() as u32;
            for &element in group {
                places[element as usize] =
                    Place { set: sets.len() as u32, index: elements.len() as u32 };
                elements.push(element);
            }
            sets.push(Set { start, marked_end: start, end: elements.len() as u32 });
        }
        Self { elements, places, sets, touched: Vec::new() }
    }

    fn members(&self, set: usize) -> &[u32] {
        &self.elements[self.sets[set].start as usize..self.sets[set].end as usize]
    }

    /// Determinism ensures that no element is marked twice before a split.
    fn mark(&mut self, element: u32) {
        let place = self.places[element as usize];
        let set = &mut self.sets[place.set as usize];
        if set.end - set.start == 1 {
            return;
        }
        if set.marked_end == set.start {
            self.touched.push(place.set);
        }
        let displaced = self.elements[set.marked_end as usize];
        self.elements.swap(place.index as usize, set.marked_end as usize);
        self.places[displaced as usize].index = place.index;
        self.places[element as usize].index = set.marked_end;
        set.marked_end += 1;
    }

    /// Parts the marked from the unmarked; the smaller part becomes the new set.
    fn split(&mut self) {
        while let Some(touched) = self.touched.pop() {
            let set = &mut self.sets[touched as usize];
            let middle = set.marked_end;
            let (start, end) = if middle - set.start <= set.end - middle {
                (std::mem::replace(&mut set.start, middle), middle)
            } else {
                (middle, std::mem::replace(&mut set.end, middle))
            };
            set.marked_end = set.start;
            if start < end {
                for &element in &self.elements[start as usize..end as usize] {
                    self.places[element as usize].set = self.sets.len() as u32;
                }
                self.sets.push(Set { start, marked_end: start, end });
            }
        }
    }
}
