//! The part of an explanation that names a morpheme grammar's groups.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use oblik_codegen::internal::{Outline, Pair, Side, StateId, SymbolKind};

use super::report::{MOST_PARSES, Report};
use super::trace::{Step, Trace};

const MOST_EXAMPLES: usize = 6;
const MOST_GROUPS: usize = 40;
const MOST_WHOLE_WORDS: usize = 2;

/// The states after each way to divide a beginning of the word, the furthest first.
type Beginnings = BTreeMap<(Reverse<usize>, String), BTreeSet<StateId>>;

impl Report<'_> {
    fn is_boundary(&self, pair: Pair) -> bool {
        matches!(self.grammar.symbols.kind(pair.upper), SymbolKind::Boundary(_))
    }

    /// The morphemes of a path with their groups: `bank (roots) + ∅ (endings)`.
    fn morphemes(&self, outline: &Outline, path: &[Step]) -> String {
        let (mut morphemes, mut start, mut group) = (Vec::new(), 0, None);
        for step in path {
            group = outline.name_of(step.pair.upper).or(group);
            if self.is_boundary(step.pair) {
                let form = &self.word[std::mem::replace(&mut start, step.position)..step.position];
                let form = if form.is_empty() { "∅" } else { form };
                morphemes.push(format!("{form} ({})", group.take().unwrap_or("literal")));
            }
        }
        morphemes.join(" + ")
    }

    fn beginnings(
        &self,
        outline: &Outline,
        trace: &Trace,
        is_end: impl Fn(usize, &Step) -> bool,
    ) -> Beginnings {
        let mut beginnings = Beginnings::new();
        for (index, step) in trace.steps.iter().enumerate().filter(|&(at, it)| is_end(at, it)) {
            let morphemes = self.morphemes(outline, &trace.path(index));
            beginnings.entry((Reverse(step.position), morphemes)).or_default().insert(step.state);
        }
        beginnings
    }

    pub fn groups_of_word(&mut self, outline: &Outline, trace: &Trace) {
        self.line("\nIts morphemes and their groups:");
        let parses = self.beginnings(outline, trace, |_, step| trace.ends_word(step));
        for (_, morphemes) in parses.into_keys() {
            self.line(format_args!("  {morphemes}"));
        }
    }

    pub fn groups_that_could_follow(&mut self, outline: &Outline, trace: &Trace) {
        // The empty beginning counts too.
        let beginnings = self
            .beginnings(outline, trace, |index, step| index == 0 || self.is_boundary(step.pair));
        let (mut open, mut closed, mut furthest) = (0, 0, None);
        for ((Reverse(position), morphemes), states) in &beginnings {
            let followers = self.followers(outline, trace, states);
            let may_end = states.iter().any(|&state| {
                !trace
                    .paths_ahead(state, 1, Pair::is_epsilon, |step| trace.fst.is_final(step.state))
                    .is_empty()
            });
            if followers.is_empty() {
                closed += 1;
                if closed <= MOST_WHOLE_WORDS && open == 0 && may_end {
                    let rest = &self.word[*position..];
                    self.line(format_args!("\n{morphemes} is a whole word, but `{rest}` is left."));
                }
                continue;
            }
            // Beginnings far behind the furthest are rarely what was meant.
            if *furthest.get_or_insert(*position) > 2 * *position {
                break;
            }
            open += 1;
            if morphemes.is_empty() {
                self.line("\nA word can start with:");
            } else {
                let rest = &self.word[*position..];
                let leaving = if rest.is_empty() {
                    String::new()
                } else {
                    format!(", where `{rest}` is left")
                };
                self.line(format_args!("\nAfter {morphemes}{leaving}, could follow:"));
            }
            self.list_followers(&followers);
            if may_end {
                self.line("  the end of the word");
            }
            if open == MOST_PARSES {
                break;
            }
        }
    }

    fn list_followers(&mut self, followers: &BTreeMap<&str, Vec<String>>) {
        let width = followers.keys().map(|name| name.chars().count()).max().unwrap_or(0);
        for (name, forms) in followers.iter().take(MOST_GROUPS) {
            let more = if forms.len() > MOST_EXAMPLES { ", …" } else { "" };
            let forms = forms[..forms.len().min(MOST_EXAMPLES)].join(", ");
            self.line(format_args!("  {name:width$}  {forms}{more}"));
        }
        if followers.len() > MOST_GROUPS {
            self.line(format_args!("  and {} more groups", followers.len() - MOST_GROUPS));
        }
    }

    /// The groups that can start at one of `states`, each with its shortest forms.
    fn followers<'o>(
        &self,
        outline: &'o Outline,
        trace: &Trace,
        states: &BTreeSet<StateId>,
    ) -> BTreeMap<&'o str, Vec<String>> {
        let mut followers = BTreeMap::<&str, Vec<String>>::new();
        let (mut pending, mut seen) = (Vec::from_iter(states.iter().copied()), states.clone());
        while let Some(state) = pending.pop() {
            for arc in trace.fst.arcs(state) {
                if arc.pair.is_epsilon() {
                    pending.extend(seen.insert(arc.target).then_some(arc.target));
                    continue;
                }
                let name = outline.name_of(arc.pair.upper);
                let forms = followers.entry(name.unwrap_or("a literal")).or_default();
                let first = if name.is_some() {
                    "".into()
                } else {
                    self.grammar.symbols.name(arc.pair.lower)
                };
                let ends = |step: &Step| self.is_boundary(step.pair);
                for path in trace.paths_ahead(arc.target, 4 * MOST_EXAMPLES, |_| true, ends) {
                    let form = first.to_string() + &self.spell(&path, Side::Lower);
                    let form = if form.is_empty() { "∅".to_owned() } else { form };
                    if !forms.contains(&form) {
                        forms.push(form);
                    }
                }
            }
        }
        followers
    }
}
