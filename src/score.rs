//! Compares analyses with a treebank's.

use oblik_corpus::internal::{
    Column, Commonest, Splitter, percent, write_json_list, write_json_string,
};
use oblik_corpus::{TagMapper, Token};
use oblik_runtime::{Analysis, Analyzer};
use unicode_normalization::UnicodeNormalization;

/// What the treebank says of a word.
pub struct Expected {
    form: String,
    lemma: String,
    upos: String,
    feats: String,
}

impl Expected {
    pub fn new(cell: impl Fn(Column) -> String) -> Self {
        let [form, lemma, upos, feats] = [Column::Form, Column::Lemma, Column::Upos, Column::Feats]
            .map(|column| cell(column).nfc().collect());
        Self { form, lemma, upos, feats }
    }

    /// Malformed bytes count as letters, so that a wrong encoding cannot raise the score.
    pub fn is_alphabetic(&self) -> bool {
        self.form.chars().all(|c| c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER)
    }
}

/// The name of each share in JSON, its name for people, and its meaning.
const SHARES: [(&str, &str, &str); 5] = [
    ("known", "coverage", "have an analysis that is no guess"),
    ("lemma", "lemma recall", "have the right lemma among their analyses"),
    ("full", "full recall", "have an analysis with the right lemma, UPOS and features"),
    ("first", "first choice", "have the right lemma in their first analysis"),
    ("first_full", "first in full", "have all of them right in their first analysis"),
];

/// The name of each list of misses in JSON, and its heading.
const MISSES: [(&str, &str); 4] = [
    ("unknown", "unknown or guessed"),
    ("lemma", "the right lemma is missing"),
    ("tags", "the right lemma has the wrong tags"),
    ("order", "the right lemma is not first"),
];

pub struct Score<'a> {
    mapper: TagMapper<'a>,
    splitter: Splitter,
    /// The names of the features that count.
    features: Vec<String>,
    tokens: u64,
    analyses: u64,
    shares: [u64; SHARES.len()],
    misses: [Commonest; MISSES.len()],
}

impl<'a> Score<'a> {
    pub fn new(analyzer: &'a Analyzer, features: Vec<String>) -> Self {
        let (shares, misses) = Default::default();
        Self {
            mapper: TagMapper::new(analyzer),
            splitter: Splitter::new(analyzer),
            features,
            tokens: 0,
            analyses: 0,
            shares,
            misses,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.tokens == 0
    }

    pub fn add(&mut self, expected: &Expected, token: &Token<'_>) {
        let counts = |pair: &&str| {
            pair.split_once('=')
                .is_some_and(|(name, _)| self.features.iter().any(|own| own == name))
        };
        let wanted: Vec<&str> = expected.feats.split('|').filter(counts).collect();
        let expected_lemma = expected.lemma.to_lowercase();
        let mut judge = |analysis: Analysis<'_>| {
            let has_lemma = lemma_of(analysis, &mut self.splitter).to_lowercase() == expected_lemma;
            let tags = self.mapper.tags(analysis.features());
            let has_feature = |pair: &&str| tags.feats.split('|').any(|own| own == *pair);
            (has_lemma, has_lemma && tags.upos == expected.upos && wanted.iter().all(has_feature))
        };
        let verdicts: Vec<(bool, bool)> = token.analyses().iter().map(&mut judge).collect();
        let (first, first_full) = verdicts.first().copied().unwrap_or_default();
        let lemma = verdicts.iter().any(|&(has_lemma, _)| has_lemma);
        let full = verdicts.iter().any(|&(_, is_full)| is_full);

        self.tokens += 1;
        self.analyses += verdicts.len() as u64;
        let results = [token.is_known(), lemma, full, first, first_full];
        self.shares.iter_mut().zip(results).for_each(|(share, result)| *share += u64::from(result));

        let word = || format!("{} → {} {}", expected.form, expected.lemma, expected.upos);
        let mut chosen = || {
            token.analyses().first().map(|it| lemma_of(it, &mut self.splitter)).unwrap_or_default()
        };
        let misses = [
            (!token.is_known()).then(word),
            (!lemma).then(word),
            (lemma && !full).then(|| format!("{} {}", word(), wanted.join("|"))),
            (lemma && !first).then(|| format!("{}, not {}", word(), chosen())),
        ];
        for (list, miss) in self.misses.iter_mut().zip(misses) {
            list.add(miss.unwrap_or_default().trim_end().as_bytes(), 1);
        }
    }

    fn ambiguity(&self) -> f64 {
        self.analyses as f64 / self.tokens.max(1) as f64
    }

    pub fn to_table(&self, miss_count: usize) -> String {
        let mut table = format!("{:<14}{:>8}\n", "tokens", self.tokens);
        for ((_, name, meaning), &count) in SHARES.iter().zip(&self.shares) {
            table += &format!("{name:<14}{:>7.2}%  {meaning}\n", percent(count, self.tokens));
        }
        table += &format!("{:<14}{:>8.2}  analyses a token\n", "ambiguity", self.ambiguity());
        for ((_, heading), list) in MISSES.iter().zip(&self.misses) {
            for (index, (miss, count)) in list.top(miss_count).iter().enumerate() {
                if index == 0 {
                    table += &format!("\nCommonest misses: {heading}\n");
                }
                table += &format!("{count:>7}  {miss}\n");
            }
        }
        table
    }

    pub fn to_json(&self, miss_count: usize) -> Vec<u8> {
        let mut out = format!("{{\"tokens\":{}", self.tokens).into_bytes();
        for ((key, ..), &count) in SHARES.iter().zip(&self.shares) {
            out.extend(format!(",\"{key}\":{:.2}", percent(count, self.tokens)).bytes());
        }
        out.extend(format!(",\"analyses\":{:.2},\"misses\":", self.ambiguity()).bytes());
        for (index, ((key, _), list)) in MISSES.iter().zip(&self.misses).enumerate() {
            out.extend(format!("{}\"{key}\":", if index == 0 { '{' } else { ',' }).bytes());
            write_json_list(list.top(miss_count).iter(), &mut out, |(miss, count), out| {
                out.extend(format!("{{\"count\":{count},\"miss\":").bytes());
                write_json_string(miss.as_bytes(), out);
                out.push(b'}');
            });
        }
        out.extend(b"}}\n");
        out
    }
}

fn lemma_of(analysis: Analysis<'_>, splitter: &mut Splitter) -> String {
    let mut lemma = Vec::new();
    splitter.write_lemma(analysis, &mut lemma);
    String::from_utf8_lossy(&lemma).nfc().collect()
}
