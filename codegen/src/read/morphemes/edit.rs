//! Writes weights into a copy of a grammar's folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::columns::{
    COLUMNS, FEATURES, GLOSS, GROUP, WEIGHT, form_and_lemma, group_names, groups_of, layout,
};
use super::folder::Sources;
use crate::fst::Weight;
use crate::read::entries::{EditableSources, EntrySummary, File};
use crate::session::{Compiler, Result};
use crate::table::{Row, Table, TableWriter, files_in};

pub struct MorphemeFolder {
    folder: PathBuf,
    sources: Sources,
    summaries: Vec<EntrySummary>,
}

impl MorphemeFolder {
    /// `border` names a group, or else is text in a form or a lemma.
    pub fn read(compiler: &mut Compiler, folder: &Path, border: &str) -> Result<Self> {
        let sources = Sources::read(compiler, folder)?;
        let rows = || {
            sources.tables.iter().flat_map(|(table, default)| {
                table.rows().map(move |row| {
                    (row, group_names(groups_of(row, default)).any(|name| name == border))
                })
            })
        };
        let is_group = rows().any(|(_, is_member)| is_member);
        let summarize = |(row, is_member): (Row, bool)| {
            let (form, lemma) = form_and_lemma(row);
            let has_border = !is_group && (form.contains(border) || lemma.contains(border));
            let bare =
                |text: &str| if has_border { text.replace(border, "") } else { text.to_owned() };
            let is_border = is_member || has_border;
            let has_text = !bare(form).is_empty() || !bare(lemma).is_empty();
            let is_token = has_text || !is_border && !row.get(FEATURES).is_empty();
            EntrySummary { surface: Some(bare(form)), is_token, is_border }
        };
        let summaries = rows().map(summarize).collect();
        Ok(Self { folder: folder.to_owned(), sources, summaries })
    }
}

impl EditableSources for MorphemeFolder {
    fn entries(&self) -> &[EntrySummary] {
        &self.summaries
    }

    fn with_weights(
        &self,
        compiler: &mut Compiler,
        weights: &[Option<Weight>],
    ) -> Result<Vec<File>> {
        let layout = layout(compiler, &self.sources.settings);
        let mut weights = weights.iter().map(|weight| weight.map(|weight| weight.to_string()));
        let has_glosses = self.sources.tables.iter().any(|(table, _)| table.has_column(GLOSS));
        let columns = &COLUMNS[..GLOSS + usize::from(has_glosses)];
        let mut edited = BTreeMap::<&Path, String>::new();
        let mut converted = BTreeMap::<&Path, TableWriter>::new();
        for (table, default_group) in &self.sources.tables {
            let weights: Vec<_> = weights.by_ref().take(table.rows().len()).collect();
            match table.text_with_column(&layout, WEIGHT, &weights) {
                Some(text) => drop(edited.insert(table.path(), text)),
                None => {
                    let writer =
                        converted.entry(table.path()).or_insert_with(|| TableWriter::new(columns));
                    convert(table, default_group, &weights, columns.len(), writer);
                }
            }
        }
        let mut files = Vec::new();
        for path in files_in(compiler, &self.folder, &[])? {
            let name = path.strip_prefix(&self.folder).unwrap_or(&path).to_owned();
            files.push(match (edited.remove(&*path), converted.remove(&*path)) {
                (Some(text), _) => (name, text.into_bytes()),
                (_, Some(writer)) => {
                    (name.with_added_extension("tsv"), writer.finish().into_bytes())
                }
                _ => (name, compiler.read_bytes(&path)?),
            });
        }
        Ok(files)
    }
}

/// Workbooks and databases are only ever read, so their rows go to a TSV file.
fn convert(
    table: &Table,
    default_group: &str,
    weights: &[Option<String>],
    width: usize,
    writer: &mut TableWriter,
) {
    for (row, weight) in table.rows().zip(weights) {
        let mut cells: [&str; COLUMNS.len()] = std::array::from_fn(|column| row.get(column));
        cells[GROUP] = groups_of(row, default_group);
        cells[WEIGHT] = weight.as_deref().unwrap_or(cells[WEIGHT]);
        writer.push(&cells[..width]);
    }
}
