//! Warns of tables that compile, but hardly as their author meant. Each kind of slip is reported
//! once for a table, as it is usually made in every row.

use foldhash::{HashMap, HashSet};

use super::columns::{
    FEATURES, FORM, GROUP, LEMMA, form_and_lemma, group_name, group_names, groups_of,
};
use super::misnamed::{INFLECTION, misnamed_columns};
use super::rules::Rules;
use crate::gold::{Ontology, Settings};
use crate::session::{Compiler, Diagnostic};
use crate::table::{Row, Table, is_blank};

const GRAMMATICAL: [&str; 2] = ["MorphosyntacticProperty", "MorphosemanticProperty"];
const LEXICAL: [&str; 2] = ["Root", "Stem"];
/// What linguists write at the edge of an affix or a clitic.
const HYPHENS: [char; 6] = ['-', '‐', '‑', '–', '−', '='];
/// Zero morphs that no language spells anything with.
const PLAIN_ZEROS: [&str; 10] =
    ["⌀", "null", "NULL", "zero", "ZERO", "<0>", "< >", "{}", "()", "\"\""];
/// Those that are also letters and signs.
const DOUBTFUL_ZEROS: [&str; 9] = ["Ø", "ø", "0", "ε", "-", "–", "—", "_", "--"];

pub(super) fn warn_of_slips(
    compiler: &mut Compiler,
    settings: &Settings,
    rules: &Rules,
    tables: &[(Table, String)],
    ontology: &Ontology,
) {
    let shared = settings.groups.iter().map(|it| (group_name(&it.key), &*it.value)).collect();
    let all = tables.iter().map(|(table, default_group)| Checks {
        table,
        default_group,
        shared: &shared,
        ontology,
    });
    let all: Vec<Checks> = all.collect();
    let spells_hyphens = all.iter().any(|checks| checks.spells_hyphens(tables));
    for checks in &all {
        let warnings = [
            checks.hyphens().filter(|_| !spells_hyphens),
            checks.zeros(FORM),
            checks.zeros(LEMMA),
            checks.affixes_in_lemma(),
            checks.odd_spaces(),
            checks.remarks(),
            checks.total(),
            checks.neuter_for_noun(),
        ];
        warnings
            .into_iter()
            .flatten()
            .chain(misnamed_columns(checks.table, checks.default_group, rules, ontology))
            .for_each(|it| compiler.report(it));
    }
}

struct Checks<'a> {
    table: &'a Table,
    default_group: &'a str,
    /// The features that `[groups]` gives.
    shared: &'a HashMap<String, &'a str>,
    ontology: &'a Ontology,
}

/// One warning at the first of `rows`.
fn warning(rows: &[Row], column: usize, cause: &str, fix: &str) -> Option<Diagnostic> {
    let (first, others) = rows.split_first()?;
    let more = match others.len() {
        0 => String::new(),
        1 => " (and so in one more row)".to_owned(),
        count => format!(" (and so in {count} more rows)"),
    };
    let warning = Diagnostic::warning(format!("`{}` {cause}{more}", first.get(column)));
    Some(warning.at(first.place(column)).with_help(fix))
}

