//! Restriction and replace rules.
//!
//! A replace rule starts from every way to bracket and rewrite matches in a word, as strings of
//! pairs between two word edges. Each condition then subtracts the strings that break it. A
//! context on either side is a condition on those same strings, so no composition is needed.

use std::collections::BTreeSet;

use super::relation::Relation;
use super::tree::{Arrow, Choice};
use crate::fst::{Fst, FstBuilder, Pair, Side, StateId, Symbol, Symbols, TooLarge, Weight};

type Result<T> = std::result::Result<T, TooLarge>;

pub(super) const WORD_EDGE: &str = ".#.";

pub(super) struct Rule {
    pub mapping: Relation,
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
    fn new(rules: &mut [Rule], symbols: &mut Symbols, limit: usize) -> Result<Self> {
        let relations = rules.iter_mut().flat_map(Rule::relations);
        let alphabet: BTreeSet<Symbol> = relations.flat_map(|each| each.alphabet.clone()).collect();
        for relation in rules.iter_mut().flat_map(Rule::relations) {
            relation.extend_alphabet(&alphabet, symbols, limit)?;
        }
        let copies = Vec::from_iter(
            alphabet.iter().chain([&Symbol::IDENTITY]).map(|&each| Pair::identity(each)),
        );
        let brackets = Vec::from_iter((0..=rules.len()).map(|_| Pair::identity(symbols.marker())));
        let edge = Pair::identity(symbols.intern(WORD_EDGE));
        let mut labels = [&copies[..], &brackets, &[edge]].concat();
        labels.extend(rules.iter().flat_map(|rule| rule.mapping.fst.pairs()));
        let focus = Pair::identity(symbols.marker());
        Ok(Self { alphabet, copies, labels, brackets, edge, focus, limit })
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

    /// The stretches that `choice` forbids to begin outside all brackets, in a rule's context.
    fn missed(&self, matches: &Fst, choice: Choice) -> Result<Fst> {
        let (copy, anything) = (Fst::any_of(self.copies.iter().copied()), self.anything());
        let matches = matches.subtract(&Fst::epsilon(), self.limit)?;
        let longest = match choice {
            Choice::Any => return Ok(Fst::nothing()),
            Choice::All => return Ok(matches),
            Choice::Directed { longest, .. } => longest,
        };
        let mut shapes = copy.concat(&anything);
        if longest {
            let reads = Fst::any_of(self.labels_where(|pair| !pair.upper.is_epsilon()));
            let overrun =
                Fst::concat_all([&self.opening(), &anything, &self.closing(), &anything, &reads]);
            shapes = shapes.union(&overrun);
        }
        self.lift(&matches, Side::Upper)?.intersect(&shapes.optimize(), self.limit)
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

/// The strings in which `centre` occurs only in one of the contexts.
pub(super) fn restrict(
    centre: Relation,
    contexts: Vec<[Relation; 2]>,
    symbols: &mut Symbols,
    limit: usize,
) -> Result<Relation> {
    let mut rules = [Rule { mapping: centre, contexts, context_sides: (Side::Upper, Side::Upper) }];
    let space = Workspace::new(&mut rules, symbols, limit)?;
    let (edge, text) = (one(space.edge), Fst::universal(space.copies.iter().copied()));
    let misplaced = space.misplaced(&rules[0].mapping.fst, &space.surroundings(&rules[0])?)?;
    let marked = Fst::concat_all([&edge, &text, &edge]).subtract(&misplaced, limit)?;
    Ok(space.finish(&marked))
}

/// Applies the rules in parallel.
pub(super) fn replace(
    arrow: Arrow,
    mut rules: Vec<Rule>,
    symbols: &mut Symbols,
    limit: usize,
) -> Result<Relation> {
    let is_mirrored = matches!(arrow.choice, Choice::Directed { from_right: true, .. });
    if is_mirrored {
        rules.iter_mut().for_each(Rule::mirror);
    }
    let space = Workspace::new(&mut rules, symbols, limit)?;
    let mut result =
        mark_and_rewrite(&space, &rules, arrow.choice).map(|marked| space.finish(&marked))?;
    if is_mirrored {
        result.fst = result.fst.reverse();
    }
    if arrow.is_inverse {
        result.fst = result.fst.invert();
    }
    Ok(result)
}

fn mark_and_rewrite(space: &Workspace, rules: &[Rule], choice: Choice) -> Result<Fst> {
    let limit = space.limit;
    let (edge, opening, closing) = (one(space.edge), space.opening(), space.closing());
    let (anything, copy) = (space.anything(), Fst::any_of(space.copies.iter().copied()));
    let unbracketed = Fst::universal(space.labels_where(|_| true));
    let reads = Fst::any_of(space.labels_where(|pair| !pair.upper.is_epsilon()));
    let writes = Fst::universal(space.labels_where(|pair| pair.upper.is_epsilon()));
    let insertion = Fst::concat_all([&opening, &writes, &closing]);
    let rewrites: Vec<Fst> = (rules.iter().zip(&space.brackets))
        .map(|(rule, &bracket)| Fst::concat_all([&one(bracket), &rule.mapping.fst, &closing]))
        .collect();
    let body = Fst::union_all(rewrites.iter().chain([&copy])).star();
    let outside = edge.concat(&body).unweighted().optimize();
    let mut marked = Fst::concat_all([&edge, &body, &edge]).optimize();
    let mut forbid = |parts: &[&Fst]| -> Result<()> {
        marked = marked.subtract(&Fst::concat_all(parts.iter().copied()), limit)?.optimize();
        Ok(())
    };
    forbid(&[&anything, &insertion, &insertion, &anything])?;
    for (rule, &bracket) in rules.iter().zip(&space.brackets) {
        let surroundings = space.surroundings(rule)?;
        let rewritten = Fst::concat_all([&one(bracket), &unbracketed, &closing]);
        forbid(&[&space.misplaced(&rewritten, &surroundings)?])?;
        let matches = rule.mapping.fst.project(Side::Upper).unweighted().minimize(limit)?;
        let missed = space.missed(&matches, choice)?.optimize();
        for [before, after] in &surroundings {
            let before = before.intersect(&outside, limit)?.optimize();
            forbid(&[&before, &missed, after])?;
            if matches!(choice, Choice::Directed { longest: false, .. }) {
                let start = Fst::concat_all([&opening, &unbracketed, &reads]);
                let shorter = space.lift(&matches, Side::Upper)?.intersect(&start, limit)?;
                let rest = Fst::concat_all([&writes, &reads, &anything]);
                forbid(&[&before, &shorter, &after.intersect(&rest, limit)?])?;
            }
            if choice != Choice::Any && matches.is_final(StateId::START) {
                let before = before.subtract(&anything.concat(&insertion), limit)?;
                let after = after.intersect(&anything.concat(&edge), limit)?;
                forbid(&[&before, &after.subtract(&insertion.concat(&anything), limit)?])?;
            }
        }
    }
    Ok(marked)
}
