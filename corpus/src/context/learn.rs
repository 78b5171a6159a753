//! Learns weights: an averaged perceptron that demands a margin, run several times over.

use super::hash::pair;
use super::search::{features_along, search};
use super::weights::{Feature, SLOTS, Scores, Weights};
use super::word::{Candidate, Outline, Word, sum};

/// Runs in different orders are averaged, which evens out their luck.
const RUNS: usize = 3;
const ROUNDS: usize = 8;
/// By how much the right analysis must win.
const MARGIN: i32 = 20;
const BEAM: i32 = 100;
/// How many features in 256 each sentence must do without, so that none is relied on alone.
const DROPOUT: u32 = 64;
/// What one update is worth in a model's weights.
const SCALE: f32 = 3.0;
/// The smallest weights are most of a model's size and nothing of its accuracy, so about two are
/// kept for each word of the treebank, within these bounds.
const KEPT: (usize, usize) = (20_000, 600_000);
/// Keeps all but the right analyses out of a search.
const BARRED: i32 = 100_000;

/// A word of the treebank.
pub struct Example {
    pub outline: Outline,
    pub candidates: Vec<Candidate>,
    /// For each candidate, its features that need no context.
    pub features: Vec<Vec<Feature>>,
    /// For each candidate, how much further it is from the treebank than the nearest.
    pub faults: Vec<u8>,
}

struct Perceptron {
    weights: Vec<i32>,
    /// The sum of each update times its moment, from which the average follows.
    timed: Vec<i64>,
    moment: i64,
    /// Picks the features that the present sentence must do without.
    veil: u32,
}

impl Scores for Perceptron {
    #[inline(always)]
    fn of(&self, feature: Feature) -> i32 {
        self.weights[feature.slot()] * i32::from(self.sees(feature))
    }
}

/// `progress` is told how many passes are done, and of how many.
pub fn learn(sentences: &[&[Example]], mut progress: impl FnMut(usize, usize)) -> Weights {
    let mut totals = vec![0_f32; SLOTS];
    let mut order: Vec<usize> = (0..sentences.len()).collect();
    for run in 0..RUNS {
        let (weights, timed) = (vec![0; SLOTS], vec![0; SLOTS]);
        let mut perceptron = Perceptron { weights, timed, moment: 1, veil: run as u32 };
        for pass in run * ROUNDS..(run + 1) * ROUNDS {
            order.sort_by_key(|&index| pair(pass as u32, index as u32));
            order.iter().for_each(|&index| perceptron.study(sentences[index]));
            progress(pass + 1, RUNS * ROUNDS);
        }
        let Perceptron { weights, timed, moment, .. } = perceptron;
        for (total, (weight, timed)) in totals.iter_mut().zip(weights.iter().zip(timed)) {
            *total += *weight as f32 - timed as f32 / moment as f32;
        }
    }
    let mut weights = Weights::default();
    for (weight, total) in weights.0.iter_mut().zip(totals) {
        *weight = (total * SCALE / RUNS as f32).round() as i8;
    }
    let words: usize = sentences.iter().map(|sentence| sentence.len()).sum();
    prune(&mut weights, (2 * words).clamp(KEPT.0, KEPT.1));
    weights
}

/// Drops the smallest weights, a size at a time, until at most `most` are left.
fn prune(weights: &mut Weights, most: usize) {
    let mut sizes =
        Vec::from_iter(weights.0.iter().map(|it| it.unsigned_abs()).filter(|&it| it > 0));
    if sizes.len() > most {
        let dropped = *sizes.select_nth_unstable_by(most, |left, right| right.cmp(left)).1;
        weights.0.iter_mut().filter(|it| it.unsigned_abs() <= dropped).for_each(|it| *it = 0);
    }
}

impl Perceptron {
    #[inline(always)]
    fn sees(&self, feature: Feature) -> bool {
        (feature.slot() as u32).wrapping_mul(self.veil) >> 24 >= DROPOUT
    }

    fn study(&mut self, sentence: &[Example]) {
        self.moment += 1;
        self.veil = pair(self.veil, 1) | 1;
        let (mut right, mut tempting) = (Vec::new(), Vec::new());
        for example in sentence {
            let scored = example.candidates.iter().zip(&example.features).zip(&example.faults).map(
                |((candidate, features), &fault)| {
                    (*candidate, sum(features, self), i32::from(fault))
                },
            );
            let (mut only_right, mut all) = (Vec::new(), Vec::new());
            for (candidate, score, fault) in scored {
                only_right.push(Candidate { score: score - fault * BARRED, ..candidate });
                all.push(Candidate { score: score + fault.min(1) * MARGIN, ..candidate });
            }
            right.push(only_right);
            tempting.push(all);
        }
        let words = [&right, &tempting].map(|lists| {
            let words = sentence.iter().zip(lists);
            Vec::from_iter(words.map(|(it, candidates)| Word { outline: &it.outline, candidates }))
        });
        let guess = search(&words[1], self, BEAM);
        if sentence.iter().zip(&guess).all(|(it, &choice)| it.faults[usize::from(choice)] == 0) {
            return;
        }
        for (choices, change) in [(&search(&words[0], self, BEAM), 1), (&guess, -1)] {
            let mut update = |feature: Feature| {
                let change = change * i32::from(self.sees(feature));
                self.weights[feature.slot()] += change;
                self.timed[feature.slot()] += i64::from(change) * self.moment;
            };
            features_along(&words[0], choices, &mut update);
            for (example, &choice) in sentence.iter().zip(choices) {
                example.features[usize::from(choice)].iter().copied().for_each(&mut update);
            }
        }
    }
}
