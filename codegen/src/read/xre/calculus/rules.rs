//! Restriction and replace rules.
//!
//! A replace rule starts from every way to bracket and rewrite matches in a word, as strings of
//! pairs between two word edges. Each condition then subtracts the strings that break it. A
//! context on either side is a condition on those same strings, so no composition is needed.

use std::collections::BTreeSet;

use super::{Bounded as Result, Calculus, WORD_EDGE};
use crate::fst::{Fst, FstBuilder, Pair, Side, StateId, Symbol, TooLarge, Weight};
use crate::read::xre::relation::Relation;
use crate::read::xre::tree::{Arrow, Choice};

pub(in crate::read::xre) struct Rule {
    pub mapping: Relation,
    pub arrow: Arrow,
    /// Whether an empty match is rewritten once, and not any number of times.
    pub inserts_once: bool,
    /// Left and right languages. No context at all allows every place.
    pub contexts: Vec<[Relation; 2]>,
    pub context_sides: (Side, Side),
}

impl Rule {
    fn relations(&mut self) -> impl Iterator<Item = &mut Relation> {
        self.contexts.iter_mut().flatten().chain([&mut self.mapping])
    }

    fn mirror(&mut self) {
        self.relations().for_each(|relation| relation.fst = relation.fst.reverse());
        self.contexts.iter_mut().for_each(|context| context.reverse());
        self.context_sides = (self.context_sides.1, self.context_sides.0);
    }
}

/// The labels that marked strings are made of.
struct Workspace {
    alphabet: BTreeSet<Symbol>,
    copies: Vec<Pair>,
    /// Copies, the rules' own pairs, brackets and the edge.
    labels: Vec<Pair>,
    /// An opening bracket for each rule, then the closing one.
    brackets: Vec<Pair>,
    edge: Pair,
    /// Marks off the stretch that a condition is about.
    focus: Pair,
    limit: usize,
}

fn one(pair: Pair) -> Fst {
    Fst::path([pair])
}

impl Workspace {
    fn new(rules: &mut [Rule], calculus: &mut Calculus) -> Result<Self> {
        let relations = rules.iter_mut().flat_map(Rule::relations);
        let alphabet: BTreeSet<Symbol> = relations.flat_map(|each| each.alphabet.clone()).collect();
        for relation in rules.iter_mut().flat_map(Rule::relations) {
            calculus.extend(relation, &alphabet)?;
        }
        let copies = Vec::from_iter(
            alphabet.iter().chain([&Symbol::IDENTITY]).map(|&each| Pair::identity(each)),
        );
        let mut brackets =
            Vec::from_iter(calculus.markers(rules.len() + 2).into_iter().map(Pair::identity));
        let focus = brackets.remove(0);
        let edge = Pair::identity(calculus.symbols.intern(WORD_EDGE));
        let mut labels = [&copies[..], &brackets, &[edge]].concat();
        labels.extend(rules.iter().flat_map(|rule| rule.mapping.fst.pairs()));
        labels.sort_unstable();
        labels.dedup();
        Ok(Self { alphabet, copies, labels, brackets, edge, focus, limit: calculus.limit })
    }

    fn anything(&self) -> Fst {
        Fst::universal(self.labels.iter().copied())
    }

    /// The labels that are no brackets and that `keep` accepts.
    fn labels_where(&self, keep: impl Fn(Pair) -> bool) -> impl Iterator<Item = Pair> {
        self.labels.iter().copied().filter(move |pair| !self.brackets.contains(pair) && keep(*pair))
    }

    /// The marked strings whose `side` is in `language`.
    fn lift(&self, language: &Fst, side: Side) -> Result<Fst> {
        let language = language.unweighted().minimize(self.limit)?;
        TooLarge::check(language.state_count().saturating_mul(self.labels.len()), self.limit)?;
        let mut builder = FstBuilder::with_states(language.state_count());
        for state in language.states() {
            if language.is_final(state) {
                builder.set_final(state, Weight::ZERO);
            }
            for &label in &self.labels {
                let symbol = label.side(side);
                if symbol.is_epsilon() || self.brackets.contains(&label) {
                    builder.add_arc(state, label, Weight::ZERO, state);
                    continue;
                }
                let symbol = if symbol.is_open() { Symbol::IDENTITY } else { symbol };
                for arc in language.arcs_with_upper(state, symbol) {
                    builder.add_arc(state, label, Weight::ZERO, arc.target);
                }
            }
        }
        Ok(builder.finish())
    }

