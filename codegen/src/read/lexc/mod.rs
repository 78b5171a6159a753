//! lexc, as `hfst-lexc` reads it and, in a foma script, as foma does.

mod build;
mod check;
pub(crate) mod edit;
mod foma;
mod lexicon;
mod lint;
mod parse;
mod scan;
mod strings;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::PathBuf;

use lexicon::{Lexicon, SublexiconId};
use lint::Lint;
use parse::{Item, Parser, Section};

use super::entries::{EntryMarks, MOST_ERRORS};
use super::xre::{Dialect, Relation, Scope};
use crate::fst::Fst;
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result, Severity, Source};

/// Reads the files as one lexicon.
pub(crate) fn read(
    compiler: &mut Compiler,
    paths: &[PathBuf],
    marks: &mut EntryMarks,
) -> Result<Grammar> {
    let sources =
        paths.iter().map(|path| compiler.read_source(path)).collect::<Result<Vec<_>>>()?;
    read_sources(compiler, &sources, marks)
}

fn read_sources(
    compiler: &mut Compiler,
    sources: &[Source],
    marks: &mut EntryMarks,
) -> Result<Grammar> {
    let mut scope = own_scope(compiler, sources);
    let (relation, parts) = compile(compiler, sources, &mut scope, marks)?;
    Ok(Grammar { parts, ..scope.calculus.export(relation) })
}

fn own_scope(compiler: &Compiler, sources: &[Source]) -> Scope {
    Scope::new(Dialect::Lexc, &sources[0].path, compiler.limits())
}

/// The lexicon, and the entries of each sublexicon.
pub(super) fn compile(
    compiler: &mut Compiler,
    sources: &[Source],
    scope: &mut Scope,
    marks: &mut EntryMarks,
) -> Result<(Relation, BTreeMap<String, Fst>)> {
    let mut lint = compiler.links.is_some().then(Lint::default);
    let (lexicon, root) = compiler.step("reading lexc", |compiler| {
        gather(compiler, sources, scope, marks, |lexicon, source, item| {
            if let Some(lint) = &mut lint {
                lint.observe(lexicon, source, item);
            }
        })
    })?;
    if let Some(lint) = lint {
        lint.run(compiler, sources, &lexicon);
    }
    let build::Built { relation, parts, forgotten } =
        compiler.step("minimising the lexicon", |_| build::build(lexicon, root))?;
    if !forgotten.is_empty() {
        let cause = format!(
            "no word holds {forgotten:?}, so `?` matches them even where they are excluded"
        );
        let fix = "HFST forgets such symbols too; to keep one out, use it in another entry";
        compiler
            .report(Diagnostic::warning(cause).at(Place::file(&sources[0].path)).with_help(fix));
    }
    Ok((relation, parts))
}

/// Parses and checks the sources, and gives the lexicon and its root. `observe` sees each item,
/// with the index of its source, just after it is added.
fn gather<'a>(
    compiler: &mut Compiler,
    sources: &'a [Source],
    scope: &'a mut Scope,
    marks: &mut EntryMarks,
    mut observe: impl FnMut(&Lexicon<'a>, usize, Item),
) -> Result<(Lexicon<'a>, SublexiconId)> {
    let mut lexicon = Lexicon::new(scope);
    let (mut section, mut error_count) = (Section::Start, 0);
    for (index, source) in sources.iter().enumerate() {
        let mut parser = Parser::new(source, section, lexicon.is_foma());
        for item in &mut parser {
            match item.and_then(|item| lexicon.add(compiler, source, &item, marks).map(|()| item)) {
                Ok(item) => observe(&lexicon, index, item),
                Err(error) if error.is_fatal() => return Err(error),
                Err(diagnostic) => {
                    error_count += usize::from(diagnostic.severity() == Severity::Error);
                    compiler.report(diagnostic);
                }
            }
            if error_count == MOST_ERRORS {
                return Err(Diagnostic::error(format!("stopped after {MOST_ERRORS} errors"))
                    .at(Place::file(&source.path)));
            }
        }
        section = parser.section;
    }
    let has_entries = lexicon.sublexicons.iter().any(|each| each.exits().next().is_some());
    let Some(root) = lexicon.root().filter(|_| has_entries) else {
        compiler.stop_on_errors()?;
        return Err(Diagnostic::error("this lexicon has no entries")
            .at(Place::file(&sources[0].path))
            .with_help("the smallest lexicon is `LEXICON Root` and an entry such as `cat # ;`"));
    };
    check::check_continuations(compiler, &lexicon, root, error_count > 0);
    compiler.stop_on_errors()?;
    Ok((lexicon, root))
}
