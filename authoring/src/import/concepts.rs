//! Gives each tag of a list a concept: GOLD's where it has one, and else a new one.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use oblik_codegen::internal::{Ontology, TableWriter, default_ud_rows};

use super::entry::Entries;
use super::tags::Tag;

const PART_OF_SPEECH: &str = "PartOfSpeechProperty";

pub(super) struct Concepts<'a> {
    gold: Ontology,
    names: BTreeMap<&'a Tag, String>,
    /// Each new concept with its parent.
    added: BTreeMap<String, String>,
}

impl<'a> Concepts<'a> {
    pub fn new(entries: &'a Entries) -> Self {
        let mut concepts =
            Self { gold: Ontology::gold(), names: BTreeMap::new(), added: BTreeMap::new() };
        for tag in entries.tag_sets.iter().flatten().collect::<BTreeSet<_>>() {
            let name = concepts.in_gold(tag).unwrap_or_else(|| concepts.add(tag));
            concepts.names.insert(tag, name);
        }
        concepts
    }

    /// The concepts that the default mapping gives `key`, with their values. GOLD files some
    /// features as parts of speech, and these would change a word's `upos`.
    fn rows_for(&self, key: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
        let fits = move |concept| {
            self.gold.lineage(concept).skip(1).any(|it| it == PART_OF_SPEECH) == (key == "upos")
        };
        let rows =
            default_ud_rows().filter(move |&[concept, other, _]| other == key && fits(concept));
        rows.map(|[concept, _, value]| (concept, value))
    }

    fn in_gold(&self, tag: &Tag) -> Option<String> {
        let is_free = |concept: &str| !self.names.values().any(|name| name == concept);
        let mut rows =
            self.rows_for(&tag.key).filter(|&(it, value)| value == tag.value && is_free(it));
        let is_concept = tag.key.is_empty() && self.gold.knows(&tag.value) && is_free(&tag.value);
        rows.next().map(|(concept, _)| concept.to_owned()).or(is_concept.then(|| tag.value.clone()))
    }

    fn add(&mut self, tag: &Tag) -> String {
        let sibling = self.rows_for(&tag.key).next();
        let parent = match sibling.and_then(|(concept, _)| self.gold.lineage(concept).nth(1)) {
            _ if tag.is_part_of_speech() => PART_OF_SPEECH,
            parent => parent.unwrap_or("MorphosyntacticProperty"),
        };
        let words = [if tag.is_part_of_speech() { "" } else { &tag.key }, &tag.value];
        let words = words.iter().flat_map(|word| word.split(|it: char| !it.is_alphanumeric()));
        let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        while name.is_empty() || self.gold.knows(&name) || self.added.contains_key(&name) {
            name += if name.is_empty() { "Tag" } else { "_" };
        }
        self.added.insert(name.clone(), parent.to_owned());
        name
    }

    /// A `features` cell.
    pub fn names<'t>(&self, tags: impl IntoIterator<Item = &'t Tag>) -> String {
        tags.into_iter().map(|tag| self.names[tag].as_str()).collect::<Vec<_>>().join(" ")
    }

    /// `grammar.toml`, and a mapping that gives the list's UD tags back.
    pub fn files(&self, entries: &Entries) -> Vec<(String, String)> {
        let mut settings = "format = 1\n\n[concepts]\n".to_owned();
        for (name, parent) in &self.added {
            let _ = writeln!(settings, "\"{name}\" = \"{parent}\"");
        }
        settings += "\n[aliases]\n";
        for (spelling, meaning) in &entries.spellings {
            let is_taken = self.gold.knows(spelling) || self.added.contains_key(spelling);
            if !is_taken && spelling.chars().all(|it| it.is_alphanumeric() || it == '.') {
                let _ = writeln!(settings, "\"{spelling}\" = \"{}\"", self.names(meaning));
            }
        }
        let mut rows: Vec<_> = self.names.iter().filter(|(tag, _)| !tag.key.is_empty()).collect();
        // The first row that matches wins, so a concept must come before its ancestors.
        rows.sort_by_key(|(tag, name)| {
            (&tag.key, std::cmp::Reverse(self.gold.lineage(name).count()))
        });
        let mut files = vec![("grammar.toml".to_owned(), settings)];
        if !rows.is_empty() {
            let mut table = TableWriter::new(&["features", "key", "value"]);
            rows.iter().for_each(|(tag, name)| table.push(&[name, &tag.key, &tag.value]));
            files.push(("tagsets/ud.tsv".into(), table.finish()));
        }
        files
    }
}
