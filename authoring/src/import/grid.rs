//! Tables of paradigms: forms under and beside headings, which are lemmas or features.

use oblik_codegen::internal::{Layout, Row, Table};
use oblik_codegen::{Compiler, Diagnostic};
use oblik_runtime::internal::{concepts_of, parts_of_gloss};

use super::tags;

/// How many rows of titles may stand above the headings.
const MOST_TITLE_ROWS: usize = 10;
/// Columns that say something about all the forms of their row.
const TAG_HEADERS: [&str; 7] =
    ["pos", "upos", "part of speech", "tag", "tags", "features", "gender"];
const LEMMA_HEADERS: [&str; 4] = ["lemma", "lexeme", "word", "headword"];
const CATEGORIES: [&str; 7] = ["Case", "Number", "Gender", "Tense", "Aspect", "Mood", "Voice"];
/// What stands for a form that a word lacks.
const GAPS: [&str; 5] = ["", "-", "–", "—", "n/a"];

pub(super) struct Inflected<'a> {
    pub form: &'a str,
    pub lemma: &'a str,
    pub tags: &'a str,
    pub line: usize,
}

fn is_known(tag: &str) -> bool {
    tags::meaning(tag).iter().all(|tag| !tag.key.is_empty())
}

/// A heading such as `Nom Sg`, `1SG.PRS` or `genitive plural` as a list's tags, if it is features.
fn features(heading: &str) -> Option<String> {
    let known = |name: &str| {
        let (first, rest) = name.split_at(name.ceil_char_boundary(1));
        let word = first.to_uppercase() + &rest.to_lowercase();
        let glossed = concepts_of(&name.to_uppercase()).iter().map(|it| it.to_string());
        let spelt_out = CATEGORIES.iter().map(|category| format!("{word}{category}"));
        [name.to_owned()].into_iter().chain(glossed).chain(spelt_out).find(|it| is_known(it))
    };
    let mut found = Vec::new();
    for tag in tags::split(heading) {
        match known(tag) {
            Some(whole) => found.push(whole),
            None => {
                for part in parts_of_gloss(&tag.to_uppercase()).filter(|part| !part.is_empty()) {
                    found.push(known(part)?);
                }
            }
        }
    }
    (!found.is_empty()).then(|| found.join(" "))
}

/// Whether a table that was read as a list of forms, lemmas and tags may be one of paradigms.
pub(super) fn is_suspected(list: &Table) -> bool {
    let has_heading = |row: Row| (0..2).any(|column| features(row.get(column)).is_some());
    let starts_with_lemma = |row: Row| LEMMA_HEADERS.contains(&&*row.get(0).to_lowercase());
    let mut first_rows = list.rows().take(MOST_TITLE_ROWS);
    !list.has_header() && first_rows.any(|row| has_heading(row) || starts_with_lemma(row))
}

