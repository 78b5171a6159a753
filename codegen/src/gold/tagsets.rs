//! Mappings from GOLD to other tag sets: the tables under `tagsets/`.

use std::path::Path;

use super::glossed::GLOSSED;
use super::ontology::{Ontology, names};
use super::settings::Settings;
use crate::grammar::{Annotations, TagsetRow};
use crate::session::{Compiler, Result, Source};
use crate::table::{Layout, Row, Table, TableKind, entry_in, files_in};

const DEFAULT_UD: &str = include_str!("ud.tsv");
const COLUMNS: [&str; 3] = ["features", "key", "value"];
const FEATURES: usize = 0;
const KEY: usize = 1;
const VALUE: usize = 2;
/// Above the length of any MULTEXT-East tag.
const MSD_POSITIONS: u8 = 64;

/// The default mapping to Universal Dependencies, as concept, key and value.
pub fn default_ud_rows() -> impl Iterator<Item = [&'static str; 3]> {
    DEFAULT_UD
        .lines()
        .skip(1)
        .filter_map(|line| line.split('\t').collect::<Vec<_>>().try_into().ok())
}

/// Fills in the concepts, aliases and tag sets, once all features have been looked up. Unless
/// `folder` has its own mapping to UD, that is `first_ud_rows` and then the default.
pub(crate) fn finish_annotations(
    compiler: &mut Compiler,
    (folder, first_ud_rows): (Option<&Path>, Option<Source>),
    settings: &Settings,
    ontology: &Ontology,
    annotations: &mut Annotations,
) -> Result<()> {
    let layout = Layout { encoding: settings.source_encoding, ..Layout::new(&COLUMNS, 3) };
    let mut tables = Vec::new();
    if let Some(folder) = folder.and_then(|it| entry_in(it, "tagsets")).filter(|it| it.is_dir()) {
        for path in files_in(compiler, &folder, &[])? {
            if TableKind::of(&path).is_some() {
                tables.extend(compiler.read_tables_or_report(&path, &layout).unwrap_or_default());
            }
        }
    }
    let is_ud = |table: &Table| table.name().eq_ignore_ascii_case("ud");
    if !tables.iter().any(is_ud) && !ontology.used().is_empty() {
        let glossed =
            GLOSSED.iter().filter(|(name, _, ud)| !ud.is_empty() && !ontology.is_own(name));
        let rows: String = glossed.map(|(name, _, ud)| format!("{name}\t{ud}\n")).collect();
        let default = Source::new("ud.tsv", format!("{DEFAULT_UD}{rows}"));
        for source in first_ud_rows.into_iter().chain([default]) {
            tables.push(Table::from_text(compiler, source, &layout)?);
        }
    }
    for table in &tables {
        let name = table.name().to_lowercase();
        let mut rows = Vec::new();
        for row in table.rows() {
            match read_row(row, &name, ontology) {
                Ok(read) => rows.extend(read),
                Err(error) => compiler.report(error.at(row.place(FEATURES))),
            }
        }
        match annotations.tagsets.iter_mut().find(|(other, _)| *other == name) {
            Some((_, earlier)) => earlier.extend(rows),
            None => annotations.tagsets.push((name, rows)),
        }
    }
    annotations.concepts = ontology.used().to_vec();
    annotations.aliases = ontology.used_aliases();
    Ok(())
}

/// `None` for a row that asks for a concept which no word has.
fn read_row(row: Row, tagset: &str, ontology: &Ontology) -> Result<Option<TagsetRow>> {
    let (key, value) = (row.get(KEY), row.get(VALUE));
    if key.is_empty() || value.is_empty() {
        return Err(row
            .error(if key.is_empty() { KEY } else { VALUE }, "a row needs a key and a value")
            .with_help("the value `_` leaves the key out"));
    }
    if tagset == "msd" && !key.parse().is_ok_and(|position: u8| position < MSD_POSITIONS) {
        return Err(row
            .error(KEY, format!("`{key}` is no position in an MSD"))
            .with_help(format!("positions run from 0 to {}", MSD_POSITIONS - 1)));
    }
    let (mut required, mut forbidden) = (Vec::new(), Vec::new());
    for name in names(row.get(FEATURES)) {
        match name.strip_prefix('!') {
            Some(name) => forbidden.extend(ontology.resolve(name)?),
            None => required.extend(ontology.resolve(name)?),
        }
    }
    let required: Option<Vec<_>> = required.into_iter().map(|it| ontology.used_as(it)).collect();
    Ok(required.map(|required| TagsetRow {
        required,
        forbidden: forbidden.into_iter().filter_map(|class| ontology.used_as(class)).collect(),
        key: key.to_owned(),
        value: if value == "_" { String::new() } else { value.to_owned() },
    }))
}
