//! The steps of an import.

use std::path::{Path, PathBuf};

use oblik_codegen::internal::{Place, Result, Weight, files_in, morpheme_rows};
use oblik_codegen::{Compiler, Diagnostic, Purpose};

use super::entry::{Entries, Outcome};
use super::format::ImportFormat;
use super::imported::Imported;
use super::lists::Lists;
use super::oracle::Oracle;
use super::paradigms::Paradigms;
use super::{hunspell, induce, place};

/// Imports `files` by the paradigms of the folder `grammar`, giving new rows `weight`.
pub fn import(
    compiler: &mut Compiler,
    files: &[PathBuf],
    format: ImportFormat,
    grammar: Option<&Path>,
    weight: f64,
) -> Result<Imported> {
    let weight = Weight::from_f64(weight)
        .ok_or_else(|| Diagnostic::error(format!("bad weight `{weight}`")))?;
    let entries = compiler.step("reading the entries", |compiler| read(compiler, files, format))?;
    let mut imported = Imported::default();
    let outcomes;
    match grammar {
        None => (imported.files, outcomes) = induce::induce(&entries)?,
        Some(folder) => {
            let table;
            (table, outcomes) = add_to(compiler, folder, &entries, weight)?;
            imported.table = Some(table);
        }
    }
    imported.count(&entries, outcomes);
    Ok(imported)
}

/// The table of new rows for the grammar in `folder`, and what became of each entry.
fn add_to(
    compiler: &mut Compiler,
    folder: &Path,
    entries: &Entries,
    weight: Weight,
) -> Result<(String, Vec<Outcome>)> {
    let mut grammar = compiler.load(&[folder])?;
    (grammar.guesser, grammar.encodings) = (None, Vec::new());
    let rows = compiler.with_deep_stack(|compiler| morpheme_rows(compiler, folder))?;
    let paradigms = compiler.step("finding the paradigms", |_| Paradigms::of(&grammar, &rows));
    if paradigms.paradigms.is_empty() {
        return Err(Diagnostic::error("this grammar has no lemma to learn a paradigm from")
            .at(Place::file(folder))
            .with_help("give each paradigm one example, with `Root` among its features"));
    }
    let analyzer = compiler.compile(&grammar, Purpose::Analysis)?.analyzer();
    Ok(compiler.step("placing the entries", |_| {
        place::place(entries, &paradigms, &mut Oracle::new(&analyzer), &rows, weight)
    }))
}

/// The files that a copy of a grammar's folder needs.
pub fn grammar_files(compiler: &mut Compiler, folder: &Path) -> Result<Vec<PathBuf>> {
    files_in(compiler, folder, &[])
}

fn read(compiler: &mut Compiler, files: &[PathBuf], format: ImportFormat) -> Result<Entries> {
    let (mut dictionaries, mut lists) = (Entries::new(true), Lists::new());
    for path in files {
        match format.of(path) {
            ImportFormat::Hunspell => hunspell::read(compiler, path, &mut dictionaries)?,
            format => lists.read(compiler, path, format)?,
        }
    }
    compiler.stop_on_errors()?;
    let lists = lists.finish();
    match (dictionaries.entries.is_empty(), lists.entries.is_empty()) {
        (false, true) => Ok(dictionaries),
        (true, false) => Ok(lists),
        (true, true) => Err(Diagnostic::error("there is no entry with a lemma to import")),
        (false, false) => Err(Diagnostic::error("cannot import a dictionary and a list at once")
            .with_help("import the list first, and then the dictionary into the result")),
    }
}
