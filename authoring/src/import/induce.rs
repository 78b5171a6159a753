//! Makes a new grammar from full-form lists. It has exactly the listed analyses.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use oblik_codegen::Diagnostic;
use oblik_codegen::internal::{Result, TableWriter};

use super::concepts::Concepts;
use super::entry::{Entries, Entry, Outcome};
use super::text::{common_prefix, fits_a_cell, morph_cell};

/// What a stem takes: each ending with what it adds to the lemma, and its features.
type Endings<'a> = BTreeSet<(&'a str, &'a str, String)>;

/// Names and contents.
type Files = Vec<(String, String)>;

/// The grammar's files, and what became of each entry.
pub(super) fn induce(entries: &Entries) -> Result<(Files, Vec<Outcome>)> {
    let concepts = Concepts::new(entries);
    let mut classes = BTreeMap::<(String, Endings), Vec<&str>>::new();
    let mut words = BTreeSet::new();
    let mut outcomes = Vec::new();
    for entry in &entries.entries {
        if !fits_a_cell(&entry.lemma) || !entry.forms.iter().all(|(form, _)| fits_a_cell(form)) {
            outcomes.push(Outcome::Unplaced("a table cannot hold one of its forms".into()));
            continue;
        }
        let stem = stem(entry);
        let tags = |set: u32| entries.tag_sets[set as usize].iter();
        let root = concepts.names(tags(entry.forms[0].1).filter(|tag| tag.is_part_of_speech()));
        let mut endings = Endings::new();
        for (form, set) in &entry.forms {
            let lemma = &entry.lemma[stem.len()..];
            match form.strip_prefix(stem).filter(|_| !stem.is_empty()) {
                Some(ending) if fits_a_cell(ending) && fits_a_cell(lemma) => {
                    let own = tags(*set).filter(|tag| !tag.is_part_of_speech());
                    endings.insert((ending, lemma, concepts.names(own)));
                }
                _ => drop(words.insert((&*entry.lemma, &**form, concepts.names(tags(*set))))),
            }
        }
        if !endings.is_empty() {
            classes.entry((root, endings)).or_default().push(stem);
        }
        outcomes.push(Outcome::Placed);
    }
    if !outcomes.contains(&Outcome::Placed) {
        return Err(Diagnostic::error("no entry has forms that a table can hold")
            .with_help("check the columns; `<>`, `∅` and control characters are no forms"));
    }

    let mut classes = Vec::from_iter(classes);
    classes.sort_by_key(|(_, stems)| std::cmp::Reverse(stems.len()));
    let mut stem_table = TableWriter::new(&["form", "group", "features"]);
    let mut ending_table = TableWriter::new(&["form", "group", "features", "lemma"]);
    let mut choices = Vec::new();
    for (((root, endings), mut stems), number) in classes.into_iter().zip(1..) {
        let (stem_group, ending_group) = (format!("stems{number}"), format!("endings{number}"));
        stems.sort_unstable();
        stems.dedup();
        for stem in stems {
            stem_table.push(&[stem, &stem_group, &format!("Root {root}")]);
        }
        for (ending, lemma, features) in endings {
            let features = format!("Suffix {features}");
            ending_table.push(&[morph_cell(ending), &ending_group, &features, morph_cell(lemma)]);
        }
        choices.push(format!("{stem_group} . {ending_group}"));
    }
    let mut files = concepts.files(entries);
    if !choices.is_empty() {
        files.push(("stems.tsv".into(), stem_table.finish()));
        files.push(("endings.tsv".into(), ending_table.finish()));
    }
    if !words.is_empty() {
        let mut table = TableWriter::new(&["form", "features", "lemma"]);
        for (lemma, form, features) in words {
            table.push(&[form, &format!("Root {features}"), lemma]);
        }
        files.push(("words.tsv".into(), table.finish()));
        choices.push("words".into());
    }
    let mut rules = "# Each class of stems with its endings, the largest class first.\n".to_owned();
    let _ = writeln!(rules, "main :=\n      {};", choices.join("\n    | "));
    files.push(("main.rules".into(), rules));
    Ok((files, outcomes))
}

/// What the lemma shares with its forms, those aside that share less than half of it. It is empty
/// for a word that does not inflect.
fn stem(entry: &Entry) -> &str {
    let lemma = entry.lemma.as_str();
    let shared = entry.forms.iter().map(|(form, _)| common_prefix(lemma, form));
    let regular = shared.filter(|shared| 2 * shared.chars().count() >= lemma.chars().count());
    let stem = regular.min_by_key(|shared| shared.len()).unwrap_or_default();
    let inflects = entry.forms.iter().any(|(form, _)| **form != *lemma);
    if inflects && fits_a_cell(stem) { stem } else { "" }
}
