//! A treebank's words with the grammar's analyses: what a model learns from, and is scored on.

use std::sync::Arc;

use foldhash::HashMap;
use oblik_runtime::{Analyzer, Diagnostic};

use super::describe::Describer;
use super::hash::{self, Hash};
use super::learn::{Example, learn};
use super::model::{Learnt, Model};
use super::ranker::{choose, hopeful};
use super::weights::Weights;
use super::word::{Candidate, Word, describe, sum};
use crate::format::Tags;
use crate::token::Token;

/// Further from the treebank than any lemma and features, as it may give few of those or none.
const WRONG_UPOS: usize = 32;
const SAMPLE_COUNT: usize = 48;
/// With no documents, cross-validation keeps this many sentences together.
const RUN: usize = 20;

/// What a treebank says of a word. A column that is `_` is empty.
pub struct Gold {
    pub lemma: String,
    pub tags: Tags,
}

/// Of how many words the first analysis was exactly the treebank's, column by column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Accuracy {
    /// All words that were scored, punctuation included.
    pub words: u64,
    /// Those with the right lemma.
    pub lemma: u64,
    /// Those with the right UPOS.
    pub upos: u64,
    /// Those with the right XPOS.
    pub xpos: u64,
    /// Those with the right features.
    pub feats: u64,
}

#[derive(Default)]
struct Sentence {
    words: Vec<Example>,
    /// For each word and candidate, whether its lemma, UPOS, XPOS and features are right.
    verdicts: Vec<Vec<[bool; 4]>>,
    /// Which of its file's documents it is in, from 1, if it is to be scored.
    document: Option<usize>,
}

pub struct Treebank<'a> {
    describer: Describer<'a>,
    sentences: Vec<Sentence>,
    open: Sentence,
    /// How often each word of letters had each tag, where the lexicon agreed with the treebank.
    agreed: HashMap<(String, Hash), u64>,
    lettered_words: u64,
    /// Whether the grammar and the treebank have both given some word a UPOS.
    pub shares_tags: bool,
}

