//! Finds the best sequence of candidates, by beam search from left to right.

use super::history::History;
use super::surroundings::Surroundings;
use super::weights::{Feature, Scores};
use super::word::Word;

/// How many sequences are kept after each word.
const WIDTH: usize = 8;

struct Hypothesis<'w> {
    history: History<'w>,
    score: i32,
    /// Its last choice, in the list of all steps.
    step: u32,
}

#[derive(Clone, Copy)]
struct Extension {
    score: i32,
    parent: u8,
    candidate: u8,
}

/// Gives each word's choice, as an index into its candidates. A sequence that falls `beam` behind
/// the best is given up.
pub fn search(words: &[Word<'_>], scores: &impl Scores, beam: i32) -> Vec<u8> {
    // Each step is a choice, and the step before it.
    let mut steps: Vec<(u8, u32)> = Vec::with_capacity(4 * words.len());
    let mut alive = vec![Hypothesis { history: History::START, score: 0, step: u32::MAX }];
    let (mut next, mut extensions, mut local) = (Vec::new(), Vec::new(), Vec::new());
    for (at, word) in words.iter().enumerate() {
        local.clear();
        if let [_] = word.candidates {
            local.push((0, 0));
        } else {
            let surroundings = Surroundings::of(words, at);
            local.extend(word.candidates.iter().zip(0..).map(|(candidate, index)| {
                let mut score = candidate.score;
                surroundings.features(candidate, |feature| score += scores.of(feature));
                (score, index)
            }));
        }
        let best_local = local.iter().map(|&(score, _)| score).max().unwrap_or(0);
        extensions.clear();
        let is_forced = alive.len() == 1 && local.len() == 1;
        for (hypothesis, parent) in alive.iter().zip(0..) {
            let facts = hypothesis.history.facts();
            for &(score, candidate) in &local {
                let mut score = hypothesis.score + score - best_local;
                if score >= -2 * beam {
                    if !is_forced {
                        let chosen = &word.candidates[usize::from(candidate)];
                        facts.features(chosen, |feature| score += scores.of(feature));
                    }
                    extensions.push(Extension { score, parent, candidate });
                }
            }
        }
        let best = extensions.iter().map(|it| it.score).max().unwrap_or(0);
        extensions.retain(|it| it.score >= best - beam);
        extensions.sort_unstable_by_key(|it| (-it.score, it.candidate, it.parent));
        next.clear();
        for &Extension { score, parent, candidate } in &extensions {
            let parent = &alive[usize::from(parent)];
            let history = parent.history.then(&word.candidates[usize::from(candidate)]);
            let is_same = |other: &Hypothesis<'_>| {
                steps[other.step as usize].0 == candidate && other.history.key() == history.key()
            };
            if !next.iter().any(is_same) {
                next.push(Hypothesis { history, score: score - best, step: steps.len() as u32 });
                steps.push((candidate, parent.step));
            }
            if next.len() == WIDTH {
                break;
            }
        }
        std::mem::swap(&mut alive, &mut next);
    }
    let path =
        std::iter::successors(steps.get(alive[0].step as usize), |step| steps.get(step.1 as usize));
    let mut choices: Vec<u8> = path.map(|&(choice, _)| choice).collect();
    choices.reverse();
    choices
}

/// Calls `take` with each feature of the context that a sequence of choices has.
pub fn features_along(words: &[Word<'_>], choices: &[u8], mut take: impl FnMut(Feature)) {
    let mut history = History::START;
    for (at, (word, &choice)) in words.iter().zip(choices).enumerate() {
        let candidate = &word.candidates[usize::from(choice)];
        Surroundings::of(words, at).features(candidate, &mut take);
        history.facts().features(candidate, &mut take);
        history = history.then(candidate);
    }
}