    /// For each context of `rule`, all that may come before a match and all that may come after.
    fn surroundings(&self, rule: &Rule) -> Result<Vec<[Fst; 2]>> {
        if rule.contexts.is_empty() {
            return Ok(vec![[self.anything(), self.anything()]]);
        }
        let text = Fst::universal(self.copies.iter().copied().chain([self.edge]));
        let surround = |[left, right]: &[Relation; 2]| {
            Ok([
                self.lift(&text.concat(&left.fst), rule.context_sides.0)?,
                self.lift(&right.fst.concat(&text), rule.context_sides.1)?,
            ])
        };
        rule.contexts.iter().map(surround).collect()
    }

    /// The marked strings in which `centre` occurs in none of the `surroundings`.
    fn misplaced(&self, centre: &Fst, surroundings: &[[Fst; 2]]) -> Result<Fst> {
        let (anything, focus, edge) = (self.anything(), one(self.focus), one(self.edge));
        let mut strays =
            Fst::concat_all([&edge, &anything, &focus, centre, &focus, &anything, &edge])
                .optimize();
        for [before, after] in surroundings {
            let allowed = Fst::concat_all([before, &focus, &anything, &focus, after]);
            strays = strays.subtract(&allowed, self.limit)?.optimize();
        }
        Ok(strays.map_pairs(|pair| if pair == self.focus { Pair::EPSILON } else { pair }))
    }

    /// One label that has a symbol on `side`.
    fn reading(&self, side: Side) -> Fst {
        Fst::any_of(self.labels_where(|pair| !pair.side(side).is_epsilon()))
    }

    /// Any number of labels that have none.
    fn writing(&self, side: Side) -> Fst {
        Fst::universal(self.labels_where(|pair| pair.side(side).is_epsilon()))
    }

    /// The stretches that `arrow` forbids to begin outside all brackets, in its rule's context.
    /// `rivals` open the rewritings that a directed rule's own match goes before.
    fn missed(&self, matches: &Fst, side: Side, arrow: Arrow, rivals: &Fst) -> Result<Fst> {
        let matches = matches.subtract(&Fst::epsilon(), self.limit)?;
        let untouched = if arrow.is_optional { Fst::nothing() } else { matches.clone() };
        let Choice::Directed { longest, .. } = arrow.choice else { return Ok(untouched) };
        let (anything, reads) = (self.anything(), self.reading(side));
        let copies = Fst::any_of(self.copies.iter().copied()).plus();
        let mut shapes = Fst::concat_all([&copies, rivals, &anything, &reads, &anything]);
        if longest {
            let overrun = [rivals, &anything, &self.closing(), &anything, &reads];
            shapes = shapes.union(&Fst::concat_all(overrun));
        }
        let overlapping = self.lift(&matches, side)?.intersect(&shapes.optimize(), self.limit)?;
        Ok(overlapping.union(&untouched))
    }

    fn opening(&self) -> Fst {
        Fst::any_of(self.brackets[..self.brackets.len() - 1].iter().copied())
    }

    fn closing(&self) -> Fst {
        one(self.brackets[self.brackets.len() - 1])
    }

    fn finish(self, marked: &Fst) -> Relation {
        let is_mark = |pair| pair == self.edge || self.brackets.contains(&pair);
        let fst = marked.map_pairs(|pair| if is_mark(pair) { Pair::EPSILON } else { pair });
        Relation { fst, alphabet: self.alphabet }
    }
}

impl Calculus {
    /// The strings in which `centre` occurs only in one of the contexts.
    pub(in crate::read::xre) fn restrict(
        &mut self,
        centre: Relation,
        contexts: Vec<[Relation; 2]>,
    ) -> Result<Relation> {
        let mut rules = [Rule {
            mapping: centre,
            arrow: Arrow { choice: Choice::Any, is_optional: true, inputs: &[] },
            inserts_once: false,
            contexts,
            context_sides: (Side::Upper, Side::Upper),
        }];
        let space = Workspace::new(&mut rules, self)?;
        let (edge, text) = (one(space.edge), Fst::universal(space.copies.iter().copied()));
        let misplaced = space.misplaced(&rules[0].mapping.fst, &space.surroundings(&rules[0])?)?;
        let marked = Fst::concat_all([&edge, &text, &edge]).subtract(&misplaced, self.limit)?;
        Ok(space.finish(&marked))
    }

