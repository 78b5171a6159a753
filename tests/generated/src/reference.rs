//! A naive analyser: tries every row of every group at every place.

use std::collections::BTreeMap;

use crate::model::{Model, Row, Rule};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parse {
    pub text: String,
    pub lemma: String,
    pub root_lemma: Option<String>,
    pub ends: Vec<usize>,
}

/// Every way for `rule` to go on from `rows`, which cover the start of `word`.
fn extend<'a>(model: &'a Model, rule: &Rule, word: &str, rows: Vec<&'a Row>) -> Vec<Vec<&'a Row>> {
    let both = |first: &Rule, second: &Rule| -> Vec<_> {
        let heads = extend(model, first, word, rows.clone());
        heads.into_iter().flat_map(|head| extend(model, second, word, head)).collect()
    };
    match rule {
        Rule::Group(group) => {
            let rest = &word[rows.iter().map(|row| row.form.len()).sum()..];
            let fitting = model.groups[*group].iter().filter(|row| rest.starts_with(&row.form));
            fitting.map(|row| [&rows[..], &[row]].concat()).collect()
        }
        Rule::Sequence(first, second) => both(first, second),
        Rule::Choice(first, second) => {
            [first, second].map(|choice| extend(model, choice, word, rows.clone())).concat()
        }
        Rule::Optional(inner) => [extend(model, inner, word, rows.clone()), vec![rows]].concat(),
        Rule::Star => [both(&Rule::Group(0), &Rule::Star), vec![rows]].concat(),
    }
}

/// Each parse of the whole word, with its lowest weight.
pub fn analyze(model: &Model, word: &str) -> BTreeMap<Parse, u32> {
    let mut parses = BTreeMap::new();
    for rows in extend(model, &model.main, word, Vec::new()) {
        let ends: Vec<usize> = (1..=rows.len())
            .map(|count| rows[..count].iter().map(|row| row.form.len()).sum())
            .collect();
        if ends.last().copied().unwrap_or(0) < word.len() {
            continue;
        }
        let lemma_from =
            |first: usize| rows[first..].iter().map(|row| row.lemma.as_str()).collect();
        let parse = Parse {
            text: rows
                .iter()
                .map(|row| format!("{}[{}]", row.lemma, row.features.join(",")))
                .collect(),
            lemma: lemma_from(0),
            root_lemma: rows.iter().rposition(|row| row.features.contains(&"Root")).map(lemma_from),
            ends,
        };
        let weight: u32 = rows.iter().map(|row| row.weight).sum();
        parses
            .entry(parse)
            .and_modify(|best: &mut u32| *best = weight.min(*best))
            .or_insert(weight);
    }
    parses
}
