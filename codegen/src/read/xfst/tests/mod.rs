mod faults;
mod language;
mod peers;

use crate::grammar::Grammar;
use crate::read::testing::{brief, folder, mappings, outcome};
use crate::session::Diagnostic;

/// Loads the first of the files.
fn load(files: &[(&str, &str)]) -> (Option<Grammar>, Vec<Diagnostic>) {
    let folder = folder(files);
    let loaded = outcome(|compiler| compiler.load(&[folder.path().join(files[0].0)]));
    let top_level = files.iter().filter(|(name, _)| !name.contains('/')).count();
    let written = folder.path().read_dir().unwrap().flatten().filter(|it| it.path().is_file());
    assert_eq!(written.count(), top_level, "a script wrote a file");
    loaded
}

/// The short mappings as `both`, `upper:lower` and `…/weight`.
fn show(grammar: &Grammar, length: usize) -> String {
    mappings(&grammar.lexicon, &grammar.symbols, length, |upper, lower| {
        if upper == lower { upper.to_owned() } else { format!("{upper}:{lower}") }
    })
}

#[track_caller]
fn strings(files: &[(&str, &str)]) -> String {
    let (grammar, diagnostics) = load(files);
    assert!(
        diagnostics.is_empty(),
        "{files:?}: {:?}",
        Vec::from_iter(diagnostics.iter().map(brief))
    );
    show(&grammar.unwrap(), 16)
}
