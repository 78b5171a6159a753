//! Says how far a word gets in a grammar, and what could have followed.

mod groups;
mod paths;
mod report;
mod rules;
mod trace;

use std::path::PathBuf;

use oblik_codegen::internal::{Result, Side};
use oblik_codegen::{Compiler, Grammar, Limits};
use unicode_normalization::UnicodeNormalization;

pub use self::paths::{Tracer, WordPaths};
use self::report::Report;
pub use self::rules::explain_pairing;
use self::trace::Trace;
use crate::inspect::quick_analyzer;

/// A report on the analyses of `word`, and on the paths of the lexicon that read its beginning.
/// With the `sources` that the grammar was loaded from, it names the two-level rules that block it.
pub fn explain(
    compiler: &mut Compiler,
    grammar: &Grammar,
    sources: &[PathBuf],
    word: &str,
) -> Result<String> {
    // Tables are composed when they are read; other sources are taken as they are.
    let has_tables = !grammar.annotations.morphemes.is_empty();
    let word: &str = &if has_tables { word.nfc().collect() } else { word.to_owned() };
    let limits @ Limits { max_automaton_size: limit, budget, .. } = compiler.limits();
    let analyzer = quick_analyzer(grammar, limits)?;
    let grammar = &*grammar.with_input(Side::Lower, limit)?;
    let mut report = Report::new(grammar, word);
    report.verdict(&analyzer);

    let lexicon = paths::traceable(grammar, budget);
    let trace = Trace::new(grammar, &lexicon, word);
    let is_word = trace.steps.iter().any(|step| trace.ends_word(step));
    if !is_word {
        let blocked = rules::blocking_rules(compiler, sources, word)?;
        if !blocked.is_empty() {
            report.line(blocked.trim_end());
        }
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
    Ok(report.finish())
}
