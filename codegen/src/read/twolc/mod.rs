//! Reads two-level grammars in the language of `hfst-twolc`, and applies them to a lexicon.

mod checks;
mod coverage;
mod expression;
mod lexer;
mod lower;
mod names;
mod pairs;
mod parser;
mod rules;
mod syntax;
#[cfg(test)]
mod tests;
mod unmatched;
mod variables;

use std::path::Path;

use super::cursor::Cursor;
use crate::fst::Symbols;
use crate::grammar::Grammar;
use crate::session::{Compiler, Place, Result, Source};
use crate::two_level::RuleSet;

/// Applies a file of rules to the lower side of `grammar`. It `is_last` if nothing else follows.
pub(crate) fn apply(
    compiler: &mut Compiler,
    grammar: &mut Grammar,
    path: &Path,
    is_last: bool,
) -> Result<()> {
    let source = compiler.read_source(path)?;
    compiler.step(format!("applying {}", path.display()), |compiler| {
        apply_source(compiler, grammar, &source, is_last)
    })
}

fn apply_source(
    compiler: &mut Compiler,
    grammar: &mut Grammar,
    source: &Source,
    is_last: bool,
) -> Result<()> {
    let rules =
        compiler.step("compiling rules", |compiler| read(compiler, source)?.compile(compiler))?;
    let file = Place::file(&source.path);
    coverage::check(compiler, &rules, file.clone(), grammar, is_last);
    if compiler.links.is_some() {
        unmatched::check(compiler, source, &rules.alphabet, grammar)?;
    }
    rules.apply(compiler, grammar).map_err(|error| error.at(file))
}

pub(super) fn read(compiler: &mut Compiler, source: &Source) -> Result<RuleSet> {
    let mut symbols = Symbols::default();
    let cursor = Cursor::new(source, lexer::tokens(source, &mut symbols)?);
    let file = parser::Parser { cursor, limits: compiler.limits(), depth: 0 }.file()?;
    lower::lower(compiler, source, &file, symbols)
}
