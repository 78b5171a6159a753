//! lttoolbox's dictionaries, as `lt-comp` compiles them: `lr` for analysis and `rl` for generation.

mod acx;
mod lower;
mod parse;
mod regex;
mod syntax;
#[cfg(test)]
mod tests;
mod xml;

use std::path::PathBuf;

use super::entries::EntryMarks;
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Result};

/// Reads one dictionary, and any `.acx` files of equivalent characters.
pub(super) fn read(
    compiler: &mut Compiler,
    paths: &[PathBuf],
    _: &mut EntryMarks,
) -> Result<Grammar> {
    let is_acx =
        |path: &&PathBuf| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("acx"));
    let (acx_paths, dictionaries): (Vec<_>, Vec<_>) = paths.iter().partition(is_acx);
    let [path] = dictionaries[..] else {
        return Err(Diagnostic::error(format!("{} .dix files were given", dictionaries.len()))
            .with_help("name one dictionary, as in `-g words.dix -g words.acx`"));
    };
    let mut equivalents = acx::Equivalents::default();
    for path in acx_paths {
        acx::read(&xml::read_source(compiler, path)?, &mut equivalents)?;
    }
    let source = xml::read_source(compiler, path)?;
    let dictionary = compiler.step("reading the dictionary", |it| parse::parse(it, &source))?;
    compiler.step("minimising the dictionary", |compiler| {
        lower::lower(compiler, &source, dictionary, &equivalents)
    })
}
