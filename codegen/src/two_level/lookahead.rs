//! Drops a choice of surface as soon as the lexicon shows that its right context cannot follow.
//!
//! A grammar with consonant gradation offers many surfaces for most letters, nearly all of which
//! need a trigger further on. Followed until they fail, the choices for neighbouring letters
//! multiply. Each is therefore first tried against its own `=>` rule alone.

use foldhash::{HashMap, HashSet};

use super::dfa::{Class, DEAD, Dfa, State};
use super::realisations::{Reading, Realisations};
use crate::fst::{Fst, StateId};

/// A search that meets more places than this gives the choice the benefit of the doubt.
const LONGEST_SEARCH: usize = 200;

/// A state of a rule and one of the lexicon.
type Place = (State, StateId);

pub(super) struct Lookahead<'a> {
    lexicon: &'a Fst,
    realisations: &'a Realisations,
    edge: Class,
    /// By the rule's centre.
    verdicts: HashMap<(Class, Place), bool>,
    seen: HashSet<Place>,
    pending: Vec<Place>,
}

impl<'a> Lookahead<'a> {
    pub fn new(lexicon: &'a Fst, realisations: &'a Realisations, edge: Class) -> Self {
        let (verdicts, seen, pending) = Default::default();
        Self { lexicon, realisations, edge, verdicts, seen, pending }
    }

    /// False only if no way on from `place` lets `rule`, which restricts `centre`, accept.
    pub fn may_accept(&mut self, centre: Class, rule: &Dfa, place: Place) -> bool {
        if place.0 == DEAD || rule.accepts(place.0) {
            return place.0 != DEAD;
        }
        if let Some(&verdict) = self.verdicts.get(&(centre, place)) {
            return verdict;
        }
        let verdict = self.search(rule, place);
        self.verdicts.insert((centre, place), verdict);
        verdict
    }

    fn search(&mut self, rule: &Dfa, start: Place) -> bool {
        let Self { lexicon, realisations, seen, pending, .. } = self;
        seen.clear();
        pending.clear();
        pending.push(start);
        while let Some((state, node)) = pending.pop() {
            let may_end = lexicon.is_final(node) && rule.step(state, self.edge) != DEAD;
            if may_end || rule.accepts(state) || seen.len() > LONGEST_SEARCH {
                return true;
            }
            let mut visit = |place: Place| {
                if place.0 != DEAD && seen.insert(place) {
                    pending.push(place);
                }
            };
            realisations
                .insertions
                .iter()
                .for_each(|one| visit((rule.step(state, one.class), node)));
            for arc in lexicon.arcs(node) {
                let mut read = |class| visit((rule.step(state, class), arc.target));
                match realisations.reading(arc.pair) {
                    Reading::Unseen => visit((state, arc.target)),
                    Reading::Boundary(class) | Reading::Other(class) => read(class),
                    Reading::Pairs(choices) => choices.iter().for_each(|choice| read(choice.class)),
                }
            }
        }
        false
    }
}
