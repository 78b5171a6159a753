//! What the readers' tests share.

use std::fs;

use tempfile::TempDir;

use crate::fst::{Fst, Symbols, Weight};
use crate::session::{Compiler, Diagnostic, Result};

/// A folder with these files.
pub(super) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// What a compiler made, and all its diagnostics. The error that it ended with is the last.
pub(super) fn outcome<T>(
    work: impl FnOnce(&mut Compiler) -> Result<T>,
) -> (Option<T>, Vec<Diagnostic>) {
    let mut compiler = Compiler::default();
    let result = work(&mut compiler);
    let mut diagnostics = compiler.take_diagnostics();
    (result.map_err(|error| diagnostics.push(error)).ok(), diagnostics)
}

/// `line:column message`, with 0 for what is not known.
pub(super) fn brief(found: &Diagnostic) -> String {
    format!("{}:{} {}", found.line().unwrap_or(0), found.column().unwrap_or(0), found.message())
}

/// The mappings of at most `length` characters, as `show` writes their upper and lower sides,
/// with `/weight` after those that have one.
pub(super) fn mappings(
    fst: &Fst,
    symbols: &Symbols,
    length: usize,
    show: impl Fn(&str, &str) -> String,
) -> String {
    let with_weight = |((upper, lower), weight): ((String, String), Weight)| match weight {
        weight if weight == Weight::ZERO => show(&upper, &lower),
        weight => format!("{}/{weight}", show(&upper, &lower)),
    };
    Vec::from_iter(fst.relation(symbols, length).into_iter().map(with_weight)).join(" ")
}
