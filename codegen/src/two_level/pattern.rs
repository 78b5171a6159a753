//! Regular expressions over pairs, stored once however many rules use them.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::dfa::{Built, Class, Dfa, MARKER};
use crate::fst::TooLarge;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PatternId(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pattern {
    /// Any one pair of the set with this number.
    Pairs(usize),
    /// The place of the centre in a context.
    Marker,
    Sequence(Vec<PatternId>),
    Union(Vec<PatternId>),
    Intersection([PatternId; 2]),
    Difference([PatternId; 2]),
    Ignore([PatternId; 2]),
    Repeat {
        body: PatternId,
        least: usize,
        most: Option<usize>,
    },
}

impl Pattern {
    fn parts(&self) -> &[PatternId] {
        match self {
            Self::Pairs(_) | Self::Marker => &[],
            Self::Sequence(parts) | Self::Union(parts) => parts,
            Self::Intersection(parts) | Self::Difference(parts) | Self::Ignore(parts) => parts,
            Self::Repeat { body, .. } => std::slice::from_ref(body),
        }
    }
}

/// Equal patterns get one id, so the copies of a rule that `where` makes share most of their work.
#[derive(Debug, Default)]
pub(crate) struct Patterns {
    patterns: Vec<Pattern>,
    depths: Vec<usize>,
    ids: HashMap<Pattern, PatternId>,
}

impl Patterns {
    pub fn add(&mut self, pattern: Pattern) -> PatternId {
        if let Pattern::Sequence(parts) | Pattern::Union(parts) = &pattern
            && let [only] = parts[..]
        {
            return only;
        }
        if let Some(&id) = self.ids.get(&pattern) {
            return id;
        }
        let id = PatternId(self.patterns.len() as u32);
        let depth = pattern.parts().iter().map(|&part| self.depth(part) + 1).max();
        self.depths.push(depth.unwrap_or(0));
        self.patterns.push(pattern.clone());
        self.ids.insert(pattern, id);
        id
    }

    pub fn depth(&self, id: PatternId) -> usize {
        self.depths[id.0 as usize]
    }

    /// The numbers of the sets of pairs that occur in a pattern.
    pub fn sets_in(&self, id: PatternId) -> Vec<usize> {
        let (mut pending, mut seen, mut sets) = (vec![id], HashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            match &self.patterns[id.0 as usize] {
                Pattern::Pairs(set) => sets.push(*set),
                pattern => {
                    pending.extend(pattern.parts().iter().filter(|&&part| seen.insert(part)))
                }
            }
        }
        sets
    }
}

/// Compiles each pattern when it is first asked for, on whichever thread asks.
pub(super) struct PatternCache<'a> {
    patterns: &'a Patterns,
    sets: &'a [Vec<Class>],
    class_count: usize,
    limit: usize,
    automata: Vec<OnceLock<Built>>,
}

impl<'a> PatternCache<'a> {
    pub fn new(
        patterns: &'a Patterns,
        sets: &'a [Vec<Class>],
        class_count: usize,
        limit: usize,
    ) -> Self {
        let automata = patterns.patterns.iter().map(|_| OnceLock::new()).collect();
        Self { patterns, sets, class_count, limit, automata }
    }

    pub fn get(&self, id: PatternId) -> Result<&Dfa, TooLarge> {
        let index = id.0 as usize;
        let built = self.automata[index].get_or_init(|| self.build(&self.patterns.patterns[index]));
        built.as_ref().map_err(|&error| error)
    }

    fn build(&self, pattern: &Pattern) -> Built {
        let Self { class_count, limit, .. } = *self;
        let mut parts = Vec::with_capacity(pattern.parts().len());
        for &part in pattern.parts() {
            parts.push(self.get(part)?);
        }
        match *pattern {
            Pattern::Pairs(set) => Ok(Dfa::one_of(class_count, &self.sets[set])),
            Pattern::Marker => Ok(Dfa::one_of(class_count, &[MARKER])),
            Pattern::Sequence(_) => {
                let joined = Dfa::join_all(&parts, &|left, right| left.concat(right, limit))?;
                Ok(joined.map_or_else(|| Dfa::empty_string(class_count), |dfa| dfa.into_owned()))
            }
            Pattern::Union(_) => Ok(Dfa::union_all(&parts, class_count, limit)?.into_owned()),
            Pattern::Intersection(_) => parts[0].intersection(parts[1], limit),
            Pattern::Difference(_) => parts[0].difference(parts[1], limit),
            Pattern::Ignore(_) => parts[0].ignoring(parts[1], limit),
            Pattern::Repeat { least, most, .. } => parts[0].repeat(least, most, limit),
        }
    }
}
