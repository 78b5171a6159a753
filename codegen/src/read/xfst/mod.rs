//! Scripts, as foma and `hfst-xfst` run them. They print nothing and write no file.

mod change;
mod commands;
mod compile_replace;
mod run;
mod scan;
mod settings;
#[cfg(test)]
mod tests;

use std::path::Path;

use self::run::Script;
use super::xre::{Dialect, Scope};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result};

pub(super) fn read_foma(compiler: &mut Compiler, path: &Path) -> Result<Grammar> {
    read(compiler, path, Dialect::Foma)
}

pub(super) fn read_xfst(compiler: &mut Compiler, path: &Path) -> Result<Grammar> {
    read(compiler, path, Dialect::Xfst)
}

/// The top of the stack when the script ends or, if that is empty, the net that it last saved.
fn read(compiler: &mut Compiler, path: &Path, dialect: Dialect) -> Result<Grammar> {
    let source = compiler.read_source(path)?;
    compiler.step(format!("running {}", path.display()), |compiler| {
        let (scope, settings) = (Scope::new(dialect, path, compiler.limits()), Default::default());
        let mut script = Script { compiler, scope, settings, stack: Vec::new(), last_saved: None };
        let _ = script.run(source)?;
        let Script { mut scope, mut stack, last_saved, .. } = script;
        let saved = || Some(scope.saved(&last_saved?).ok()??.last()?.1.clone());
        let relation = stack.pop().or_else(saved).ok_or_else(|| {
            Diagnostic::error("this script leaves no net on the stack, and saves none")
                .at(Place::file(path))
                .with_help("end it with `regex Name;` for the definition that is the grammar")
        })?;
        let mut grammar = scope.calculus.export(relation);
        let parts =
            scope.definitions.into_iter().filter_map(|(name, value)| Some((name, value?.fst)));
        grammar.parts = parts.collect();
        Ok(grammar)
    })
}
