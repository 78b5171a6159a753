//! Tables that say what the tags of a lexc, SFST or AT&T grammar mean.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::{Ontology, Settings, finish_annotations};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::Layout;

const COLUMNS: [&str; 2] = ["tag", "features"];
const TAG: usize = 0;
const FEATURES: usize = 1;

/// Annotates `grammar` by the tables at `paths`, with the settings and tag sets beside the first.
pub(crate) fn read_tags(
    compiler: &mut Compiler,
    paths: &[PathBuf],
    grammar: &mut Grammar,
) -> Result<()> {
    let Some(first) = paths.first() else { return Ok(()) };
    if !grammar.annotations.morphemes.is_empty() {
        return Err(Diagnostic::error("a morpheme grammar has no tags to map")
            .at(Place::file(first))
            .with_help("put morpheme tables in the grammar's folder, and name only the folder"));
    }
    let folder = first.parent().unwrap_or(Path::new(""));
    let settings = Settings::read(compiler, folder)?;
    let mut ontology = Ontology::new(compiler, &settings);
    let layout = Layout { encoding: settings.source_encoding, ..Layout::new(&COLUMNS, 2) };
    let mut seen = HashMap::default();
    for path in paths {
        let tables = compiler.read_tables(path, &layout).map_err(|error| match error.line() {
            None | Some(1) => error.with_help(
                "a table given as a grammar maps tags to GOLD, in the columns `tag` and `features`; \
                 for morpheme tables, name their folder",
            ),
            _ => error,
        })?;
        for row in tables.iter().flat_map(|table| table.rows()) {
            let (features, errors) = ontology.features(row.get(FEATURES));
            errors.into_iter().for_each(|error| compiler.report(error.at(row.place(FEATURES))));
            let tag = row.get(TAG);
            if tag.is_empty() {
                compiler.report(row.error(TAG, "this row has no tag"));
            } else if let Some(earlier) = seen.insert(tag.to_owned(), row.place(TAG)) {
                let error = row.error(TAG, format!("the tag `{tag}` is mapped twice"));
                compiler.report(error.with_note("first here", earlier));
            } else {
                grammar.annotations.tags.push((tag.to_owned(), features));
            }
        }
    }
    if grammar.encodings.is_empty() {
        grammar.encodings.clone_from(&settings.encodings);
    }
    finish_annotations(compiler, folder, &settings, &ontology, &mut grammar.annotations)
}
