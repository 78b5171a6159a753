//! Shares each corpus word's count among the entries of its analyses.

use foldhash::HashMap;
use oblik_codegen::Limits;
use oblik_codegen::internal::Result;
use oblik_runtime::{Analysis, Tagset};

use super::corpus::{Observation, Reading};
use super::marked::{Marked, unmark};
use crate::inspect::quick_analyzer;

/// How tags commonly spell the UD values that they do not spell alike.
const TAG_SPELLINGS: [(&str, &str); 7] = [
    ("Sing", "sg"),
    ("Plur", "pl"),
    ("NOUN", "n"),
    ("VERB", "v"),
    ("ADJ", "a"),
    ("Masc", "m"),
    ("Fem", "f"),
];

#[derive(Debug)]
pub(super) struct Counts {
    pub by_entry: Vec<f64>,
    /// How often each form occurs, whatever its analysis.
    pub by_form: HashMap<String, f64>,
    pub counted_tokens: f64,
}

pub(super) fn count(
    marked: &Marked,
    observations: &[Observation],
    limits: Limits,
) -> Result<Counts> {
    let analyzer = quick_analyzer(&marked.simple_words, limits)?;
    let (mut worker, tagset) = (analyzer.worker(), analyzer.tagset("ud"));
    let mut counts = Counts {
        by_entry: vec![0.0; marked.roles.len()],
        by_form: HashMap::default(),
        counted_tokens: 0.0,
    };
    for Observation { form, reading, count } in observations {
        let mut candidates = |form: &str| -> Vec<(usize, Vec<usize>)> {
            let judge = |analysis: Analysis<'_>| {
                let (text, entries) = unmark(&analysis.text().to_string());
                Some((agreement(reading, analysis, &text, tagset)?, entries))
            };
            worker.analyze(form).iter().filter_map(judge).collect()
        };
        let (mut best, mut spelling) = (candidates(form), form.clone());
        if best.is_empty() && form.chars().any(char::is_uppercase) {
            spelling = form.to_lowercase();
            best = candidates(&spelling);
        }
        *counts.by_form.entry(spelling).or_default() += count;
        let Some(top) = best.iter().map(|&(score, _)| score).max() else { continue };
        best.retain(|&(score, _)| score == top);
        counts.counted_tokens += count;
        for &entry in best.iter().flat_map(|(_, entries)| entries) {
            // An analysis that holds control characters of its own could name any number.
            if let Some(sum) = counts.by_entry.get_mut(entry) {
                *sum += count / best.len() as f64;
            }
        }
    }
    Ok(counts)
}

/// How well an analysis fits what the corpus says, or `None` if it is another word.
fn agreement(
    reading: &Reading,
    analysis: Analysis<'_>,
    text: &str,
    tagset: Option<Tagset<'_>>,
) -> Option<usize> {
    // Where the grammar does not say what its lemma is, that is the text before the first tag.
    let has_lemma = |lemma: &str| match analysis.lemma() {
        Some(own) => unmark(&own.to_string()).0 == lemma,
        None => {
            text.strip_prefix(lemma).is_some_and(|tags| !tags.starts_with(char::is_alphanumeric))
        }
    };
    match reading {
        Reading::Unstated => Some(0),
        Reading::Analysis(stated) if stated == text => Some(1),
        Reading::Analysis(stated) => has_lemma(stated).then_some(0),
        Reading::Universal { lemma, features } => {
            let own: Vec<(&str, &str)> =
                tagset.iter().flat_map(|tagset| tagset.map(analysis.features())).collect();
            let tags = text.get(lemma.as_ref().map_or(0, String::len)..).unwrap_or_default();
            let is_tag = |name: &str| {
                tags.split(|it: char| !it.is_alphanumeric())
                    .any(|tag| tag.eq_ignore_ascii_case(name))
            };
            let agrees = |(key, value): &&(String, String)| {
                if !own.is_empty() {
                    return own.contains(&(key, value));
                }
                is_tag(value)
                    || TAG_SPELLINGS.iter().any(|(long, short)| long == value && is_tag(short))
            };
            lemma.as_deref().is_none_or(has_lemma).then(|| features.iter().filter(agrees).count())
        }
    }
}
