//! Reads a grammar's folder, stage by stage.

use std::path::{Path, PathBuf};

use super::alphabet::Alphabet;
use super::columns::{group_name, layout};
use super::groups::Groups;
use super::inventory::Inventory;
use super::lower::lower;
use super::names::Names;
use super::rules::Rules;
use super::slips::warn_of_slips;
use super::strays::warn_of_strays;
use super::translations::Translations;
use crate::fst::Fst;
use crate::gold::{Ontology, Settings, finish_annotations};
use crate::grammar::Grammar;
use crate::read::entries::EntryMarks;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::{Row, Table, TableKind, files_in};

/// Subfolders whose tables hold no morphemes.
const RESERVED: [&str; 2] = ["tagsets", "tests"];

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|it| found.eq_ignore_ascii_case(it)))
}

/// The folder's two-level rule files, in the order that they apply.
pub(crate) fn two_level_files(compiler: &mut Compiler, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = files_in(compiler, folder, &RESERVED)?;
    files.retain(|path| has_extension(path, &["twol", "twolc"]));
    Ok(files)
}

/// A grammar's files, parsed but not yet checked against each other.
pub(super) struct Sources {
    pub settings: Settings,
    pub rules: Rules,
    /// Each table, and the group of its rows that name none.
    pub tables: Vec<(Table, String)>,
    /// The names of files that could not be read. Rules that use them get no error of their own.
    pub unread: Vec<String>,
}

impl Sources {
    pub fn read(compiler: &mut Compiler, folder: &Path) -> Result<Self> {
        let files = files_in(compiler, folder, &RESERVED)?;
        warn_of_strays(compiler, folder, &files);
        let settings = Settings::read(compiler, folder)?;
        let mut rules = Rules::default();
        let rule_files: Vec<_> = files.iter().filter(|it| has_extension(it, &["rules"])).collect();
        if rule_files.is_empty() {
            return Err(Diagnostic::error("this folder has no .rules file")
                .at(Place::file(folder))
                .with_help("write `main := roots . endings;` in main.rules, or see `oblik new`"));
        }
        for path in rule_files {
            let source = compiler.read_unicode_or(path, settings.source_encoding)?;
            rules.parse(compiler, source);
        }
        let layout = layout(compiler, &settings);
        let (mut tables, mut unread) = (Vec::new(), Vec::new());
        for path in files.iter().filter(|path| TableKind::of(path).is_some()) {
            let stem = group_of_file(path, &rules);
            let Some(found) = compiler.read_tables_or_report(path, &layout) else {
                unread.push(stem);
                continue;
            };
            // A workbook's only sheet is often still called Sheet1.
            let may_take_stem = found.len() == 1 && rules.mentions(&stem) && !rules.defines(&stem);
            for table in found {
                let name = group_name(&table.name());
                let takes_stem = may_take_stem && !rules.mentions(&name);
                tables.push((table, if takes_stem { stem.clone() } else { name }));
            }
        }
        Ok(Self { settings, rules, tables, unread })
    }
}

/// `roots.csv.txt`, as some programs save `roots.csv`, answers to `roots` too.
fn group_of_file(path: &Path, rules: &Rules) -> String {
    let stem = Path::new(path.file_stem().unwrap_or_default());
    let name = group_name(&stem.to_string_lossy());
    let inner =
        stem.file_stem().filter(|_| TableKind::of(stem).is_some() && !rules.mentions(&name));
    inner.map_or(name, |inner| group_name(&inner.to_string_lossy()))
}

pub(crate) fn read(
    compiler: &mut Compiler,
    folder: &Path,
    marks: &mut EntryMarks,
) -> Result<Grammar> {
    let sources = compiler.step("reading tables and rules", |it| Sources::read(it, folder))?;
    let Sources { settings, rules, tables, unread } = sources;
    let mut inventory = Inventory::new(Ontology::new(compiler, &settings));
    let mut translations = Translations::default();
    let groups = compiler.step("building groups", |compiler| {
        let translate = |row: Row, _: &str, boundaries: &[_]| translations.add(row, boundaries);
        Groups::build(compiler, &settings, &tables, &mut inventory, marks, translate)
    });
    warn_of_slips(compiler, &settings, &rules, &tables, &inventory.ontology);
    drop(tables);
    let names = Names::check(compiler, folder, &rules, &groups, &unread);
    let alphabet = Alphabet::new(&groups, &rules, &names, &mut inventory.symbols);
    let outline = compiler.step("combining rules", |compiler| {
        lower(compiler, &rules, &names, groups, &alphabet, &mut inventory)
    })?;
    let Inventory { symbols, ontology, mut annotations, .. } = inventory;
    finish_annotations(compiler, (Some(folder), None), &settings, &ontology, &mut annotations)?;
    translations.store(&symbols, &mut annotations);
    compiler.stop_on_errors()?;

    let limit = compiler.limits().max_automaton_size;
    let mut expand = |step: &str, with_guess| -> Result<Fst> {
        compiler.step(step, |_| {
            let paths = outline.paths_by_guess(&outline.rules["main"], with_guess, limit)?;
            Ok(outline.expand(&paths, limit)?)
        })
    };
    let mut grammar = Grammar::new(symbols, Fst::nothing());
    grammar.lexicon = expand("expanding the lexicon", false)?;
    grammar.guesser = Some(expand("expanding the guesser", true)?).filter(|it| !it.is_empty());
    grammar.alphabet = alphabet.into_symbols();
    grammar.annotations = annotations;
    grammar.encodings = settings.encodings;
    grammar.outline = Some(outline);
    Ok(grammar)
}
