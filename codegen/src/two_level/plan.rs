//! Gathers the cases of a grammar into constraints, each of which becomes an automaton.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::dfa::{Built, Class, Dfa, MARKER};
use super::pattern::PatternCache;
use super::workers::Workers;
use super::{Arrow, Case, Centre, RuleSet};
use crate::fst::TooLarge;
use crate::session::{Compiler, Diagnostic, Result};

/// Cases with one arrow and one centre, whose contexts are joined.
pub(super) struct Constraint {
    pub arrow: Arrow,
    pub centre: Centre,
    /// The group of the first case.
    pub group: usize,
    /// Indices into [`RuleSet::cases`].
    pub cases: Vec<usize>,
}

pub(super) struct Plan<'a> {
    pub rules: &'a RuleSet,
    pub constraints: Vec<Constraint>,
    pub patterns: PatternCache<'a>,
    /// The contexts that have given way in a left-arrow conflict, by case.
    pub narrowed: HashMap<usize, Dfa>,
    pub limit: usize,
    pub workers: Workers,
    /// For each group that has a constraint, the sorted diacritics that it does not name.
    unseen: HashMap<usize, Vec<Class>>,
    /// Any string, a marker, and any string.
    everywhere: Dfa,
}

impl<'a> Plan<'a> {
    pub fn new(compiler: &Compiler, rules: &'a RuleSet) -> Result<Self> {
        let limit = compiler.limits().max_automaton_size;
        let class_count = rules.alphabet.class_count();
        let constraints = gather(&rules.cases, !compiler.options.keep_right_conflicts);
        let mut unseen = HashMap::<usize, Vec<Class>>::default();
        for constraint in &constraints {
            let named: HashSet<&Class> =
                constraint.cases.iter().flat_map(|&case| &rules.cases[case].diacritics).collect();
            unseen
                .entry(constraint.group)
                .or_insert_with(|| rules.alphabet.diacritics().collect())
                .retain(|class| !named.contains(class));
        }
        Ok(Self {
            rules,
            constraints,
            patterns: PatternCache::new(&rules.patterns, &rules.sets, class_count, limit),
            narrowed: HashMap::default(),
            limit,
            workers: Workers { stack_size: compiler.stack_size() },
            unseen,
            everywhere: marked_strings(class_count, |_| true, limit)?,
        })
    }

    pub fn class_count(&self) -> usize {
        self.rules.alphabet.class_count()
    }

    /// Whether `hfst-twolc` would store just one automaton, so that HFST would show it flags.
    pub fn sees_flags(&self) -> bool {
        self.unseen.len() == 1
    }

    /// The pairs in the centres of the rules that name the morpheme boundary.
    pub fn centres_seeing_boundaries(&self) -> BTreeSet<Class> {
        let Some(boundary) = self.rules.alphabet.boundary() else { return BTreeSet::new() };
        let mut centres = BTreeSet::new();
        for constraint in &self.constraints {
            match constraint.centre {
                _ if self.unseen_by(constraint).contains(&boundary) => {}
                Centre::Pair(class) => centres.extend([class]),
                Centre::Pattern(pattern) => {
                    let sets = self.rules.patterns.sets_in(pattern);
                    centres.extend(sets.into_iter().flat_map(|set| &self.rules.sets[set]));
                }
            }
        }
        centres
    }

    /// The diacritics that a constraint steps over.
    pub fn unseen_by(&self, constraint: &Constraint) -> &[Class] {
        &self.unseen[&constraint.group]
    }

    /// Lays an automaton that grew too large at the door of a case's rule.
    pub fn blame<T>(&self, case: usize, result: std::result::Result<T, TooLarge>) -> Result<T> {
        let rule = &self.rules.rules[self.rules.cases[case].rule];
        result.map_err(|error| Diagnostic::from(error).at(rule.place.clone()))
    }

    pub fn context(&self, case: usize) -> Result<&Dfa> {
        match self.narrowed.get(&case) {
            Some(narrowed) => Ok(narrowed),
            None => self.blame(case, self.patterns.get(self.rules.cases[case].context)),
        }
    }

    /// The union of the contexts of `cases`, of which there is at least one.
    pub fn joint_context(&self, cases: &[usize]) -> Result<Cow<'_, Dfa>> {
        let contexts: Vec<&Dfa> =
            cases.iter().map(|&case| self.context(case)).collect::<Result<_>>()?;
        self.blame(cases[0], Dfa::union_all(&contexts, self.class_count(), self.limit))
    }

    /// Every context but `context`.
    pub fn elsewhere(&self, context: &Dfa) -> Built {
        self.everywhere.difference(context, self.limit)
    }

    /// The centres that a constraint forbids, and the contexts in which it does.
    pub fn forbidden(&self, constraint: &Constraint) -> Result<(Dfa, Cow<'_, Dfa>)> {
        let first = constraint.cases[0];
        let mut context = self.joint_context(&constraint.cases)?;
        let mut centre = match constraint.centre {
            Centre::Pair(class) => Dfa::one_of(self.class_count(), &[class]),
            Centre::Pattern(pattern) => self.blame(first, self.patterns.get(pattern))?.clone(),
        };
        match constraint.arrow {
            Arrow::Restriction => {
                context = Cow::Owned(self.blame(first, self.elsewhere(&context))?)
            }
            Arrow::Coercion => centre = self.blame(first, self.rivals(&centre))?,
            Arrow::Exclusion => {}
        }
        Ok((centre, context))
    }

    /// The other ways to realise the lexical side of `centre`. An insertion can also be left out.
    fn rivals(&self, centre: &Dfa) -> Built {
        let alphabet = &self.rules.alphabet;
        let same_lexical = |class| match class {
            MARKER => Vec::new(),
            _ => alphabet
                .pairs_of(alphabet.sample(class).pair.upper)
                .map(|pair| pair.class)
                .collect(),
        };
        let insertions: Vec<Class> =
            alphabet.insertions().map(|pair| pair.class).chain(alphabet.null()).collect();
        centre.substitute(same_lexical, &insertions, self.limit)?.difference(centre, self.limit)
    }
}

/// The strings of the classes that `allows` picks, with one marker anywhere in them.
pub(super) fn marked_strings(
    class_count: usize,
    allows: impl Fn(Class) -> bool,
    limit: usize,
) -> Built {
    let classes: Vec<Class> = (1..class_count as Class).filter(|&class| allows(class)).collect();
    let any = Dfa::one_of(class_count, &classes).repeat(0, None, limit)?;
    any.concat(&Dfa::one_of(class_count, &[MARKER]), limit)?.concat(&any, limit)
}

/// Joining the `=>` cases of one pair across rules is what resolves right-arrow conflicts.
fn gather(cases: &[Case], resolve_right_conflicts: bool) -> Vec<Constraint> {
    #[derive(PartialEq, Eq, Hash)]
    enum Scope {
        Grammar,
        Rule { rule: usize, group: usize },
        Case(usize),
    }
    let mut constraints = Vec::new();
    let mut indices = HashMap::default();
    for (index, &Case { rule, group, arrow, centre, .. }) in cases.iter().enumerate() {
        let scope = match (arrow, centre) {
            (Arrow::Restriction, Centre::Pair(_)) if resolve_right_conflicts => Scope::Grammar,
            (Arrow::Restriction, _) => Scope::Case(index),
            _ => Scope::Rule { rule, group },
        };
        let constraint = *indices.entry((arrow, centre, scope)).or_insert_with(|| {
            constraints.push(Constraint { arrow, centre, group, cases: Vec::new() });
            constraints.len() - 1
        });
        constraints[constraint].cases.push(index);
    }
    constraints
}
