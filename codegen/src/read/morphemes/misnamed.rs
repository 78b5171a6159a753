//! Columns that are ignored, though they hold what the table lacks.

use super::columns::{COLUMNS, FEATURES, GROUP, LEMMA, WEIGHT};
use super::rules::Rules;
use crate::gold::Ontology;
use crate::session::Diagnostic;
use crate::table::{Table, header_key};

/// The categories that no lemma depends on.
pub(super) const INFLECTION: [&str; 5] =
    ["CaseProperty", "NumberProperty", "PersonProperty", "TenseProperty", "MoodProperty"];
const OTHER_HEADERS: [(usize, &[&str]); 3] = [
    (FEATURES, &["tags", "tag", "feats", "msd", "pos", "part_of_speech"]),
    (LEMMA, &["base", "base_form", "citation_form", "dictionary_form", "headword", "lexeme"]),
    (WEIGHT, &["cost", "penalty"]),
];

pub(super) fn misnamed_columns(
    table: &Table,
    default_group: &str,
    rules: &Rules,
    ontology: &Ontology,
) -> Vec<Diagnostic> {
    let (mut warnings, mut cells_of_paradigm) = (Vec::new(), Vec::new());
    for (unread, place) in table.unread_columns() {
        let (header, samples) = (&unread.header, &unread.samples);
        let mostly = |is: &dyn Fn(&str) -> bool| {
            2 * samples.iter().filter(|it| is(it)).count() > samples.len()
        };
        let by_name = OTHER_HEADERS.iter().find(|(_, names)| names.contains(&&*header_key(header)));
        let meant =
            if mostly(&|cell| cell.contains(char::is_alphabetic) && ontology.understands(cell)) {
                Some(FEATURES)
            } else if !rules.mentions(default_group) && mostly(&|cell| rules.mentions(cell)) {
                Some(GROUP)
            } else {
                by_name.map(|(column, _)| *column).filter(|_| !samples.is_empty())
            };
        if let Some(name) = meant.filter(|&it| !table.has_column(it)).map(|it| COLUMNS[it]) {
            warnings.push(
                Diagnostic::warning(format!("the column `{header}` is not read as `{name}`"))
                    .at(place)
                    .with_help(format!(
                        "call it `{name}`, or write `{name} = \"{header}\"` under [columns] in \
                             grammar.toml; if it is something else, add a column `{name}`"
                    )),
            );
        } else if ontology.has_any(&header.to_uppercase(), &INFLECTION)
            || ontology.has_any(header, &INFLECTION)
        {
            cells_of_paradigm.push((header, place));
        }
    }
    cells_of_paradigm.retain(|(header, _)| header.contains(char::is_alphabetic));
    warnings.extend(cells_of_paradigm.into_iter().next().map(|(header, place)| {
        Diagnostic::warning(format!("the column `{header}` is ignored"))
            .at(place)
            .with_help("a row holds one morpheme; a table of whole paradigms is for `oblik import`")
    }));
    warnings
}
