//! Intersecting composition (Karttunen, 1994): a lexicon's lower side is run through all rules at
//! once, so only the part of their intersection that the lexicon reaches is ever built.

use super::CompiledRules;
use super::dfa::{Class, Dfa, START, State};
use super::intersection::Intersection;
use super::lookahead::Lookahead;
use super::realisations::{Reading, Realisation, Realisations};
use crate::fst::{Arc, Fst, Pair, Product, StateId, Symbol, TooLarge, Weight};

/// Where a path is with respect to the word, and which insertions may come next.
///
/// The rules do not see tags, flags and morpheme boundaries, so an insertion could stand on either
/// side of them. It always comes first, which gives one path, and one parse, for one alignment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    BeforeWord,
    MayInsert,
    /// Just after a morpheme boundary, only the rules that see boundaries insert.
    AfterBoundary,
    MayNotInsert,
    AfterWord,
}

type Key = (StateId, State, Phase);

pub(super) struct Composer<'a> {
    lexicon: &'a Fst,
    realisations: &'a Realisations,
    rules: Intersection<'a>,
    /// For each class, the automaton of its `=>` rules and the number of that.
    restrictions: Vec<Option<(&'a Dfa, usize)>>,
    lookahead: Lookahead<'a>,
    edge: Class,
    /// HFST lets rules insert outside the edges of a word, where no morpheme could hold the text.
    inserts_outside: bool,
    limit: usize,
}

impl<'a> Composer<'a> {
    pub fn new(
        lexicon: &'a Fst,
        rules: &'a CompiledRules,
        realisations: &'a Realisations,
        has_morphemes: bool,
        limit: usize,
    ) -> Self {
        let mut restrictions = vec![None; rules.alphabet.class_count()];
        for (number, automaton) in rules.automata.iter().enumerate() {
            for &class in &automaton.restricts {
                restrictions[class as usize] = Some((&automaton.dfa, number));
            }
        }
        let edge = rules.alphabet.edge().class;
        Self {
            lexicon,
            realisations,
            restrictions,
            lookahead: Lookahead::new(lexicon, realisations, edge),
            rules: Intersection::new(&rules.automata),
            edge,
            inserts_outside: !has_morphemes,
            limit,
        }
    }

    /// Takes time in proportion to the untrimmed result. An arc that a variant of a pair allows is
    /// labelled with the pair's own surface symbol, which maps the variants back.
    pub fn compose(mut self) -> Result<Fst, TooLarge> {
        let start = (StateId::START, START, Phase::BeforeWord);
        let composed = Product::explore(start, self.limit, |key, product| {
            if self.rules.size() <= self.limit {
                self.expand(key, product);
            }
        })?;
        TooLarge::check(self.rules.size(), self.limit)?;
        Ok(composed)
    }

    fn expand(&mut self, key: Key, product: &mut Product<Key>) {
        let (state, rules, phase) = key;
        let could_insert = self.insert(key, Weight::ZERO, product);
        match phase {
            Phase::BeforeWord => {
                let enter = Arc { pair: Pair::EPSILON, weight: Weight::ZERO, target: state };
                self.take(enter, rules, self.edge, Phase::MayInsert, product);
                return;
            }
            Phase::AfterWord => {
                if self.rules.accepts(rules) {
                    product.accept(Weight::ZERO);
                }
                return;
            }
            _ => {}
        }
        // Where nothing can be inserted there is nothing to forbid, and no need for another state.
        let after_skip = if could_insert { Phase::MayNotInsert } else { phase };
        for &arc in self.lexicon.arcs(state) {
            match self.realisations.reading(arc.pair) {
                Reading::Unseen => {
                    product.arc(arc.pair, arc.weight, (arc.target, rules, after_skip))
                }
                Reading::Boundary(class) => {
                    self.take(arc, rules, class, Phase::AfterBoundary, product);
                }
                Reading::Other(class) => {
                    self.take(arc, rules, class, Phase::MayInsert, product);
                }
                Reading::Pairs(choices) => {
                    for &Realisation { class, surface } in choices {
                        let arc = Arc { pair: Pair::new(arc.pair.upper, surface), ..arc };
                        self.take(arc, rules, class, Phase::MayInsert, product);
                    }
                }
            }
        }
        if let Some(weight) = self.lexicon.final_weight(state)
            && let Some(end) = self.rules.step(rules, self.edge)
        {
            if self.rules.accepts(end) {
                product.accept(weight);
            }
            self.insert((StateId::START, end, Phase::AfterWord), weight, product);
        }
    }

    /// Adds the insertions that may come next, and says whether there are any.
    fn insert(&mut self, key: Key, weight: Weight, product: &mut Product<Key>) -> bool {
        let (target, rules, phase) = key;
        let (insertions, next) = match phase {
            Phase::BeforeWord | Phase::AfterWord if self.inserts_outside => {
                (&self.realisations.insertions, phase)
            }
            Phase::MayInsert => (&self.realisations.insertions, phase),
            Phase::AfterBoundary => {
                (&self.realisations.insertions_after_boundary, Phase::MayInsert)
            }
            _ => return false,
        };
        let mut any = false;
        for &Realisation { class, surface } in insertions {
            let arc = Arc { pair: Pair::new(Symbol::EPSILON, surface), weight, target };
            any |= self.take(arc, rules, class, next, product);
        }
        any
    }

    /// Adds `arc` if the rules allow a pair of `class` next, and says whether they do.
    fn take(
        &mut self,
        arc: Arc,
        rules: State,
        class: Class,
        phase: Phase,
        product: &mut Product<Key>,
    ) -> bool {
        if let Some((rule, number)) = self.restrictions[class as usize]
            && !matches!(phase, Phase::BeforeWord | Phase::AfterWord)
        {
            let place = (rule.step(self.rules.state_of(number, rules), class), arc.target);
            if !self.lookahead.may_accept(class, rule, place) {
                return false;
            }
        }
        let Some(target) = self.rules.step(rules, class) else { return false };
        product.arc(arc.pair, arc.weight, (arc.target, target, phase));
        true
    }
}
