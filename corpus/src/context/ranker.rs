//! One thread's ranking of sentences, with a memory of the words that it has met.

use std::ops::Range;

use foldhash::HashMap;
use oblik_runtime::{Analyzer, Diagnostic};

use super::describe::Describer;
use super::model::Model;
use super::search::search;
use super::weights::Weights;
use super::word::{Candidate, Outline, Word, describe, sum};
use crate::token::{Ahead, Lookup};

/// How far behind the best a sequence may fall, and an analysis before its context is looked at.
const BEAM: i32 = 200;
const HOPELESS: i32 = 300;

/// The analysis that a word is given.
#[derive(Clone, Copy)]
pub struct Choice {
    /// Its place among the word's analyses.
    pub index: usize,
    /// A small number for this very analysis of this very word, until the ranker forgets.
    pub number: usize,
}

pub struct Ranker<'a> {
    model: &'a Model,
    describer: Describer<'a>,
    max_token_length: usize,
    numbers: HashMap<Box<[u8]>, u32>,
    words: Vec<(Outline, Range<u32>)>,
    candidates: Vec<Candidate>,
    /// The bytes of the words in `numbers`.
    key_size: usize,
    sentence: Vec<u32>,
}

impl<'a> Ranker<'a> {
    pub fn new(model: &'a Model, analyzer: &'a Analyzer, max_token_length: usize) -> Self {
        Self {
            model,
            describer: Describer::new(analyzer),
            max_token_length,
            numbers: HashMap::default(),
            words: Vec::new(),
            candidates: Vec::new(),
            key_size: 0,
            sentence: Vec::new(),
        }
    }

    /// Refuses a model that was trained with other tags, or another language's words.
    pub fn check_fit(&mut self, lookup: &mut Lookup<'_>) -> Result<(), Diagnostic> {
        let samples = &self.model.0.samples;
        let mut fits = |(word, tag): &&(String, _)| {
            let readings = self.describer.readings(&lookup.analyze(word.as_bytes()));
            readings.iter().any(|reading| reading.tag.whole == *tag && !reading.is_guess)
        };
        let misfits: Vec<_> = samples.iter().filter(|sample| !fits(sample)).collect();
        if 2 * misfits.len() <= samples.len() {
            return Ok(());
        }
        let example = misfits.iter().find(|(word, _)| word.contains(char::is_alphabetic));
        Err(Diagnostic::error(format!(
            "the model was trained for another grammar: this one does not give the same tags for \
             words such as {:?}",
            example.unwrap_or(&misfits[0]).0
        ))
        .with_help("name the grammar and the tags that it was trained with, or run `oblik train`"))
    }

    /// About how many bytes its memory of words takes.
    pub fn size(&self) -> usize {
        self.key_size + size_of_val(&self.words[..]) * 3 / 2 + size_of_val(&self.candidates[..])
    }

    pub fn forget(&mut self) {
        self.numbers.clear();
        self.words.clear();
        self.candidates.clear();
        self.key_size = 0;
    }

    /// Chooses an analysis for each token of a sentence.
    pub fn rank<'t>(
        &mut self,
        tokens: impl Iterator<Item = &'t [u8]> + Clone,
        lookup: &mut Lookup<'_>,
        take: impl FnMut(Choice),
    ) {
        self.sentence.clear();
        let numbers = tokens.clone().map(|raw| self.numbers.get(raw).copied().unwrap_or(u32::MAX));
        self.sentence.extend(numbers);
        let new = tokens.zip(&self.sentence).enumerate().filter(|(_, (_, it))| **it == u32::MAX);
        let new: Vec<(usize, &[u8])> = new.map(|(place, (raw, _))| (place, raw)).collect();
        for batch in new.chunks(Ahead::MOST) {
            lookup.prefetch(batch.iter().map(|&(_, raw)| raw).collect());
            for &(place, raw) in batch {
                let known = self.numbers.get(raw).copied();
                self.sentence[place] = known.unwrap_or_else(|| self.meet(raw, lookup));
            }
        }
        let entries = || self.sentence.iter().map(|&number| &self.words[number as usize]);
        let words = Vec::from_iter(entries().map(|(outline, range)| Word {
            outline,
            candidates: &self.candidates[range.start as usize..range.end as usize],
        }));
        let choices = entries().zip(choose(&words, &self.model.0.weights));
        let numbers =
            choices.map(|((_, range), choice)| range.start as usize + usize::from(choice));
        let index_of = |number: usize| self.candidates[number].index as usize;
        numbers.map(|number| Choice { index: index_of(number), number }).for_each(take);
    }

    #[inline(never)]
    fn meet(&mut self, raw: &[u8], lookup: &mut Lookup<'_>) -> u32 {
        let (token, start) =
            (lookup.analyze_within(raw, self.max_token_length), self.candidates.len());
        let mut scored = Vec::new();
        let outline = describe(token.text(), self.describer.readings(&token), |it, features| {
            scored.push(Candidate { score: sum(features, &self.model.0.weights), ..it });
        });
        self.candidates.extend(hopeful(scored));
        self.words.push((outline, start as u32..self.candidates.len() as u32));
        self.key_size += raw.len();
        self.numbers.insert(raw.into(), self.words.len() as u32 - 1);
        self.words.len() as u32 - 1
    }
}

/// Drops the candidates that no context would save.
pub(super) fn hopeful(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let best = candidates.iter().map(|it| it.score).max().unwrap_or(0);
    candidates.retain(|it| it.score >= best - HOPELESS);
    candidates
}

pub(super) fn choose(words: &[Word<'_>], weights: &Weights) -> Vec<u8> {
    search(words, weights, BEAM)
}
