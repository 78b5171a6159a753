//! Xerox regular expressions, as HFST and foma read them.

mod calculus;
mod dialect;
mod lower;
mod parse;
mod prolog;
mod relation;
mod scan;
mod scope;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod words;

use std::path::Path;

pub(super) use calculus::Calculus;
pub(super) use dialect::Dialect;
pub(super) use parse::parse;
pub(super) use relation::Relation;
pub(super) use scope::{Function, Nets, Scope};
pub(super) use tree::{Binary, Expression, Format, Unary};

use crate::grammar::Grammar;
use crate::session::{Compiler, Result};

/// Reads a `.regex` file, as `hfst-regexp2fst -S` does.
pub(super) fn read(compiler: &mut Compiler, path: &Path) -> Result<Grammar> {
    let source = compiler.read_source(path)?;
    compiler.step(format!("compiling {}", path.display()), |compiler| {
        let mut scope = Scope::new(Dialect::Xfst, path, compiler.limits());
        scope.calculus.flags.xerox_composition = false;
        let relation = scope.compile_file(compiler, &source)?;
        Ok(scope.calculus.export(relation))
    })
}
