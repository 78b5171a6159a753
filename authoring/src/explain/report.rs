//! The lines of an explanation that any kind of grammar has.

use std::collections::BTreeSet;
use std::fmt::Write;

use oblik_codegen::Grammar;
use oblik_codegen::internal::{Side, SymbolKind};
use oblik_runtime::Analyzer;

use super::trace::{Step, Trace};

pub(super) const MOST_PARSES: usize = 4;
const MOST_ANALYSES: usize = 10;
/// Of the steps that read furthest, only so many are followed on to the ends of words.
const MOST_ARRIVALS: usize = 100;

pub(super) fn spell(grammar: &Grammar, path: &[Step], side: Side) -> String {
    let symbols = &grammar.symbols;
    let spell = |step: &Step| match symbols.kind(step.pair.side(side)) {
        SymbolKind::Boundary(morpheme) => grammar.annotations.boundary_text(morpheme),
        SymbolKind::Identity | SymbolKind::Unknown | SymbolKind::Class(_) => "?".to_owned(),
        SymbolKind::Flag(_) => String::new(),
        _ => symbols.name(step.pair.side(side)).into_owned(),
    };
    path.iter().map(spell).collect()
}

pub(super) struct Report<'a> {
    pub grammar: &'a Grammar,
    pub word: &'a str,
    text: String,
}

impl<'a> Report<'a> {
    pub fn new(grammar: &'a Grammar, word: &'a str) -> Self {
        Self { grammar, word, text: String::new() }
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn line(&mut self, line: impl std::fmt::Display) {
        let _ = writeln!(self.text, "{line}");
    }

    pub fn spell(&self, path: &[Step], side: Side) -> String {
        spell(self.grammar, path, side)
    }

    /// What `analyze` makes of the word.
    pub fn verdict(&mut self, analyzer: &Analyzer) {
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

    pub fn where_it_stops(&mut self, trace: &Trace) {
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
    pub fn completions(&mut self, trace: &Trace) {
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
