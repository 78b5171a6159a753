//! The words that have a capital only at the start of a sentence: `Zatim`, `To`, `Dok`.

use oblik_runtime::{Analysis, Analyzer, Concept};

use crate::token::{Cache, Key, Lookup};

/// The parts of speech that seldom begin a name or a title.
const OPENING: [&str; 7] =
    ["Adposition", "Adverbial", "Connective", "Determiner", "Particle", "ProForm", "Verbal"];
/// What a word must not be able to be.
const NAMING: [&str; 3] = ["ProperNoun", "Adjectival", "Residual"];
const CACHE_SIZE: usize = 1 << 20;

/// A grammar with no concepts has none.
pub(super) struct Openers<'a> {
    opening: Vec<Concept<'a>>,
    naming: Vec<Concept<'a>>,
    answers: Cache,
}

impl<'a> Openers<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        let find =
            |names: &[&str]| names.iter().filter_map(|name| analyzer.concept(name)).collect();
        Self { opening: find(&OPENING), naming: find(&NAMING), answers: Cache::new(CACHE_SIZE) }
    }

    pub fn forget(&mut self) {
        self.answers.clear();
    }

    /// Whether `word`, which begins with a capital, is one.
    #[inline(never)]
    pub fn has(&mut self, word: &[u8], lookup: &mut Lookup<'a>) -> bool {
        let Some(key) = Key::new(word, word.len()).filter(|_| !self.opening.is_empty()) else {
            return false;
        };
        if let Some((_, answer)) = self.answers.get(&key) {
            return answer == 1;
        }
        let token = lookup.analyze(word);
        let is_among = |analysis: Analysis<'_>, concepts: &[Concept<'_>]| {
            concepts.iter().any(|&concept| analysis.features().is(concept))
        };
        let is_opener = !token.text().chars().skip(1).any(char::is_uppercase)
            && token.analyses.first().is_some_and(|best| is_among(best, &self.opening))
            && !token.analyses.iter().any(|analysis| is_among(analysis, &self.naming));
        self.answers.make_room();
        self.answers.offer(key, &[], is_opener.into());
        is_opener
    }
}
