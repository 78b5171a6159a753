//! Says how far a word gets in a grammar, and what could have followed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::trace::{Step, Trace};
use crate::fst::{Pair, Side, StateId, SymbolKind};
use crate::grammar::{Grammar, Outline};
use crate::machine::FlagTable;
use crate::session::{Compiler, Result};

const MOST_PARSES: usize = 4;
const MOST_EXAMPLES: usize = 6;
const MOST_GROUPS: usize = 40;

/// A report on the paths of the lexicon that read the beginning of `word`. Guessers are left out.
pub fn explain(compiler: &mut Compiler, grammar: &Grammar, word: &str) -> Result<String> {
    let limits = compiler.limits();
    let lexicon = FlagTable::new(&grammar.symbols).eliminate(&grammar.lexicon, limits.budget);
    let lexicon = lexicon.into_owned().trim();
    let trace = Trace::new(grammar, &lexicon, word);
    let is_word =
        trace.steps.iter().any(|step| step.position == word.len() && lexicon.is_final(step.state));
    let mut report = Report { grammar, word, text: String::new() };
    if !is_word {
        report.where_it_stops(&trace);
    }
    if let Some(outline) = grammar.outline.as_ref().filter(|it| it.rules.contains_key("main")) {
        let limit = limits.max_automaton_size;
        let outline = &*outline.restored(limit)?;
        let paths = outline.paths_by_guess(&outline.rules["main"], false, limit)?;
        let with_groups = outline.close_runs(outline.substitute(&paths, limit)?, limit)?;
        let by_groups = Trace::new(grammar, &with_groups, word);
        // The two part ways where two-level rules have changed the surface.
        if by_groups.reach == trace.reach {
            report.groups(outline, &by_groups, is_word);
        }
    }
    if !is_word {
        report.completions(&trace);
    }
    Ok(report.text)
}

struct Report<'a> {
    grammar: &'a Grammar,
    word: &'a str,
    text: String,
}

impl Report<'_> {
    fn line(&mut self, line: impl std::fmt::Display) {
        let _ = writeln!(self.text, "{line}");
    }

    fn is_boundary(&self, pair: Pair) -> bool {
        matches!(self.grammar.symbols.kind(pair.upper), SymbolKind::Boundary(_))
    }

    fn spell(&self, path: &[Step], side: Side) -> String {
        let symbols = &self.grammar.symbols;
        let spell = |step: &Step| match symbols.kind(step.pair.side(side)) {
            SymbolKind::Boundary(morpheme) => self.grammar.annotations.boundary_text(morpheme),
            SymbolKind::Identity | SymbolKind::Unknown | SymbolKind::Class(_) => "?".to_owned(),
            SymbolKind::Flag(_) => String::new(),
            _ => symbols.name(step.pair.side(side)).into_owned(),
        };
        path.iter().map(spell).collect()
    }

    fn where_it_stops(&mut self, trace: &Trace) {
        let (read, rest) = self.word.split_at(trace.reach);
        let Some(next) = rest.chars().next() else {
            return self.line(format_args!(
                "\nThe lexicon reads all of `{read}`, but no word ends there."
            ));
        };
        if read.is_empty() {
            self.line(format_args!("\nNo word of the lexicon starts with `{next}`."));
        } else {
            self.line(format_args!(
                "\nThe lexicon reads `{read}`, and cannot go on with `{rest}`."
            ));
        }
        if !self.grammar.alphabet.contains(&next.into()) {
            self.line(format_args!(
                "`{next}` (U+{:04X}) is not in the grammar's alphabet.",
                u32::from(next)
            ));
        }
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

    fn groups(&mut self, outline: &Outline, trace: &Trace, is_word: bool) {
        // The furthest first; the empty beginning counts too.
        let mut beginnings = BTreeMap::<_, BTreeSet<StateId>>::new();
        for (index, step) in trace.steps.iter().enumerate() {
            let is_wanted = match is_word {
                true => step.position == self.word.len() && trace.fst.is_final(step.state),
                false => index == 0 || self.is_boundary(step.pair),
            };
            if is_wanted {
                let morphemes = self.morphemes(outline, &trace.path(index));
                beginnings
                    .entry((std::cmp::Reverse(step.position), morphemes))
                    .or_default()
                    .insert(step.state);
            }
        }
        if is_word {
            self.line("\nIts morphemes and their groups:");
            return beginnings
                .keys()
                .for_each(|(_, morphemes)| self.line(format_args!("  {morphemes}")));
        }
        let (mut open, mut closed, mut furthest) = (0, 0, None);
        for ((std::cmp::Reverse(position), morphemes), states) in &beginnings {
            let followers = self.followers(outline, trace, states);
            let may_end = states.iter().any(|&state| {
                !trace
                    .paths_ahead(state, 1, Pair::is_epsilon, |step| trace.fst.is_final(step.state))
                    .is_empty()
            });
            if followers.is_empty() {
                closed += 1;
                if closed <= 2 && open == 0 && may_end {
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
            let width = followers.keys().map(|name| name.chars().count()).max().unwrap_or(0);
            for (name, forms) in followers.iter().take(MOST_GROUPS) {
                let more = if forms.len() > MOST_EXAMPLES { ", …" } else { "" };
                let forms = forms[..forms.len().min(MOST_EXAMPLES)].join(", ");
                self.line(format_args!("  {name:width$}  {forms}{more}"));
            }
            if followers.len() > MOST_GROUPS {
                self.line(format_args!("  and {} more groups", followers.len() - MOST_GROUPS));
            }
            if may_end {
                self.line("  the end of the word");
            }
            if open == MOST_PARSES {
                break;
            }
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

    /// The shortest words that begin with what was read.
    fn completions(&mut self, trace: &Trace) {
        let mut words = BTreeSet::new();
        let furthest =
            trace.steps.iter().enumerate().filter(|(_, step)| step.position == trace.reach);
        let arrivals =
            furthest.filter(|(index, step)| *index == 0 || !step.pair.lower.is_epsilon());
        for (index, step) in arrivals.take(100) {
            let before = self.spell(&trace.path(index), Side::Upper);
            for path in trace.paths_ahead(
                step.state,
                MOST_PARSES,
                |_| true,
                |it| trace.fst.is_final(it.state),
            ) {
                let form = self.word[..trace.reach].to_owned() + &self.spell(&path, Side::Lower);
                words.insert((
                    form.chars().count(),
                    form,
                    before.clone() + &self.spell(&path, Side::Upper),
                ));
            }
        }
        if trace.reach > 0 && !words.is_empty() {
            self.line("\nThe shortest words that begin so:");
            let shown = || words.iter().take(MOST_PARSES);
            let width = shown().map(|word| word.0).max().unwrap_or(0);
            shown().for_each(|(_, form, analysis)| {
                self.line(format_args!("  {form:width$}  {analysis}"))
            });
        }
    }
}
