//! Programs in scratch folders. The expected results are those of `fst-compiler-utf8`.

mod differential;
mod faults;
mod files;
mod language;

use tempfile::TempDir;

use crate::fst::Pair;
use crate::grammar::Grammar;
use crate::read::testing::folder;
use crate::session::{Compiler, Diagnostic, Options, Result};

/// The grammar in the file `name`, and the warnings about it.
fn load(folder: &TempDir, name: &str, options: Options) -> Result<(Grammar, Vec<Diagnostic>)> {
    let mut compiler = Compiler::new(options);
    let grammar = compiler.load(&[folder.path().join(name)])?;
    Ok((grammar, compiler.take_diagnostics()))
}

fn compile(program: &str) -> Result<(Grammar, Vec<Diagnostic>)> {
    load(&folder(&[("main.fst", program)]), "main.fst", Options::default())
}

/// The paths of at most `length` pairs in SFST's notation, sorted and divided by blanks.
fn paths(grammar: &Grammar, length: usize) -> String {
    let strings = grammar.lexicon.pair_strings(length).into_keys();
    let name = |symbol| match &*grammar.symbols.name(symbol) {
        "" => "<>".to_owned(),
        sign @ (":" | "\\") => format!("\\{sign}"),
        name => name.to_owned(),
    };
    let show = |pair: Pair| match pair.sides().map(name) {
        [upper, _] if pair.upper == pair.lower => upper,
        sides => sides.join(":"),
    };
    let mut paths: Vec<String> = strings
        .map(
            |pairs| {
                if pairs.is_empty() { "<>".into() } else { pairs.into_iter().map(show).collect() }
            },
        )
        .collect();
    paths.sort();
    paths.join(" ")
}
