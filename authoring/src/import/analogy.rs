//! How likely a choice is for a word, going by the words that end like it.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::text::ending;

const LONGEST_ENDING: usize = 5;
/// How many examples the estimate from a wider context is worth in a narrower one.
const SMOOTHING: f64 = 3.0;

/// How a word uses capitals, which tells names and acronyms from other words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Small,
    Capitalised,
    Capitals,
}

impl Shape {
    pub fn of(word: &str) -> Self {
        match (word.starts_with(char::is_uppercase), word.contains(char::is_lowercase)) {
            (false, _) => Self::Small,
            (true, true) => Self::Capitalised,
            (true, false) => Self::Capitals,
        }
    }
}

#[derive(Default)]
struct Votes {
    total: f64,
    by_choice: HashMap<usize, f64>,
}

/// Votes by the hash of their context: a word's shape, its class if known, and an ending.
#[derive(Default)]
pub(super) struct Analogy(HashMap<u64, Votes>);

/// The votes in a word's contexts, from the widest to the narrowest.
pub(super) struct Evidence<'a>(Vec<&'a Votes>);

fn contexts<'a>(word: &'a str, class: Option<&'a str>) -> impl Iterator<Item = u64> {
    let shape = Shape::of(word);
    (0..=LONGEST_ENDING.min(word.chars().count()))
        .map(move |count| FixedState::default().hash_one((shape, class, ending(word, count))))
}

impl Analogy {
    /// Shares one vote among `choices`.
    pub fn vote(&mut self, word: &str, class: Option<&str>, choices: &[usize]) {
        for context in contexts(word, class) {
            let votes = self.0.entry(context).or_default();
            votes.total += 1.0;
            for &choice in choices {
                *votes.by_choice.entry(choice).or_default() += 1.0 / choices.len() as f64;
            }
        }
    }

    pub fn evidence(&self, word: &str, class: Option<&str>) -> Evidence<'_> {
        let contexts =
            contexts(word, None).chain(contexts(word, class).filter(|_| class.is_some()));
        Evidence(contexts.filter_map(|context| self.0.get(&context)).collect())
    }
}

impl Evidence<'_> {
    /// The choice's likelihood, which is `default` when there are no votes.
    pub fn likelihood(&self, choice: usize, default: f64) -> f64 {
        self.0.iter().fold(default, |wider, votes| {
            let count = votes.by_choice.get(&choice).copied().unwrap_or(0.0);
            (count + SMOOTHING * wider) / (votes.total + SMOOTHING)
        })
    }
}
