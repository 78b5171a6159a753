//! SFST: its programming language, its binary format and its text form.
//!
//! A program goes through [`lexer`] and [`parser`] to a [`syntax`] tree, which [`lower`] evaluates.
//! Where SFST's manual and its compiler disagree, this follows the compiler.

mod codes;
mod lexer;
mod lexicon;
mod lower;
mod parser;
mod syntax;
#[cfg(test)]
mod tests;
mod token;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::UTF_8;

pub(crate) use self::lower::read_program;
use crate::fst::Symbols;
use crate::grammar::Grammar;
use crate::session::{Compiler, Result};
use crate::sfst_format::text;

/// Tells SFST's text form, which starts with a state or is empty, from a table with a header.
pub(crate) fn is_text_form(path: &Path) -> bool {
    let mut start = Vec::new();
    let outcome = File::open(path).and_then(|file| file.take(1).read_to_end(&mut start));
    outcome.is_ok() && start.iter().all(u8::is_ascii_digit)
}

/// Reads what `fst-print` writes.
pub(crate) fn read_text(compiler: &mut Compiler, path: &Path) -> Result<Grammar> {
    let mut symbols = Symbols::default();
    let source = compiler.read_source(path)?;
    let fst = text::read(&source, &mut symbols, compiler.limits().max_automaton_size)?;
    let sfst_encoding = compiler.grammar_encoding()?.or(Some(UTF_8));
    Ok(Grammar { sfst_encoding, ..Grammar::new(symbols, fst.optimize()) })
}