impl<'a> Treebank<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        Self {
            describer: Describer::new(analyzer),
            sentences: Vec::new(),
            open: Sentence::default(),
            agreed: HashMap::default(),
            lettered_words: 0,
            shares_tags: false,
        }
    }

    pub fn add_word(&mut self, token: &Token<'_>, gold: &Gold) {
        let (mut candidates, mut features) = (Vec::new(), Vec::new());
        let readings = self.describer.readings(token);
        let outline = describe(token.text(), readings, |candidate, own| {
            candidates.push(candidate);
            features.push(own.to_vec());
        });
        let (lemma, xpos) = (hash::of(&gold.lemma), hash::of(&gold.tags.xpos));
        let names_xpos: Vec<bool> = readings.iter().map(|it| it.own_tags.contains(&xpos)).collect();
        let (mut distances, mut verdicts, mut agreed) = (Vec::new(), Vec::new(), None);
        for candidate in &candidates {
            let Some(analysis) = token.analyses.iter().nth(candidate.index as usize) else {
                distances.push(0);
                verdicts.push([
                    false,
                    false,
                    gold.tags.xpos.is_empty(),
                    gold.tags.feats.is_empty(),
                ]);
                continue;
            };
            let (own, wanted) = (self.describer.tags_of(analysis), &gold.tags);
            let verdict @ [has_lemma, has_upos, has_xpos, _] = [
                candidate.lemma == lemma,
                own.upos == wanted.upos,
                own.xpos == wanted.xpos,
                own.feats == wanted.feats,
            ];
            let is_tagged = !own.upos.is_empty() && !wanted.upos.is_empty();
            // A treebank's XPOS is often one of the grammar's own tags.
            let has_xpos = has_xpos || names_xpos[candidate.index as usize];
            let distance = 2 * usize::from(!has_lemma)
                + usize::from(!has_xpos && !wanted.xpos.is_empty())
                + usize::from(is_tagged)
                    * (WRONG_UPOS * usize::from(!has_upos) + difference(own, wanted));
            if !analysis.is_guess() && if is_tagged { has_upos } else { has_lemma } {
                let found = (distance, candidate.tag.whole);
                agreed = Some(agreed.map_or(found, |best| found.min(best)));
            }
            self.shares_tags |= is_tagged;
            distances.push(distance);
            verdicts.push(verdict);
        }
        if token.text().contains(char::is_alphabetic) {
            self.lettered_words += 1;
            if let Some((_, tag)) = agreed {
                *self.agreed.entry((token.text().to_owned(), tag)).or_default() += 1;
            }
        }
        let least = distances.iter().copied().min().unwrap_or(0);
        let faults = distances.iter().map(|distance| (distance - least).min(255) as u8).collect();
        self.open.words.push(Example { outline, candidates, features, faults });
        self.open.verdicts.push(verdicts);
    }

    pub fn end_sentence(&mut self, document: Option<usize>) {
        if !self.open.words.is_empty() {
            self.sentences.push(Sentence { document, ..std::mem::take(&mut self.open) });
        }
    }

    /// Refuses a treebank from which nothing could be learnt.
    pub fn check(&self) -> Result<(), Diagnostic> {
        let (agreed, all) = (self.agreed.values().sum::<u64>(), self.lettered_words);
        if all == 0 {
            return Err(
                Diagnostic::error("the treebank has no words").with_help("give a CoNLL-U file")
            );
        } else if agreed * 10 >= all {
            return Ok(());
        }
        let what = if self.shares_tags { "part of speech" } else { "lemma" };
        Err(Diagnostic::error(format!(
            "the treebank does not match the grammar, which has its {what} for {agreed} of {all} words"
        ))
        .with_help("name the language's grammar with `-g`, and give both the tags of Universal Dependencies"))
    }

    pub fn learn(&self, progress: impl FnMut(usize, usize)) -> Model {
        let mut samples: Vec<_> = self.agreed.iter().collect();
        samples.sort_unstable_by_key(|&(sample, count)| (std::cmp::Reverse(count), sample));
        let samples = samples.iter().take(SAMPLE_COUNT).map(|&(it, _)| it.clone()).collect();
        let sentences = Vec::from_iter(self.sentences.iter().map(|it| &it.words[..]));
        Model(Arc::new(Learnt { samples, weights: learn(&sentences, progress) }))
    }

    /// Scores each of `folds` parts of the documents with a model of all other sentences.
    pub fn cross_validate(&self, folds: usize, mut progress: impl FnMut(usize, usize)) -> Accuracy {
        let has_documents = self.sentences.iter().any(|it| it.document > Some(1));
        let fold_of = |index: usize, sentence: &Sentence| {
            sentence
                .document
                .map(|document| if has_documents { document } else { index / RUN } % folds)
        };
        let mut accuracy = Accuracy::default();
        for fold in 0..folds {
            let (held, kept): (Vec<_>, Vec<_>) = self
                .sentences
                .iter()
                .enumerate()
                .partition(|&(at, it)| fold_of(at, it) == Some(fold));
            let kept = Vec::from_iter(kept.iter().map(|(_, it)| &it.words[..]));
            let weights = learn(&kept, |done, all| progress(fold * all + done, folds * all));
            held.iter().for_each(|(_, sentence)| sentence.score(&weights, &mut accuracy));
        }
        accuracy
    }
}

impl Sentence {
    fn score(&self, weights: &Weights, accuracy: &mut Accuracy) {
        let lists =
            Vec::from_iter(self.words.iter().map(|word| {
                let candidates = word.candidates.iter().zip(&word.features).zip(0..);
                // The index is made the candidate's own place, as that of its verdict.
                let scored = candidates.map(|((it, features), index): ((_, &Vec<_>), _)| {
                    Candidate { score: sum(features, weights), index, ..*it }
                });
                hopeful(scored.collect())
            }));
        let words = self.words.iter().zip(&lists);
        let words =
            Vec::from_iter(words.map(|(it, candidates)| Word { outline: &it.outline, candidates }));
        for ((list, verdicts), choice) in
            lists.iter().zip(&self.verdicts).zip(choose(&words, weights))
        {
            let verdict = verdicts[list[usize::from(choice)].index as usize];
            let Accuracy { words, lemma, upos, xpos, feats } = accuracy;
            *words += 1;
            for (count, is_right) in [lemma, upos, xpos, feats].into_iter().zip(verdict) {
                *count += u64::from(is_right);
            }
        }
    }
}

/// How many features only one of the two has.
fn difference(left: &Tags, right: &Tags) -> usize {
    let lacks = |own: &Tags, other: &Tags| {
        let is_lacking = |pair: &&str| other.feats.split('|').all(|it| it != *pair);
        own.feats.split_terminator('|').filter(is_lacking).count()
    };
    lacks(left, right) + lacks(right, left)
}
