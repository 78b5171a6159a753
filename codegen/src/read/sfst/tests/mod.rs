//! Programs in scratch folders. The expected results are those of `fst-compiler-utf8`.

mod differential;

use std::fs;

use tempfile::TempDir;

use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Options, Result};

/// A folder with these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The grammar in the file `name`, and the warnings about it.
fn load(folder: &TempDir, name: &str, options: Options) -> Result<(Grammar, Vec<Diagnostic>)> {
    let mut compiler = Compiler::new(options);
    let grammar = compiler.load(&[folder.path().join(name)])?;
    Ok((grammar, compiler.take_diagnostics()))
}
