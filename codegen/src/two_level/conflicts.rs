//! Finds rules that contradict each other, and resolves left-arrow conflicts on request.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::dfa::{Class, Dfa, MARKER};
use super::plan::{Constraint, Plan, marked_strings};
use super::{Arrow, Centre, Rule};
use crate::fst::{Symbol, TooLarge};
use crate::session::{Compiler, Diagnostic, Result, Severity};

/// The search for conflicts only warns, so it gives up rather than hold up a compilation: after
/// this many pairs of rules, and on a pair whose product outgrows this size.
const MOST_COMPARISONS: usize = 20_000;
const LARGEST_PRODUCT: usize = 1_000_000;

/// How many unresolved conflicts are shown in full.
const MOST_WARNINGS: usize = 30;

type Example = Option<Vec<Class>>;

/// A `<=` rule, or one case of it, about one pair.
#[derive(Clone, Copy)]
struct Coercion<'a> {
    cases: &'a [usize],
    centre: Class,
}

impl Plan<'_> {
    /// Where the context of one `<=` case lies within that of another about the same lexical symbol,
    /// takes it out of the wider one. Cases are taken in order, as `hfst-twolc --resolve` does.
    pub fn resolve_left_conflicts(&mut self) -> Result<Vec<Diagnostic>> {
        let words = self.words()?;
        let mut earlier_cases = BTreeMap::<Symbol, Vec<(usize, Class)>>::new();
        let (mut notes, mut reported) = (Vec::new(), HashSet::default());
        let rules = self.rules;
        for (later, case) in rules.cases.iter().enumerate() {
            let (Arrow::Coercion, Centre::Pair(centre)) = (case.arrow, case.centre) else {
                continue;
            };
            let rivals = earlier_cases.entry(rules.alphabet.sample(centre).pair.upper).or_default();
            for &(earlier, earlier_centre) in &*rivals {
                let Some((wide, narrow, example)) = self.nested(&words, earlier, later)? else {
                    continue;
                };
                let rest = self.context(wide)?.difference(self.context(narrow)?, self.limit);
                self.narrowed.insert(wide, self.blame(wide, rest)?);
                let pair_of_rules = (rules.cases[wide].rule, rules.cases[narrow].rule);
                if centre != earlier_centre && reported.insert(pair_of_rules) {
                    let sides = [(earlier, earlier_centre), (later, centre)];
                    let winner = &self.rule_of(narrow).name;
                    notes.push(
                        self.left_conflict(sides, &example)
                            .with_severity(Severity::Note)
                            .with_help(format!(
                                "resolved for \"{winner}\", whose context is narrower"
                            )),
                    );
                }
            }
            rivals.push((later, centre));
        }
        Ok(notes)
    }

    /// If one case's context holds the other's: the wider, the narrower, and a word in both.
    fn nested(
        &self,
        words: &Dfa,
        earlier: usize,
        later: usize,
    ) -> Result<Option<(usize, usize, Vec<Class>)>> {
        let in_words = |case| self.blame(case, self.context(case)?.intersection(words, self.limit));
        let later_words = in_words(later)?;
        let shared = common(&later_words, self.context(earlier)?, self.limit);
        let Some(example) = self.blame(later, shared)? else { return Ok(None) };
        for (wide, narrow, inner) in
            [(earlier, later, later_words), (later, earlier, in_words(earlier)?)]
        {
            if self.blame(wide, outside(&inner, self.context(wide)?, self.limit))?.is_none() {
                return Ok(Some((wide, narrow, example)));
            }
        }
        Ok(None)
    }

    /// A warning for each two `<=` rules that demand different surfaces in the same place, and a
    /// note for each pair that several `=>` rules restrict.
    pub fn conflicts(&self) -> Result<Vec<Diagnostic>> {
        let words = self.words()?;
        let mut found = self.left_conflicts(&words)?;
        let mut restrictions = BTreeMap::<Class, Vec<&Constraint>>::new();
        for constraint in &self.constraints {
            if let (Arrow::Restriction, Centre::Pair(centre)) =
                (constraint.arrow, constraint.centre)
            {
                restrictions.entry(centre).or_default().push(constraint);
            }
        }
        let restrictions: Vec<_> = restrictions.into_iter().collect();
        let right = self.workers.map(&restrictions, |(centre, constraints)| {
            self.right_conflict(&words, *centre, constraints)
        })?;
        found.extend(right.into_iter().flatten());
        Ok(found)
    }

    fn left_conflicts(&self, words: &Dfa) -> Result<Vec<Diagnostic>> {
        let mut by_lexical = BTreeMap::<Symbol, Vec<Coercion<'_>>>::new();
        for constraint in &self.constraints {
            if let (Arrow::Coercion, Centre::Pair(centre)) = (constraint.arrow, constraint.centre) {
                let lexical = self.rules.alphabet.sample(centre).pair.upper;
                by_lexical
                    .entry(lexical)
                    .or_default()
                    .push(Coercion { cases: &constraint.cases, centre });
            }
        }
        by_lexical.retain(|_, rivals| rivals.iter().any(|rival| rival.centre != rivals[0].centre));
        let mut comparisons = Vec::new();
        let mut coercions = Vec::<Coercion<'_>>::new();
        for rivals in by_lexical.into_values() {
            let first = coercions.len();
            for rival in rivals {
                let later = coercions.len();
                let differing = (first..later).filter(|&one| coercions[one].centre != rival.centre);
                let room = MOST_COMPARISONS - comparisons.len();
                comparisons.extend(differing.map(|earlier| [earlier, later]).take(room));
                coercions.push(rival);
            }
        }
        let contexts = self.workers.map(&coercions, |coercion| {
            let context = self.joint_context(coercion.cases)?;
            self.blame(coercion.cases[0], context.intersection(words, self.limit))
        })?;
        let examples = self.workers.map(&comparisons, |&[earlier, later]| {
            Ok(common(&contexts[earlier], &contexts[later], LARGEST_PRODUCT).unwrap_or_default())
        })?;
        let mut reported = HashSet::default();
        let describe = |(pair, example): (&[usize; 2], Example)| {
            let example = example?;
            let sides = pair.map(|index| (coercions[index].cases[0], coercions[index].centre));
            reported.insert(sides.map(|(case, _)| self.rules.cases[case].rule)).then(|| {
                self.left_conflict(sides, &example).with_help(
                    "such words get no surface form: add an `except` context, or if one context \
                     lies within the other, pass `--resolve-left-conflicts`",
                )
            })
        };
        Ok(comparisons.iter().zip(examples).filter_map(describe).collect())
    }

    fn left_conflict(&self, sides: [(usize, Class); 2], example: &[Class]) -> Diagnostic {
        let [first, second] = sides.map(|(case, _)| self.rule_of(case));
        let [one, other] = sides.map(|(_, centre)| self.rules.alphabet.show_class(centre));
        Diagnostic::warning(format!(
            "left-arrow conflict: in `{}`, \"{}\" demands `{one}` and \"{}\" demands `{other}`",
            self.show_example(example),
            first.name,
            second.name,
        ))
        .at(second.place.clone())
        .with_note("the other rule", first.place.clone())
    }

    fn right_conflict(
        &self,
        words: &Dfa,
        centre: Class,
        constraints: &[&Constraint],
    ) -> Result<Option<Diagnostic>> {
        let cases: Vec<usize> = constraints.iter().flat_map(|one| &one.cases).copied().collect();
        let rule_of = |case: &usize| self.rules.cases[*case].rule;
        let by_rule: Vec<&[usize]> = cases.chunk_by(|a, b| rule_of(a) == rule_of(b)).collect();
        let [first, others @ ..] = &by_rule[..] else { return Ok(None) };
        for other in others {
            for (allows, forbids) in [(other, first), (first, other)] {
                let forbidding = self.joint_context(forbids)?;
                let example = (self.joint_context(allows)?.intersection(words, LARGEST_PRODUCT))
                    .and_then(|allowed| outside(&allowed, &forbidding, LARGEST_PRODUCT));
                let Ok(Some(example)) = example else { continue };
                let conflict = Diagnostic::warning(format!(
                    "right-arrow conflict: in `{}`, \"{}\" allows `{}` and \"{}\" does not",
                    self.show_example(&example),
                    self.rule_of(allows[0]).name,
                    self.rules.alphabet.show_class(centre),
                    self.rule_of(forbids[0]).name,
                ))
                .at(self.rule_of(other[0]).place.clone());
                return Ok(Some(if constraints.len() > 1 {
                    conflict.with_help("join the rules, or leave out `--keep-right-conflicts`")
                } else {
                    conflict.with_severity(Severity::Note).with_help(format!(
                        "resolved: the pair may occur wherever one of its {} rules allows it",
                        by_rule.len()
                    ))
                }));
            }
        }
        Ok(None)
    }

    fn rule_of(&self, case: usize) -> &Rule {
        &self.rules.rules[self.rules.cases[case].rule]
    }

    /// The contexts that are whole words, with an edge at each end and nowhere else.
    fn words(&self) -> Result<Dfa> {
        let edge = self.rules.alphabet.edge().class;
        let inside = marked_strings(self.class_count(), |class| class != edge, self.limit)?;
        let edge = Dfa::one_of(self.class_count(), &[edge]);
        Ok(edge.concat(&inside, self.limit)?.concat(&edge, self.limit)?)
    }

    fn show_example(&self, word: &[Class]) -> String {
        let show = |&class: &Class| match class {
            MARKER => "_".to_owned(),
            _ => self.rules.alphabet.show_class(class),
        };
        word.iter().map(show).collect::<Vec<_>>().join(" ")
    }
}

