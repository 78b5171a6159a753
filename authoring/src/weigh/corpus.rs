//! Reads frequency lists and CoNLL-U files.

use std::collections::BTreeMap;
use std::path::Path;

use oblik_codegen::Compiler;
use oblik_codegen::internal::{Layout, Result, Row, Table, whole_number};

use crate::treebank::{self, Word};

const COLUMNS: [&str; 3] = ["form", "count", "analysis"];
const FORM: usize = 0;
const COUNT: usize = 1;
const ANALYSIS: usize = 2;
const SYNONYMS: [(&str, usize); 5] =
    [("word", FORM), ("token", FORM), ("frequency", COUNT), ("freq", COUNT), ("lemma", ANALYSIS)];
/// Sums of such counts stay finite, and their logarithms small.
const LARGEST_COUNT: f64 = 1e18;

/// What the corpus says a word is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reading {
    Unstated,
    /// A whole analysis, or a lemma.
    Analysis(String),
    /// A lemma, if there is one, and UD's keys and values with `upos` among them.
    Universal {
        lemma: Option<String>,
        features: Vec<(String, String)>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Observation {
    pub form: String,
    pub reading: Reading,
    pub count: f64,
}

type Tally = BTreeMap<(String, Reading), f64>;

pub(super) fn read(
    compiler: &mut Compiler,
    paths: &[impl AsRef<Path>],
) -> Result<Vec<Observation>> {
    let mut tally = Tally::new();
    for path in paths.iter().map(AsRef::as_ref) {
        if treebank::has_extension(path) {
            treebank::read(compiler, path, |word| add_word(word, &mut tally))?;
        } else {
            add_list(compiler, path, &mut tally)?;
        }
    }
    compiler.stop_on_errors()?;
    Ok(tally
        .into_iter()
        .map(|((form, reading), count)| Observation { form, reading, count })
        .collect())
}

fn add_list(compiler: &mut Compiler, path: &Path, tally: &mut Tally) -> Result<()> {
    let mut layout = Layout::of_list(&COLUMNS, 2);
    layout.synonyms.extend(SYNONYMS.map(|(name, column)| (name.to_owned(), column)));
    for table in compiler.read_tables(path, &layout)? {
        let list = List::of(&table);
        for row in table.rows() {
            let (form, analysis, count) = list.read(row)?;
            if !(0.0..=LARGEST_COUNT).contains(&count) {
                return Err(
                    row.error(COUNT, format!("a count lies between 0 and {LARGEST_COUNT:e}"))
                );
            }
            let reading = if analysis.is_empty() {
                Reading::Unstated
            } else {
                Reading::Analysis(analysis.to_owned())
            };
            *tally.entry((form.to_owned(), reading)).or_default() += count;
        }
    }
    Ok(())
}

/// What a list as a whole says about its rows.
struct List {
    /// Whether its counts have a column.
    has_counts: bool,
    has_header: bool,
    /// For each column, the sign before its decimals.
    marks: [Option<char>; 3],
}

impl List {
    fn of(table: &Table) -> Self {
        let has_counts = table.has_header() || table.rows().any(|row| !row.get(COUNT).is_empty());
        let marks = [FORM, COUNT, ANALYSIS].map(|column| table.decimal_mark(column));
        Self { has_counts, has_header: table.has_header(), marks }
    }

    /// With no header, the count is in the second or the last column or, as `uniq -c` writes it,
    /// before the form. A list of bare words counts each once.
    fn read<'a>(&self, row: Row<'a>) -> Result<(&'a str, &'a str, f64)> {
        let count = |column: usize| row.count(column, self.marks[column]);
        let (form, analysis) = (row.get(FORM), row.get(ANALYSIS));
        match count(COUNT) {
            Ok(Some(count)) => Ok((form, analysis, count)),
            Ok(None) => match split_count(form).filter(|_| !self.has_header) {
                Some((form, count)) => Ok((form, "", count)),
                None if self.has_counts => Err(row
                    .error(COUNT, "this row has no count")
                    .with_help("write how often the word occurs, or remove the row")),
                None => Ok((form, analysis, 1.0)),
            },
            Err(error) if self.has_header => Err(error),
            Err(error) => match (count(ANALYSIS), whole_number(form)) {
                (Ok(Some(count)), _) => Ok((form, row.get(COUNT), count)),
                (_, Some(count)) => Ok((row.get(COUNT), analysis, count)),
                _ => Err(error),
            },
        }
    }
}

/// The form and the count of `1 234 word` or `word 1 234`.
fn split_count(line: &str) -> Option<(&str, f64)> {
    let is_numeric = |it: char| it.is_ascii_digit() || it.is_whitespace() || ".,'’".contains(it);
    let cuts = || line.match_indices(char::is_whitespace).map(|(at, _)| line.split_at(at));
    let leading: Vec<_> =
        cuts().take_while(|(count, _)| count.chars().all(is_numeric)).take(8).collect();
    let trailing: Vec<_> =
        cuts().rev().take_while(|(_, count)| count.chars().all(is_numeric)).take(8).collect();
    // The longest number wins.
    let mut ways: Vec<_> = leading.into_iter().rev().map(|(count, form)| (form, count)).collect();
    ways.extend(trailing.into_iter().rev());
    ways.into_iter().find_map(|(form, count)| Some((form.trim(), whole_number(count.trim())?)))
}

fn add_word(Word { form, lemma, upos, features, .. }: Word, tally: &mut Tally) {
    let pairs = features.split('|').filter_map(|feature| feature.split_once('='));
    let pairs = pairs.chain([("upos", upos)]);
    let features = pairs.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();
    *tally.entry((form, Reading::Universal { lemma, features })).or_default() += 1.0;
}
