//! Reads frequency lists and CoNLL-U files.

use std::collections::BTreeMap;
use std::path::Path;

use oblik_codegen::Compiler;
use oblik_codegen::internal::{Layout, Result, Row};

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
    let mut layout = Layout::new(&COLUMNS, 2);
    layout.header_is_optional = true;
    layout.synonyms.extend(SYNONYMS.map(|(name, column)| (name.to_owned(), column)));
    for table in compiler.read_tables(path, &layout)? {
        for row in table.rows() {
            let (form, analysis, count) = read_row(row)?;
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

/// Lists with no header have their count in the second or the last column, or, as `uniq -c`
/// writes them, before the form.
fn read_row(row: Row<'_>) -> Result<(&str, &str, f64)> {
    let whole = |text: &str| text.parse::<u64>().ok().map(|count| count as f64);
    let (form, analysis) = (row.get(FORM), row.get(ANALYSIS));
    match row.number(COUNT, "count") {
        Ok(Some(count)) => Ok((form, analysis, count)),
        Ok(None) => {
            let before =
                || form.split_once(' ').and_then(|(count, form)| Some((form, "", whole(count)?)));
            let after = || {
                form.rsplit_once(' ')
                    .and_then(|(form, count)| Some((form.trim_end(), "", whole(count)?)))
            };
            Ok(before().or_else(after).unwrap_or((form, analysis, 1.0)))
        }
        Err(error) => match (row.number(ANALYSIS, "count"), whole(form)) {
            (Ok(Some(count)), _) => Ok((form, row.get(COUNT), count)),
            (_, Some(count)) => Ok((row.get(COUNT), analysis, count)),
            _ => Err(error),
        },
    }
}

fn add_word(Word { form, lemma, upos, features, .. }: Word, tally: &mut Tally) {
    let pairs = features.split('|').filter_map(|feature| feature.split_once('='));
    let pairs = pairs.chain([("upos", upos)]);
    let features = pairs.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();
    *tally.entry((form, Reading::Universal { lemma, features })).or_default() += 1.0;
}
