//! The columns of a morpheme table, and what their cells mean.

use unicode_normalization::UnicodeNormalization;

use super::rules::is_name_character;
use crate::fst::Weight;
use crate::gold::Settings;
use crate::session::{Compiler, Diagnostic, Result};
use crate::table::{Layout, Row, is_blank};

pub(super) const COLUMNS: [&str; 7] =
    ["form", "group", "features", "lemma", "root_lemma", "weight", "gloss"];
pub(super) const FORM: usize = 0;
pub(super) const GROUP: usize = 1;
pub(super) const FEATURES: usize = 2;
pub(super) const LEMMA: usize = 3;
pub(super) const ROOT_LEMMA: usize = 4;
pub(super) const WEIGHT: usize = 5;
pub(super) const GLOSS: usize = 6;

const ADVICE: &str = "\nfor another name, write `form = \"its name\"` under [columns] in grammar.toml\
    \na table of whole paradigms or of word forms is for `oblik import`\
    \nif the file holds no morphemes, move it out of the grammar's folder";

/// The columns of morpheme tables, under the names that `settings` adds.
pub(super) fn layout(compiler: &mut Compiler, settings: &Settings) -> Layout<'static> {
    let plain = Layout::new(&COLUMNS, 1);
    let mut layout =
        Layout { encoding: settings.source_encoding, free: 1, advice: ADVICE, ..plain.clone() };
    for setting in &settings.columns {
        match (plain.column_of(&setting.key), plain.column_of(&setting.value)) {
            (Some(column), _) => layout.synonyms.push((setting.value.clone(), column)),
            (None, Some(column)) => layout.synonyms.push((setting.key.clone(), column)),
            (None, None) => compiler.report(
                Diagnostic::error(format!("`{}` is no column of a morpheme table", setting.key))
                    .at(setting.key_place.clone())
                    .with_help(format!("the columns are {}", COLUMNS.join(", "))),
            ),
        }
    }
    layout
}

/// A row's form and its part of the lemma.
pub(super) fn form_and_lemma(row: Row<'_>) -> (&str, &str) {
    let text = |cell| if matches!(cell, "<>" | "∅") { "" } else { cell };
    let form = text(row.get(FORM));
    (form, if row.get(LEMMA).is_empty() { form } else { text(row.get(LEMMA)) })
}

/// The names in a `group` cell.
pub(super) fn group_names(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|it: char| is_blank(it) || it == ',').filter(|name| !name.is_empty())
}

/// A row's `group` cell, or `default` if that is empty.
pub(super) fn groups_of<'a>(row: Row<'a>, default: &'a str) -> &'a str {
    Some(row.get(GROUP)).filter(|cell| !cell.is_empty()).unwrap_or(default)
}

/// A file's or a sheet's name as rules spell it: `noun-roots` is `noun_roots`.
pub(super) fn group_name(name: &str) -> String {
    let spelt = |character| if is_name_character(character) { character } else { '_' };
    name.trim().nfc().map(spelt).collect()
}

/// The row's weight, if the row is sound.
pub(super) fn checked_weight(row: Row) -> Result<Weight> {
    if row.get(FORM).is_empty() {
        return Err(row
            .error(FORM, "this row has no form")
            .with_help("a zero morph is `<>` or `∅`"));
    }
    for column in [FORM, LEMMA, ROOT_LEMMA] {
        if let Some(control) = row.get(column).chars().find(|it| it.is_control()) {
            return Err(row
                .error(column, format!("this cell holds the control character {control:?}"))
                .with_help("remove it; a row has one form, on one line"));
        }
    }
    row.weight(WEIGHT)
}