    /// Applies the rules in parallel. Either all or none of them go from the right.
    pub(in crate::read::xre) fn replace(&mut self, mut rules: Vec<Rule>) -> Result<Relation> {
        let is_mirrored = rules.iter().any(|rule| rule.arrow.is_from_right());
        if is_mirrored {
            rules.iter_mut().for_each(Rule::mirror);
        }
        let space = Workspace::new(&mut rules, self)?;
        let marked = mark_and_rewrite(&space, &rules, self.dialect.is_foma())?;
        let result = space.finish(&marked);
        Ok(if is_mirrored { result.with(result.fst.reverse()) } else { result })
    }
}

/// With `are_apart`, a directed rule weighs a match only against its own others, as in foma.
fn mark_and_rewrite(space: &Workspace, rules: &[Rule], are_apart: bool) -> Result<Fst> {
    let limit = space.limit;
    let (edge, closing) = (one(space.edge), space.closing());
    let (anything, copy) = (space.anything(), Fst::any_of(space.copies.iter().copied()));
    let unbracketed = Fst::universal(space.labels_where(|_| true));
    let bracketed = |index: usize, inside: &Fst| {
        Fst::concat_all([&one(space.brackets[index]), inside, &closing])
    };
    let insertions = |only_single: bool| {
        let chosen = rules.iter().enumerate().filter(|(_, it)| it.inserts_once || !only_single);
        let each = chosen.map(|(index, it)| bracketed(index, &space.writing(it.arrow.inputs[0])));
        Fst::union_all(&Vec::from_iter(each)).optimize()
    };
    let rewrites = (0..).zip(rules).map(|(index, rule)| bracketed(index, &rule.mapping.fst));
    let body = Fst::union_all(&Vec::from_iter(rewrites.chain([copy]))).star();
    let outside = edge.concat(&body).unweighted().optimize();
    let mut marked = Fst::concat_all([&edge, &body, &edge]).optimize();
    let mut forbid = |parts: &[&Fst]| -> Result<()> {
        marked = marked.subtract(&Fst::concat_all(parts.iter().copied()), limit)?.optimize();
        Ok(())
    };
    for (index, rule) in rules.iter().enumerate() {
        let surroundings = space.surroundings(rule)?;
        if !rule.contexts.is_empty() {
            forbid(&[&space.misplaced(&bracketed(index, &unbracketed), &surroundings)?])?;
        }
        let rivals = if are_apart { one(space.brackets[index]) } else { space.opening() };
        for &side in rule.arrow.inputs {
            let matches = rule.mapping.fst.project(side).unweighted().minimize(limit)?;
            let missed = space.missed(&matches, side, rule.arrow, &rivals)?.optimize();
            let inserts = rule.inserts_once && matches.is_final(StateId::START);
            let insertion = inserts.then(|| insertions(false));
            if let Some(insertion) = &insertion {
                let single = insertions(true);
                let two = single.concat(insertion).union(&insertion.concat(&single));
                forbid(&[&anything, &two, &anything])?;
            }
            for [before, after] in &surroundings {
                let before = before.intersect(&outside, limit)?.optimize();
                forbid(&[&before, &missed, after])?;
                if matches!(rule.arrow.choice, Choice::Directed { longest: false, .. }) {
                    let reads = space.reading(side);
                    let start = Fst::concat_all([&rivals, &unbracketed, &reads]);
                    let shorter = space.lift(&matches, side)?.intersect(&start, limit)?;
                    let rest = Fst::concat_all([&space.writing(side), &reads, &anything]);
                    forbid(&[&before, &shorter, &after.intersect(&rest, limit)?])?;
                }
                if let Some(insertion) = insertion.as_ref().filter(|_| !rule.arrow.is_optional) {
                    let before = before.subtract(&anything.concat(insertion), limit)?;
                    let after = after.intersect(&anything.concat(&edge), limit)?;
                    forbid(&[&before, &after.subtract(&insertion.concat(&anything), limit)?])?;
                }
            }
        }
    }
    Ok(marked)
}
