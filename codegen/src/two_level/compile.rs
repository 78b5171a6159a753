//! Compiles the constraints of a grammar to automata, in parallel, by either method.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::dfa::{Class, Dfa, MARKER};
use super::plan::{Constraint, Plan};
use super::restriction::Prohibition;
use super::{Arrow, Centre, PatternId};
use crate::session::{Result, RuleMethod};

/// One of the automata that must all accept a string of pairs.
#[derive(Clone, Debug)]
pub(super) struct RuleAutomaton {
    pub dfa: Dfa,
    /// The cases that it enforces, of which there is at least one.
    pub cases: Vec<usize>,
    /// The pair that this automaton has a variant of, which it reads as the marker. Each use of
    /// the pair is the variant of exactly one such automaton.
    pub variant_of: Option<Class>,
    /// The pairs that this automaton alone can forbid for want of a context.
    pub restricts: Vec<Class>,
}

enum Job<'a> {
    Whole(&'a Constraint),
    /// One context of a right-arrow constraint, as a rule of its own about a variant of the centre.
    Variant {
        constraint: &'a Constraint,
        centre: Class,
        context: PatternId,
    },
}

impl Plan<'_> {
    pub fn automata(&self, method: RuleMethod) -> Result<Vec<RuleAutomaton>> {
        let null = self.rules.alphabet.null();
        let jobs = self.jobs(if null.is_some() { RuleMethod::Restriction } else { method });
        // Both halves of a `<=>` rule need its context, and one thread would wait for the other.
        let mut seen = HashSet::default();
        let cases: Vec<usize> = jobs
            .iter()
            .flat_map(|job| if let Job::Whole(whole) = job { &whole.cases[..] } else { &[] })
            .copied()
            .filter(|&case| seen.insert(self.rules.cases[case].context))
            .collect();
        self.workers.map(&cases, |&case| self.context(case).map(drop))?;
        let automata = self.workers.map(&jobs, |job| self.run(job))?;
        match null {
            Some(null) => self.without_nulls(&automata, null),
            None => Ok(automata),
        }
    }

    fn jobs(&self, method: RuleMethod) -> Vec<Job<'_>> {
        let mut restrictions = HashMap::<Centre, usize>::default();
        for constraint in self.constraints.iter().filter(|one| one.arrow == Arrow::Restriction) {
            *restrictions.entry(constraint.centre).or_default() += 1;
        }
        let mut jobs = Vec::new();
        for constraint in &self.constraints {
            let branches =
                || constraint.cases.iter().flat_map(|&case| self.rules.cases[case].branches.iter());
            match (method, constraint.arrow, constraint.centre) {
                // A pair has one set of variants, so rules that are left in conflict stay whole.
                (RuleMethod::Variants, Arrow::Restriction, Centre::Pair(centre))
                    if restrictions[&constraint.centre] == 1 && branches().count() > 1 =>
                {
                    jobs.extend(branches().map(|&context| Job::Variant {
                        constraint,
                        centre,
                        context,
                    }));
                }
                _ => jobs.push(Job::Whole(constraint)),
            }
        }
        jobs
    }

    fn run(&self, job: &Job<'_>) -> Result<RuleAutomaton> {
        let (constraint, variant_of, (centre, context)) = match *job {
            Job::Whole(constraint) => (constraint, None, self.forbidden(constraint)?),
            Job::Variant { constraint, centre, context } => {
                let elsewhere = self.patterns.get(context).and_then(|dfa| self.elsewhere(dfa));
                let elsewhere =
                    std::borrow::Cow::Owned(self.blame(constraint.cases[0], elsewhere)?);
                (constraint, Some(centre), (Dfa::one_of(self.class_count(), &[MARKER]), elsewhere))
            }
        };
        let dfa = Prohibition { centre: &centre, context: &context }
            .compile(variant_of, self.limit)
            .and_then(|dfa| dfa.skipping(self.unseen_by(constraint), self.limit));
        let restricts = match (constraint.arrow, constraint.centre, variant_of) {
            (Arrow::Restriction, Centre::Pair(class), None) => vec![class],
            _ => Vec::new(),
        };
        // A rule can have thousands of variants, which would each repeat its cases.
        let cases = constraint.cases[..variant_of.map_or(constraint.cases.len(), |_| 1)].to_vec();
        Ok(RuleAutomaton { dfa: self.blame(cases[0], dfa)?, cases, variant_of, restricts })
    }

    /// `hfst-twolc` takes `0:0` for a pair like any other, and erases it from each finished rule.
    fn without_nulls(&self, automata: &[RuleAutomaton], null: Class) -> Result<Vec<RuleAutomaton>> {
        let mut groups = BTreeMap::<usize, (usize, Vec<&Dfa>)>::new();
        for (constraint, automaton) in self.constraints.iter().zip(automata) {
            let group = groups.entry(constraint.group).or_insert((constraint.cases[0], Vec::new()));
            group.1.push(&automaton.dfa);
        }
        let groups: Vec<_> = groups.into_values().collect();
        self.workers.map(&groups, |(case, members)| {
            let erase = || {
                let mut whole = members[0].clone();
                for member in &members[1..] {
                    whole = whole.intersection(member, self.limit)?;
                }
                whole.substitute(|class| vec![class], &[null], self.limit)
            };
            Ok(RuleAutomaton {
                dfa: self.blame(*case, erase())?,
                variant_of: None,
                cases: vec![*case],
                restricts: Vec::new(),
            })
        })
    }
}