/// A conflict that is resolved needs no action, so by default one stands for all.
pub(super) fn report(compiler: &mut Compiler, conflicts: Vec<Diagnostic>) {
    let (notes, warnings): (Vec<_>, Vec<_>) =
        conflicts.into_iter().partition(|conflict| conflict.severity() == Severity::Note);
    let most_notes = if compiler.options.all_notes { usize::MAX } else { 1 };
    for (found, most, severity, rest) in [
        (warnings, MOST_WARNINGS, Severity::Warning, "unresolved conflicts"),
        (notes, most_notes, Severity::Note, "resolved conflicts, which `oblik check` lists"),
    ] {
        let more = found.len().saturating_sub(most);
        found.into_iter().take(most).for_each(|conflict| compiler.report(conflict));
        if more > 0 {
            let summary = Diagnostic::warning(format!("and {more} more {rest}"));
            compiler.report(summary.with_severity(severity));
        }
    }
}

/// A shortest string that both accept.
fn common(one: &Dfa, other: &Dfa, limit: usize) -> std::result::Result<Example, TooLarge> {
    Ok(one.product(other, limit, |one, other| one && other)?.shortest_string())
}

/// A shortest string that only `inner` accepts.
fn outside(inner: &Dfa, outer: &Dfa, limit: usize) -> std::result::Result<Example, TooLarge> {
    Ok(inner.product(outer, limit, |inner, outer| inner && !outer)?.shortest_string())
}
