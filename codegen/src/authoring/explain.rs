//! Says how far a word gets in a grammar, and what could have followed.

use std::collections::BTreeSet;
use std::fmt::Write;

use oblik_runtime::Analyzer;
use unicode_normalization::UnicodeNormalization;

use super::trace::{Step, Trace};
use crate::fst::{Side, SymbolKind};
use crate::grammar::Grammar;
use crate::inspect::quick_analyzer;
use crate::machine::FlagTable;
use crate::session::{Compiler, Limits, Result};

pub(super) const MOST_PARSES: usize = 4;
const MOST_ANALYSES: usize = 10;
/// Of the steps that read furthest, only so many are followed on to the ends of words.
const MOST_ARRIVALS: usize = 100;

/// A report on the analyses of `word`, and on the paths of the lexicon that read its beginning.
pub fn explain(compiler: &mut Compiler, grammar: &Grammar, word: &str) -> Result<String> {
    // Tables are composed when they are read; other sources are taken as they are.
    let has_tables = !grammar.annotations.morphemes.is_empty();
    let word: &str = &if has_tables { word.nfc().collect() } else { word.to_owned() };
    let limits @ Limits { max_automaton_size: limit, budget, .. } = compiler.limits();
    let analyzer = quick_analyzer(grammar, limits)?;
    let grammar = &*grammar.with_input(Side::Lower, limit)?;
    let mut report = Report { grammar, word, text: String::new() };
    report.verdict(&analyzer);

    let lexicon = FlagTable::new(&grammar.symbols).eliminate(&grammar.lexicon, budget);
    let lexicon = lexicon.into_owned().trim();
    let trace = Trace::new(grammar, &lexicon, word);
    let is_word = trace.steps.iter().any(|step| trace.ends_word(step));
    if !is_word {
        report.where_it_stops(&trace);
    }
    if let Some(outline) = grammar.outline.as_ref().filter(|it| it.rules.contains_key("main")) {
        let outline = &*outline.restored(limit)?;
        let paths = outline.paths_by_guess(&outline.rules["main"], false, limit)?;
        let with_groups = outline.close_runs(outline.substitute(&paths, limit)?, limit)?;
        let by_groups = Trace::new(grammar, &with_groups, word);
        // The two part ways where two-level rules have changed the surface.
        match (by_groups.reach == trace.reach, is_word) {
            (true, true) => report.groups_of_word(outline, &by_groups),
            (true, false) => report.groups_that_could_follow(outline, &by_groups),
            (false, _) => {}
        }
    }
    if !is_word {
        report.completions(&trace);
    }
    Ok(report.text)
}

pub(super) struct Report<'a> {
    pub grammar: &'a Grammar,
    pub word: &'a str,
    text: String,
}

impl Report<'_> {
    pub fn line(&mut self, line: impl std::fmt::Display) {
        let _ = writeln!(self.text, "{line}");
    }

    pub fn spell(&self, path: &[Step], side: Side) -> String {
        let symbols = &self.grammar.symbols;
        let spell = |step: &Step| match symbols.kind(step.pair.side(side)) {
            SymbolKind::Boundary(morpheme) => self.grammar.annotations.boundary_text(morpheme),
            SymbolKind::Identity | SymbolKind::Unknown | SymbolKind::Class(_) => "?".to_owned(),
            SymbolKind::Flag(_) => String::new(),
            _ => symbols.name(step.pair.side(side)).into_owned(),
        };
        path.iter().map(spell).collect()
    }

    /// What `analyze` makes of the word.
    fn verdict(&mut self, analyzer: &Analyzer) {
        let (word, mut worker) = (self.word, analyzer.worker());
        let analyses = worker.analyze(word);
        let is_guess = analyses.first().map(|first| first.is_guess());
        self.line(match is_guess {
            Some(false) => format!("`{word}` is known:"),
            Some(true) => format!("`{word}` is not in the lexicon, and is guessed:"),
            None => format!("`{word}` has no analysis."),
        });
        for analysis in analyses.iter().take(MOST_ANALYSES) {
            self.line(format_args!("  {}", analysis.text()));
        }
        if analyses.len() > MOST_ANALYSES {
            self.line(format_args!("  and {} more", analyses.len() - MOST_ANALYSES));
        }
        let lower = word.to_lowercase();
        if is_guess != Some(false) && worker.analyze(&lower).iter().any(|it| !it.is_guess()) {
            self.line(format_args!("`{lower}` is known, so `--case fold` finds it."));
        }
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

    /// The shortest words that begin with what was read.
    fn completions(&mut self, trace: &Trace) {
        let mut words = BTreeSet::new();
        let furthest =
            trace.steps.iter().enumerate().filter(|(_, step)| step.position == trace.reach);
        let arrivals =
            furthest.filter(|(index, step)| *index == 0 || !step.pair.lower.is_epsilon());
        for (index, step) in arrivals.take(MOST_ARRIVALS) {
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
