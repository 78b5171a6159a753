//! A grammar's rows as they are written, for those who write more like them.

use std::path::Path;

use super::columns::{FEATURES, ROOT_LEMMA, WEIGHT, form_and_lemma};
use super::folder::Sources;
use super::groups::Groups;
use super::inventory::Inventory;
use crate::fst::{SymbolKind, Weight};
use crate::gold::Ontology;
use crate::read::entries::EntryMarks;
use crate::session::{Compiler, Result};

#[derive(Clone, Debug)]
pub struct MorphemeRow {
    pub form: String,
    pub lemma: String,
    pub root_lemma: Option<String>,
    /// As a `group` cell.
    pub groups: String,
    /// As a `features` cell: without those that the groups give.
    pub features: String,
    pub weight: Weight,
    /// Its kind in each of its groups, as an index into the loaded grammar's annotations.
    pub morphemes: Vec<u32>,
}

/// The rows of a grammar that has loaded. Its warnings are not repeated.
pub fn morpheme_rows(compiler: &mut Compiler, folder: &Path) -> Result<Vec<MorphemeRow>> {
    let quiet = &mut Compiler::new(compiler.options.clone());
    let Sources { settings, tables, .. } = Sources::read(quiet, folder)?;
    let mut inventory = Inventory::new(Ontology::new(quiet, &settings));
    let mut rows = Vec::new();
    let marks = &mut EntryMarks::default();
    Groups::build(quiet, &settings, &tables, &mut inventory, marks, |row, groups, boundaries| {
        let (form, lemma) = form_and_lemma(row);
        let written = MorphemeRow {
            form: form.to_owned(),
            lemma: lemma.to_owned(),
            root_lemma: Some(row.get(ROOT_LEMMA).to_owned()).filter(|text| !text.is_empty()),
            groups: groups.to_owned(),
            features: row.get(FEATURES).to_owned(),
            weight: row.weight(WEIGHT).unwrap_or_default(),
            morphemes: Vec::new(),
        };
        rows.push((written, boundaries.to_vec()));
    });
    let morpheme = |boundary| match inventory.symbols.kind(boundary) {
        SymbolKind::Boundary(morpheme) => Some(morpheme),
        _ => None,
    };
    let with_morphemes = |(row, boundaries): (MorphemeRow, Vec<_>)| MorphemeRow {
        morphemes: boundaries.into_iter().filter_map(morpheme).collect(),
        ..row
    };
    Ok(rows.into_iter().map(with_morphemes).collect())
}
