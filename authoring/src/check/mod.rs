//! Checks a grammar for the slips that leave it compiling, but not as its writer meant.

mod components;
mod loops;
#[cfg(test)]
mod tests;
mod unicode;

use std::path::PathBuf;

use oblik_codegen::internal::{Links, Result};
use oblik_codegen::{Compiler, Purpose};

/// Compiles the grammar at `paths` with every check, and reports to `compiler`.
pub fn check(compiler: &mut Compiler, paths: &[PathBuf]) -> Result<()> {
    compiler.options.all_notes = true;
    compiler.links = Some(Links::default());
    let loaded = compiler.load(paths);
    let (links, grammar) = (compiler.links.take().unwrap_or_default(), loaded?);
    unicode::check(compiler, &grammar);
    compiler.step("looking for loops", |compiler| loops::check(compiler, &grammar, &links.all));
    compiler.stop_on_errors()?;
    compiler.compile(&grammar, Purpose::Everything).map(drop)
}
