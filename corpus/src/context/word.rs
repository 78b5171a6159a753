//! A word with its candidate analyses, and the features that need no context.

use super::hash::{self, Hash, pair};
use super::tag::{Role, Tag};
use super::weights::{Feature, Scores};

/// Of more distinct analyses, only the lightest are ranked.
pub const MOST_CANDIDATES: usize = 64;

/// One of the grammar's analyses.
#[derive(Default)]
pub struct Reading {
    pub tag: Tag,
    pub lemma: String,
    /// The token as the machine read it, in lower case.
    pub spelling: String,
    pub weight: f64,
    pub is_guess: bool,
    /// The grammar's own tags, in their order.
    pub own_tags: Vec<Hash>,
}

#[derive(Clone, Copy, Default)]
pub struct Candidate {
    pub tag: Tag,
    pub lemma: Hash,
    /// Which of the token's analyses it is.
    pub index: u32,
    /// The sum of the features that need no context.
    pub score: i32,
}

impl Candidate {
    pub const NONE: Self = Self { tag: Tag::NONE, lemma: 0, index: 0, score: 0 };

    #[inline]
    pub fn is_comma(&self) -> bool {
        [const { hash::of(",") }, const { hash::of(";") }, const { hash::of(":") }]
            .contains(&self.lemma)
    }
}

/// What its neighbours see of a word.
#[derive(Clone, Copy, Default)]
pub struct Outline {
    pub form: Hash,
    pub ending: Hash,
    /// Capitals, digits and the like, and whether it is guessed.
    pub shape: Hash,
    /// The sets of its possible parts of speech, cases and whole tags.
    pub parts_of_speech: Hash,
    pub cases: Hash,
    pub tags: Hash,
    /// The set of its lemmas' endings.
    pub lemmas: Hash,
    /// Its analysis with no context.
    pub likeliest: Candidate,
    /// Whether it is a noun or a pronoun that can only be a subject, or only an object.
    pub is_sure_subject: bool,
    pub is_sure_object: bool,
}

/// One word of a sentence.
#[derive(Clone, Copy)]
pub struct Word<'w> {
    pub outline: &'w Outline,
    pub candidates: &'w [Candidate],
}

/// Makes `readings` candidates, with no score yet, and calls `take` with each and its features.
/// Readings that a treebank cannot tell apart are one candidate. A token with none gets a blank.
pub fn describe(
    text: &str,
    readings: &[Reading],
    mut take: impl FnMut(Candidate, &[Feature]),
) -> Outline {
    let mut distinct: Vec<(Candidate, &Reading)> = Vec::new();
    for (reading, index) in readings.iter().zip(0..) {
        let (tag, lemma) = (reading.tag, hash::of(&reading.lemma));
        let is_same = |(it, _): &(Candidate, _)| (it.tag.whole, it.lemma) == (tag.whole, lemma);
        if distinct.len() < MOST_CANDIDATES && !distinct.iter().any(is_same) {
            distinct.push((Candidate { tag, lemma, index, score: 0 }, reading));
        }
    }
    let outline = outline_of(text, &distinct);
    if distinct.len() < 2 {
        take(outline.likeliest, &[]);
        return outline;
    }
    let (mut features, mut rank) = (Vec::new(), 0);
    for (place, (candidate, reading)) in distinct.iter().enumerate() {
        rank += u32::from(place > 0 && reading.weight > distinct[place - 1].1.weight);
        features.clear();
        let excess = reading.weight - distinct[0].1.weight;
        own_features(&outline, candidate, reading, rank.min(6), excess, &mut features);
        take(*candidate, &features);
    }
    outline
}

pub fn sum(features: &[Feature], scores: &impl Scores) -> i32 {
    features.iter().map(|&feature| scores.of(feature)).sum()
}

