//! lexd, as the program of that name compiles it with no options.
//!
//! [`parse`] reads the lines into a [`syntax`] tree. [`lower`] makes a small automaton of each
//! pattern, in which a lexicon or another pattern is one label, and then puts those in.

mod lexicons;
mod line;
mod lower;
mod parse;
mod pattern;
mod pieces;
mod regex;
mod segment;
mod syntax;
mod tags;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use super::entries::EntryMarks;
use crate::grammar::Grammar;
use crate::session::{Compiler, Result};

/// Reads the files as one.
pub(super) fn read(
    compiler: &mut Compiler,
    paths: &[PathBuf],
    _: &mut EntryMarks,
) -> Result<Grammar> {
    let sources =
        paths.iter().map(|path| compiler.read_source(path)).collect::<Result<Vec<_>>>()?;
    let (file, symbols) = compiler.step("reading lexd", |it| parse::parse(it, &sources))?;
    compiler.step("building the patterns", |it| lower::lower(it, &file, symbols))
}
