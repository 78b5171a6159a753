//! The steps of an import.

use std::path::{Path, PathBuf};

use super::choose::Oracle;
use super::entry::{Entries, Outcome};
use super::lists::Lists;
use super::paradigms::Paradigms;
use super::{hunspell, induce, place};
use crate::Purpose;
use crate::fst::Weight;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::TableWriter;

/// The kinds of file that can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportFormat {
    /// Told by the file's extension and contents.
    Guess,
    /// A `.dic` file with its `.aff` file.
    Hunspell,
    /// A treebank.
    Conllu,
    /// Lemma, form and tags.
    Unimorph,
    /// Form, lemma and tags, or columns that a header names.
    Table,
}

impl ImportFormat {
    /// The format that a path tells, where this one is a guess.
    pub fn of(self, path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            _ if self != Self::Guess => self,
            "dic" | "aff" => Self::Hunspell,
            "" if !path.exists() && path.with_extension("dic").exists() => Self::Hunspell,
            "conllu" | "conll" => Self::Conllu,
            _ => self,
        }
    }
}

/// What an import made.
#[derive(Debug, Default)]
pub struct Imported {
    /// The table of new rows, if there was a grammar to add to.
    pub table: Option<String>,
    /// Otherwise, the names and contents of a new grammar's files.
    pub files: Vec<(String, String)>,
    /// A table of the entries that were left out in whole or in part, with the reasons.
    pub report: String,
    /// Entries that got rows.
    pub placed: usize,
    /// Entries that the grammar has without new rows.
    pub known: usize,
    /// Entries that were left out.
    pub unplaced: usize,
    /// Placed or known entries that the grammar lacks some forms of.
    pub incomplete: usize,
}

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
    let entries = compiler.step("read the entries", |compiler| read(compiler, files, format))?;
    let mut imported = Imported::default();
    let outcomes;
    match grammar {
        None => (imported.files, outcomes) = induce::induce(&entries),
        Some(folder) => {
            let mut grammar = compiler.load(&[folder])?;
            (grammar.guesser, grammar.encodings) = (None, Vec::new());
            let rows = compiler
                .with_deep_stack(|compiler| crate::read::morpheme_rows(compiler, folder))?;
            let paradigms = compiler.step("find the paradigms", |_| Paradigms::of(&grammar, &rows));
            if paradigms.paradigms.is_empty() {
                return Err(Diagnostic::error(
                    "this grammar has no lemma to learn a paradigm from",
                )
                .at(Place::file(folder))
                .with_help("give each paradigm one example, with `Root` among its features"));
            }
            let analyzer = compiler.compile(&grammar, Purpose::Analysis)?.analyzer();
            let table;
            (table, outcomes) = compiler.step("place the entries", |_| {
                place::place(&entries, &paradigms, &mut Oracle::new(&analyzer), &rows, weight)
            });
            imported.table = Some(table);
        }
    }
    imported.count(&entries, outcomes);
    Ok(imported)
}

/// The files that a copy of a grammar's folder needs.
pub fn grammar_files(compiler: &mut Compiler, folder: &Path) -> Result<Vec<PathBuf>> {
    crate::table::files_in(compiler, folder, &[])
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

impl Imported {
    fn count(&mut self, entries: &Entries, outcomes: Vec<Outcome>) {
        let mut report = TableWriter::new(&["file", "line", "lemma", "reason"]);
        for (entry, outcome) in entries.entries.iter().zip(outcomes) {
            let (count, reason) = match outcome {
                Outcome::Known => (&mut self.known, None),
                Outcome::Placed => (&mut self.placed, None),
                Outcome::Unplaced(reason) => (&mut self.unplaced, Some(reason)),
                Outcome::Lacks { is_placed, forms } => {
                    self.incomplete += 1;
                    let (count, state) = if is_placed {
                        (&mut self.placed, "placed")
                    } else {
                        (&mut self.known, "known")
                    };
                    (count, Some(format!("{state} but without: {}", forms.join(" "))))
                }
            };
            *count += 1;
            if let Some(reason) = reason {
                let file =
                    entries.files[entry.file].file_name().unwrap_or_default().to_string_lossy();
                report.push(&[&*file, &entry.line.to_string(), &entry.lemma, &reason]);
            }
        }
        self.report = report.finish();
    }
}
