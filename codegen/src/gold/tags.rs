//! Tables that say what the tags of a lexc, SFST or AT&T grammar mean.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::ontology::Ontology;
use super::projects;
use super::settings::Settings;
use super::tagsets::finish_annotations;
use crate::grammar::{Annotations, Grammar};
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::{Layout, Table};

const COLUMNS: [&str; 2] = ["tag", "features"];
const TAG: usize = 0;
const FEATURES: usize = 1;

/// Annotates `grammar` by the tables at `paths`, with the settings and tag sets beside the first.
/// The built-in table that the options name gives the meaning of the tags that those leave out.
pub(crate) fn read_tags(
    compiler: &mut Compiler,
    paths: &[PathBuf],
    grammar: &mut Grammar,
) -> Result<()> {
    let project = compiler.options.tags.clone();
    if paths.is_empty() && project.is_none() {
        return Ok(());
    } else if !grammar.annotations.morphemes.is_empty() {
        let error = Diagnostic::error("a morpheme grammar has no tags to map");
        return Err(match paths.first() {
            Some(first) => error
                .at(Place::file(first))
                .with_help("put morpheme tables in the grammar's folder, and name only the folder"),
            None => error.with_help("leave out `--tags`"),
        });
    }
    grammar.annotations = Annotations::default();
    let folder = paths.first().map(|first| first.parent().unwrap_or(Path::new("")));
    let mut settings = folder.map_or(Ok(Settings::default()), |it| Settings::read(compiler, it))?;
    if project.is_some() {
        let mut concepts = Settings::parse(compiler, projects::concepts())?.concepts;
        concepts.retain(|concept| settings.concepts.iter().all(|own| own.key != concept.key));
        settings.concepts.append(&mut concepts);
    }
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
    if let Some(project) = &project {
        for source in projects::tables(project, &grammar.symbols)? {
            for row in Table::from_text(compiler, source, &layout)?.rows() {
                let tag = row.get(TAG);
                if grammar.symbols.find(tag).is_some()
                    && seen.insert(tag.to_owned(), row.place(TAG)).is_none()
                {
                    let (features, errors) = ontology.features(row.get(FEATURES));
                    errors
                        .into_iter()
                        .for_each(|error| compiler.report(error.at(row.place(FEATURES))));
                    grammar.annotations.tags.push((tag.to_owned(), features));
                }
            }
        }
        if grammar.annotations.tags.is_empty() {
            return Err(Diagnostic::error(format!("the grammar has none of the tags of `{project}`"))
                .with_help("Apertium's are like `<n>`, and GiellaLT's like `+N`; for others, give a table with `-g`"));
        }
    }
    if grammar.encodings.is_empty() {
        grammar.encodings.clone_from(&settings.encodings);
    }
    let first_rows = project.map(|_| projects::ud());
    finish_annotations(
        compiler,
        (folder, first_rows),
        &settings,
        &ontology,
        &mut grammar.annotations,
    )
}