/// Calls `take` with each form, if the table is one of paradigms. Says whether it is.
pub(super) fn read(
    compiler: &mut Compiler,
    table: &Table,
    mut take: impl FnMut(Inflected),
) -> bool {
    let columns = 0..Layout::grid().columns.len();
    let is_wide = |row: Row| columns.clone().skip(1).any(|column| !row.get(column).is_empty());
    let Some(top) = table.rows().take(MOST_TITLE_ROWS).position(is_wide) else { return false };
    let (head, body) = (table.row(top), || table.rows().zip(table.line_numbers()).skip(top + 1));
    let lemmas = columns.clone().find(|&it| LEMMA_HEADERS.contains(&&*head.get(it).to_lowercase()));
    let side = lemmas.unwrap_or(0);
    let headings: Vec<_> = (columns.clone())
        .filter(|&column| column != side && !head.get(column).is_empty())
        .map(|column| (column, features(head.get(column))))
        .collect();
    let is_tags = |column| TAG_HEADERS.contains(&&*head.get(column).to_lowercase());
    let count = headings.iter().filter(|(_, features)| features.is_some()).count();
    // In a list of forms, lemmas and tags, the first row has features too, but so have the others.
    let heads_forms = |&(column, ref own): &(usize, Option<String>)| {
        own.is_some() && !is_mostly(body().map(|(row, _)| features(row.get(column)).is_some()))
    };
    let across =
        headings.iter().any(heads_forms) && (lemmas.is_some() || 2 * count > headings.len());
    let down = is_mostly(body().map(|(row, _)| features(row.get(side)).is_some()));
    if !across && !down {
        return false;
    }
    for (column, _) in headings.iter().filter(|(at, own)| across && own.is_none() && !is_tags(*at))
    {
        compiler.report(
            Diagnostic::warning(format!("the column `{}` is ignored", head.get(*column)))
                .at(head.place(*column))
                .with_help("head a column of forms with features that Oblik knows, as in `Gen Sg`"),
        );
    }
    // With features both ways there is one lemma: the corner's, or else the first form.
    let corner = Some(head.get(side))
        .filter(|it| !it.is_empty() && !["case", "person"].contains(&&*it.to_lowercase()));
    let only_lemma =
        corner.or_else(|| body().next().map(|(row, _)| row.get(1))).unwrap_or_default();
    for (row, line) in body() {
        let own = features(row.get(side)).unwrap_or_else(|| row.get(side).to_owned());
        let shared = headings.iter().filter(|(at, _)| is_tags(*at)).map(|(at, _)| row.get(*at));
        let shared = shared.collect::<Vec<_>>().join(" ");
        for (column, above) in &headings {
            let (lemma, tags) = match (above.as_ref().filter(|_| across), down) {
                (Some(above), true) => (only_lemma, format!("{own} {above}")),
                (Some(above), false) => (row.get(side), format!("{shared} {above}")),
                (None, true) if !across => (head.get(*column), own.clone()),
                (None, _) => continue,
            };
            if lemma.is_empty() {
                compiler.report(row.error(side, "this row has no lemma"));
                break;
            }
            let cell = Some(row.get(*column)).filter(|cell| !GAPS.contains(cell));
            let forms = cell.into_iter().flat_map(|cell| cell.split([',', '/', ';', '\n']));
            for form in forms.map(str::trim).filter(|form| !form.is_empty()) {
                take(Inflected { form, lemma, tags: &tags, line });
            }
        }
    }
    true
}

/// Of the first few.
fn is_mostly(verdicts: impl Iterator<Item = bool>) -> bool {
    verdicts.take(30).map(|verdict| if verdict { 1 } else { -1 }).sum::<i32>() > 0
}

#[cfg(test)]
mod tests {
    use super::super::format::ImportFormat;
    use super::super::lists::Lists;
    use super::*;

    fn read(text: &str) -> Vec<String> {
        let file = tempfile::NamedTempFile::with_suffix(".csv").unwrap();
        std::fs::write(&file, text).unwrap();
        let mut lists = Lists::new();
        lists.read(&mut Compiler::default(), file.path(), ImportFormat::Guess).unwrap();
        let (all, mut found) = (lists.finish(), Vec::new());
        for entry in &all.entries {
            for (form, tags) in &entry.forms {
                let values: Vec<_> =
                    all.tag_sets[*tags as usize].iter().map(|it| &*it.value).collect();
                found.push(format!("{form} {} {}", entry.lemma, values.join(" ")));
            }
        }
        found.sort();
        found
    }

    #[test]
    fn a_table_of_paradigms_is_the_list_of_its_forms() {
        let list = read("žena,žena,Nom Sg\nžene,žena,Gen Sg\nžena,žena,Gen Pl\nženā,žena,Gen Pl");
        assert_eq!(list[0], "žena žena Gen Plur");
        for table in [
            "lemma,Nom Sg,Gen Sg,Nom Pl,Gen Pl\nžena,žena,žene,—,žena/ženā",
            "Nouns,,\nLemma,gloss,NOM.SG,genitive singular,gen. pl.\nžena,woman,žena,žene,\"žena, ženā\"",
            "Gen Pl,Nom Sg,lemma,Gen Sg\nžena/ženā,žena,žena,žene",
            ",žena\nNom Sg,žena\nGen Sg,žene\nGen Pl,žena/ženā",
            ",SG,PL\nNOM,žena,\nGEN,žene,žena/ženā",
        ] {
            assert_eq!(read(table), list, "{table}");
        }
    }
}