fn outline_of(text: &str, distinct: &[(Candidate, &Reading)]) -> Outline {
    let lower_case;
    let (likeliest, form, is_guess) = match distinct.first() {
        Some((candidate, reading)) => (*candidate, &reading.spelling, reading.is_guess),
        None => {
            lower_case = text.to_lowercase();
            (Candidate::default(), &lower_case, true)
        }
    };
    let tags = || distinct.iter().map(|(candidate, _)| candidate.tag);
    let is_sure = |has_case: fn(Tag) -> bool| {
        matches!(likeliest.tag.role, Role::Noun | Role::Pronoun) && tags().all(has_case)
    };
    Outline {
        form: hash::of(form),
        ending: hash::of(ending(form, 2)),
        shape: shape_of(text) << 1 | u32::from(is_guess),
        parts_of_speech: hash::set(tags().map(|tag| tag.pos)),
        cases: hash::set(tags().map(|tag| tag.pos_case)),
        tags: hash::set(tags().map(|tag| tag.whole)),
        lemmas: hash::set(distinct.iter().map(|(_, it)| hash::of(ending(&it.lemma, 2)))),
        likeliest,
        is_sure_subject: is_sure(|tag| tag.is_subject),
        is_sure_object: is_sure(|tag| tag.is_object),
    }
}

fn shape_of(text: &str) -> u32 {
    let has = |test: fn(char) -> bool| u32::from(text.chars().any(test));
    u32::from(text.starts_with(char::is_uppercase))
        | has(char::is_lowercase) << 1
        | has(char::is_numeric) << 2
        | has(|it| !it.is_alphanumeric()) << 3
}

fn ending(text: &str, length: usize) -> &str {
    &text[text.char_indices().rev().take(length).last().map_or(0, |(start, _)| start)..]
}

fn own_features(
    word: &Outline,
    candidate: &Candidate,
    reading: &Reading,
    rank: u32,
    excess_weight: f64,
    out: &mut Vec<Feature>,
) {
    let (tag, lemma, form) = (&candidate.tag, candidate.lemma, hash::of(&reading.spelling));
    let guess = u32::from(reading.is_guess);
    let mut add = |template, context, analysis| out.push(Feature::new(template, context, analysis));
    add(1, 0, tag.whole);
    add(2, 0, tag.own);
    add(3, 0, tag.pos_case);
    add(4, 0, tag.agreement);
    add(5, guess, tag.kind);
    add(6, form, tag.whole);
    add(7, form, tag.pos);
    add(8, form, lemma);
    add(9, lemma, tag.kind);
    add(10, lemma, tag.number);
    add(11, lemma, tag.case);
    add(12, word.tags, tag.whole);
    add(13, word.parts_of_speech, tag.pos);
    add(14, word.cases, tag.pos_case);
    add(15, word.shape, tag.kind);
    add(16, pair(word.shape, shape_of(&reading.lemma)), tag.pos);
    add(17, guess, rank);
    // Each step up in weight is a feature, so that what is learnt of one weight holds for higher ones.
    for step in 0..((excess_weight * 2.0).ceil() as u32).min(16) {
        add(18, guess, step);
    }
    for length in 1..=3 {
        add(19, pair(guess, hash::of(ending(&reading.spelling, length))), tag.whole);
        add(
            20,
            pair(guess, hash::of(ending(&reading.lemma, length + 1))),
            pair(tag.pos, tag.gender),
        );
    }
    let lemma_lower = reading.lemma.to_lowercase();
    let shared = reading.spelling.chars().zip(lemma_lower.chars()).take_while(|(a, b)| a == b);
    let stem: usize = shared.map(|(character, _)| character.len_utf8()).sum();
    let change = pair(hash::of(&reading.spelling[stem..]), hash::of(&lemma_lower[stem..]));
    add(21, pair(guess, change), tag.pos);
    add(23, word.lemmas, hash::of(ending(&reading.lemma, 2)));
    add(24, guess, pair(hash::of(ending(&reading.lemma, 1)), pair(tag.pos, tag.gender)));
    add(25, pair(guess, word.shape), pair(tag.pos, tag.agreement));
    add(26, 0, lemma);
    reading.own_tags.iter().for_each(|&own| add(22, tag.pos, own));
}