impl<'a> Checks<'a> {
    fn rows(&self, is_suspect: impl FnMut(&Row<'a>) -> bool) -> Vec<Row<'a>> {
        self.table.rows().filter(is_suspect).collect()
    }

    fn is_any(&self, row: &Row, concepts: &[&str]) -> bool {
        let groups = group_names(groups_of(*row, self.default_group));
        let lists = groups.filter_map(|name| self.shared.get(&group_name(name)).copied());
        lists.chain([row.get(FEATURES)]).any(|list| self.ontology.has_any(list, concepts))
    }

    /// The rows with a mark at the edge of their form, and the form without it.
    fn marked(&self) -> impl Iterator<Item = (Row<'a>, &'a str)> {
        self.table.rows().filter_map(|row| {
            let form = row.get(FORM);
            let infix = form.strip_prefix('<').and_then(|form| form.strip_suffix('>'));
            let bare = infix
                .filter(|_| self.is_any(&row, &["Infix"]))
                .unwrap_or(form.trim_matches(HYPHENS));
            let is_marked = bare.len() < form.len()
                && (bare.contains(char::is_alphabetic) || matches!(bare, "∅" | "<>" | "0"));
            // A whole word may begin with a sign, and shows that in its lemma.
            let is_word = || row.get(LEMMA) == form && self.is_any(&row, &LEXICAL);
            (is_marked && !is_word()).then_some((row, bare))
        })
    }

    /// A grammar with both `a` and `-a`, as in *grada* and *NATO-a*, means its hyphens.
    fn spells_hyphens(&self, tables: &[(Table, String)]) -> bool {
        let mut alone: HashSet<_> =
            self.marked().map(|(row, bare)| (bare, row.get(FEATURES))).collect();
        let count = alone.len();
        for row in tables.iter().filter(|_| count > 0).flat_map(|(table, _)| table.rows()) {
            alone.remove(&(row.get(FORM), row.get(FEATURES)));
        }
        2 * alone.len() < count
    }

    fn hyphens(&self) -> Option<Diagnostic> {
        let rows: Vec<Row> = self.marked().map(|(row, _)| row).collect();
        let fix = "leave the hyphen or other mark out; if words are spelt with it, put it in the \
                   rule, as in `roots . '-' . endings`";
        warning(&rows, FORM, "is read with its mark as a letter", fix)
    }

    fn zeros(&self, column: usize) -> Option<Diagnostic> {
        let is_letter = |sign: &str| {
            let is_kin = |it: char| {
                if sign == "ε" { ('α'..='ω').contains(&it) } else { "øæå".contains(it) }
            };
            let mut others =
                self.table.rows().map(|row| row.get(FORM)).filter(|form| *form != sign);
            matches!(sign, "ε" | "ø") && others.any(|form| form.contains(is_kin))
        };
        let mut letters = HashMap::default();
        let rows = self.rows(|row| {
            let cell = row.get(column);
            let is_zero = PLAIN_ZEROS.contains(&cell)
                && self.is_any(row, &["Affix", GRAMMATICAL[0], GRAMMATICAL[1]])
                || DOUBTFUL_ZEROS.contains(&cell)
                    && (self.is_any(row, &GRAMMATICAL)
                        || column == LEMMA && cell != row.get(FORM)
                        || cell.starts_with(char::is_alphabetic) && self.is_any(row, &["Affix"]))
                    && !*letters.entry(cell).or_insert_with(|| is_letter(cell))
                || matches!(cell, "Ø" | "⌀") && row.get(FEATURES).is_empty();
            is_zero && !self.is_any(row, &["Root", "Stem", "Numeral"])
        });
        let fix = match column {
            FORM => "a zero morph is `<>`, or `∅` (U+2205)",
            _ => "a morpheme that adds nothing to the lemma has `<>` here",
        };
        warning(&rows, column, "is read as text, and not as zero", fix)
    }

    fn affixes_in_lemma(&self) -> Option<Diagnostic> {
        if self.table.rows().any(|row| !row.get(LEMMA).is_empty()) {
            return None;
        }
        let mut verdicts = HashMap::default();
        let rows = self.rows(|row| {
            let is_inflection = || {
                self.is_any(row, &["Affix"])
                    && self.is_any(row, &INFLECTION)
                    && !self.is_any(row, &["Root", "Stem", "DerivationalMorpheme"])
            };
            !form_and_lemma(*row).0.is_empty()
                && *verdicts
                    .entry((row.get(GROUP), row.get(FEATURES)))
                    .or_insert_with(is_inflection)
        });
        let fix = "say in a `lemma` column what each affix adds to the lemma; `<>` is nothing";
        warning(&rows, FORM, "inflects, but goes into the word's lemma", fix)
    }

    fn odd_spaces(&self) -> Option<Diagnostic> {
        // Mongolian spells with U+202F.
        let is_odd =
            |it: char| (is_blank(it) || it == '\u{ad}') && !it.is_ascii() && it != '\u{202f}';
        let rows = self.rows(|row| !row.get(FORM).is_ascii() && row.get(FORM).contains(is_odd));
        let code = u32::from(rows.first()?.get(FORM).chars().find(|&it| is_odd(it))?);
        let cause = format!("holds the special space or invisible character U+{code:04X}");
        warning(&rows, FORM, &cause, "words match only if they have it too; retype the cell")
    }

    fn remarks(&self) -> Option<Diagnostic> {
        let rows = self.rows(|row| {
            let form = row.get(FORM);
            let text = form.strip_prefix('#').or_else(|| form.strip_prefix("//"));
            let spaced = || ["% ", "! ", "; ", "-- "].iter().find_map(|it| form.strip_prefix(it));
            text.or_else(spaced).is_some_and(|text| text.starts_with(char::is_alphabetic))
        });
        let fix = "a comment row starts with `#` and a space";
        warning(&rows, FORM, "is read as a morpheme", fix)
            .filter(|_| 2 * rows.len() <= self.table.rows().len())
    }

    fn total(&self) -> Option<Diagnostic> {
        let is_total = |row: &Row| {
            ["Total", "TOTAL", "Sum", "SUM"].contains(&row.get(FORM).trim_end_matches(':'))
                && [GROUP, FEATURES, LEMMA].iter().all(|&column| row.get(column).is_empty())
        };
        let last = self.table.rows().len().checked_sub(1).map(|index| self.table.row(index));
        let fix = "remove a row of totals; if it is a word, move it up";
        warning(last.filter(is_total).as_slice(), FORM, "is read as a morpheme", fix)
    }

    fn neuter_for_noun(&self) -> Option<Diagnostic> {
        let rows = self.rows(|row| {
            row.get(FEATURES).split([' ', ',']).any(|name| name == "N")
                && !self.ontology.is_own("N")
                && self.is_any(row, &LEXICAL)
                && !self.is_any(row, &["PartOfSpeechProperty"])
        });
        let fix = "write `Noun`; or `NeuterGender` if that is meant";
        warning(&rows, FEATURES, "has no part of speech, as the gloss N is neuter", fix)
    }
}
