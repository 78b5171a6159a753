//! Full-form lists: CoNLL-U, UniMorph, and tables of forms, lemmas and tags.

use std::path::Path;

use foldhash::HashMap;
use oblik_codegen::Compiler;
use oblik_codegen::internal::{Layout, Result, Row, Table};

use super::entry::{Entries, Entry};
use super::format::ImportFormat;
use super::grid;
use super::tags::{self, Tag};
use crate::treebank::{self, Word};

const COLUMNS: [&str; 4] = ["form", "lemma", "tag", "pos"];
const FORM: usize = 0;
const LEMMA: usize = 1;
const TAGS: usize = 2;
const PART_OF_SPEECH: usize = 3;
const TAG_HEADERS: [&str; 6] = ["tags", "features", "feats", "msd", "xpos", "analysis"];

/// Gathers the forms of several lists by lemma and part of speech.
pub(super) struct Lists {
    entries: Entries,
    by_lemma: HashMap<(String, String), usize>,
    tag_sets: HashMap<String, u32>,
}

impl Lists {
    pub fn new() -> Self {
        Self {
            entries: Entries::new(false),
            by_lemma: HashMap::default(),
            tag_sets: HashMap::default(),
        }
    }

    pub fn read(
        &mut self,
        compiler: &mut Compiler,
        path: &Path,
        format: ImportFormat,
    ) -> Result<()> {
        match format {
            ImportFormat::Conllu => self.read_conllu(compiler, path)?,
            _ => self.read_table(compiler, path, format)?,
        }
        self.entries.files.push(path.to_owned());
        Ok(())
    }

    fn read_conllu(&mut self, compiler: &mut Compiler, path: &Path) -> Result<()> {
        treebank::read(compiler, path, |Word { form, lemma, upos, features, line }| {
            if let Some(lemma) = lemma.filter(|_| !features.contains("Typo=Yes")) {
                self.add(&in_case_of(&lemma, &form), &lemma, &format!("{upos} {features}"), line);
            }
        })
    }

    fn read_table(
        &mut self,
        compiler: &mut Compiler,
        path: &Path,
        format: ImportFormat,
    ) -> Result<()> {
        let mut layout = Layout::of_list(&COLUMNS, 2);
        layout
            .synonyms
            .extend(["word", "wordform", "word form"].map(|header| (header.into(), FORM)));
        layout.synonyms.extend(TAG_HEADERS.map(|header| (header.into(), TAGS)));
        layout.synonyms.push(("upos".into(), PART_OF_SPEECH));
        let tables = compiler.read_tables(path, &layout);
        let may_be_grid = |tables: &Vec<Table>| tables.iter().any(grid::is_suspected);
        if format != ImportFormat::Unimorph && tables.as_ref().map_or(true, may_be_grid) {
            let mut is_grid = false;
            for table in compiler.read_tables(path, &Layout::grid())? {
                is_grid |= grid::read(compiler, &table, |it| {
                    self.add(it.form, it.lemma, it.tags, it.line)
                });
            }
            if is_grid {
                return Ok(());
            }
        }
        for table in tables? {
            // UniMorph has the lemma first, and is the one format with semicolons between its tags.
            let is_unimorph = |row: &Row| row.get(TAGS).contains(';');
            let lemma_first = !table.has_header()
                && match format {
                    ImportFormat::Guess => {
                        2 * table.rows().filter(is_unimorph).count() > table.rows().len()
                    }
                    format => format == ImportFormat::Unimorph,
                };
            let (form, lemma) = if lemma_first { (LEMMA, FORM) } else { (FORM, LEMMA) };
            for (row, line) in table.rows().zip(table.line_numbers()) {
                if let Some(empty) = [form, lemma].into_iter().find(|&it| row.get(it).is_empty()) {
                    let error = row.error(empty, "a row needs a form and a lemma");
                    return Err(
                        error.with_help("the columns are form, lemma and tags; or see `--format`")
                    );
                }
                // With no header, a fourth column is as likely to be a count or a segmentation.
                let part_of_speech = if table.has_header() { row.get(PART_OF_SPEECH) } else { "" };
                self.add(
                    row.get(form),
                    row.get(lemma),
                    &format!("{part_of_speech} {}", row.get(TAGS)),
                    line,
                );
            }
        }
        Ok(())
    }

    fn add(&mut self, form: &str, lemma: &str, tags: &str, line: usize) {
        let Entries { files, entries, tag_sets, spellings, .. } = &mut self.entries;
        let tag_set = *self.tag_sets.entry(tags.to_owned()).or_insert_with(|| {
            let mut set: Vec<Tag> = Vec::new();
            for spelling in tags::split(tags) {
                let mut meaning = tags::meaning(spelling);
                // A second value for a key, as in `PST;PRS`, is kept as the list spells it.
                let clashes = |new: &Tag| set.iter().any(|old| old.key == new.key && old != new);
                if meaning.iter().any(|tag| !tag.key.is_empty() && clashes(tag)) {
                    meaning = vec![Tag::new("", spelling)];
                } else {
                    spellings.entry(spelling.to_owned()).or_insert_with(|| meaning.clone());
                }
                meaning.retain(|tag| !set.contains(tag));
                set.extend(meaning);
            }
            tag_sets.push(set);
            tag_sets.len() as u32 - 1
        });
        let set = &tag_sets[tag_set as usize];
        let class = match set.iter().find(|tag| tag.is_part_of_speech()) {
            Some(tag) => tag.value.clone(),
            // Most tag sets start with a letter for the part of speech.
            None => set
                .iter()
                .take(1)
                .filter(|tag| tag.key.is_empty())
                .flat_map(|it| it.value.chars().next())
                .collect(),
        };
        let index =
            *self.by_lemma.entry((lemma.to_owned(), class)).or_insert_with_key(|(lemma, class)| {
                let (lemma, class) = (lemma.clone(), class.clone());
                entries.push(Entry { lemma, class, forms: Vec::new(), file: files.len(), line });
                entries.len() - 1
            });
        entries[index].forms.push((form.into(), tag_set));
    }

    pub fn finish(mut self) -> Entries {
        for entry in &mut self.entries.entries {
            entry.forms.sort_unstable();
            entry.forms.dedup();
        }
        self.entries
    }
}

/// A form from running text, without the capitals that it owes to a sentence's start or a headline.
fn in_case_of(lemma: &str, form: &str) -> String {
    let mut letters = lemma.chars();
    let starts_large = letters.next().is_some_and(char::is_uppercase);
    if letters.any(char::is_uppercase) || lemma == form {
        form.to_owned()
    } else if starts_large {
        let (first, rest) = form.split_at(form.ceil_char_boundary(1));
        first.to_owned() + &rest.to_lowercase()
    } else {
        // Lower-casing gives Turkish İ a second dot.
        form.replace('İ', "i").to_lowercase()
    }
}
