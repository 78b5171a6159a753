//! What a run counts.

use std::fmt;
use std::time::Duration;

use foldhash::HashMap;

use crate::token::Token;

const SHOWN_WORDS: usize = 20;
/// Past this many distinct words the rarer half is forgotten, so that memory stays flat.
const MOST_WORDS: usize = 100_000;
const LONGEST_WORD: usize = 200;

/// A token's number of analyses, and in the lowest bit whether one is no guess.
#[derive(Clone, Copy)]
pub(crate) struct Summary(pub u16);

impl Summary {
    pub const UNKNOWN: Self = Self(0);
    const MOST_ANALYSES: u16 = u16::MAX >> 1;

    pub fn of(token: &Token<'_>) -> Self {
        Self::new(token.analyses.len(), token.is_known())
    }

    pub fn new(count: usize, is_known: bool) -> Self {
        Self((count.min(Self::MOST_ANALYSES.into()) as u16) << 1 | u16::from(is_known))
    }
}

/// Counts words, to name the commonest.
#[derive(Clone, Debug, Default)]
pub struct Commonest(HashMap<Box<[u8]>, u64>);

#[doc(hidden)]
impl Commonest {
    pub fn add(&mut self, word: &[u8], count: u64) {
        if let Some(total) = self.0.get_mut(word) {
            *total += count;
        } else if (1..=LONGEST_WORD).contains(&word.len()) {
            if self.0.len() == MOST_WORDS {
                let mut counts: Vec<u64> = self.0.values().copied().collect();
                let median = *counts.select_nth_unstable(MOST_WORDS / 2).1;
                self.0.retain(|_, &mut count| count > median);
            }
            self.0.insert(word.into(), count);
        }
    }

    /// The commonest first, and equals in the order of their bytes.
    pub fn top(&self, count: usize) -> Vec<(String, u64)> {
        let mut words: Vec<_> = self.0.iter().map(|(word, &count)| (&**word, count)).collect();
        words.sort_unstable_by_key(|&(word, count)| (std::cmp::Reverse(count), word));
        let owned = |(word, count)| (String::from_utf8_lossy(word).into(), count);
        words.into_iter().take(count).map(owned).collect()
    }
}

/// 0 if the whole is nothing.
pub fn percent(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

/// How well a grammar covered a corpus. `Display` gives the report of `oblik analyze --stats`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The tokens with an analysis that is no guess.
    pub known: u64,
    /// Those with guesses alone.
    pub guessed: u64,
    /// Those with no analysis.
    pub unknown: u64,
    /// Those with several.
    pub ambiguous: u64,
    /// The analyses of all tokens.
    pub analyses: u64,
    /// The bytes of the input, after decompression.
    pub bytes: u64,
    /// How long the run took.
    pub time: Duration,
    missing: Commonest,
}

impl Statistics {
    /// All tokens.
    pub fn tokens(&self) -> u64 {
        self.known + self.guessed + self.unknown
    }

    /// The `count` commonest tokens that were unknown or guessed, and how often each came. Past
    /// 100,000 distinct ones, those figures are lower bounds.
    pub fn commonest_missing(&self, count: usize) -> Vec<(String, u64)> {
        self.missing.top(count)
    }

    #[inline(never)]
    pub(crate) fn count(&mut self, Summary(summary): Summary, text: &[u8]) {
        let (count, is_known) = (u64::from(summary >> 1), summary & 1 == 1);
        self.analyses += count;
        self.ambiguous += u64::from(count > 1);
        if is_known {
            self.known += 1;
        } else {
            *(if count > 0 { &mut self.guessed } else { &mut self.unknown }) += 1;
            self.missing.add(text, 1);
        }
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.bytes += other.bytes;
        self.known += other.known;
        self.guessed += other.guessed;
        self.unknown += other.unknown;
        self.ambiguous += other.ambiguous;
        self.analyses += other.analyses;
        other.missing.0.iter().for_each(|(word, &count)| self.missing.add(word, count));
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let analysed = self.known + self.guessed;
        let (tokens, seconds) = (self.tokens(), self.time.as_secs_f64().max(1e-6));
        let mut lines = vec![format!("tokens     {tokens:>12}")];
        for (name, count) in [
            ("known", self.known),
            ("guessed", self.guessed),
            ("unknown", self.unknown),
            ("ambiguous", self.ambiguous),
        ] {
            lines.push(format!("{name:<11}{count:>12}  {:6.2}%", percent(count, tokens)));
        }
        let ambiguity = self.analyses as f64 / analysed.max(1) as f64;
        let (speed, megabytes) = (tokens as f64 / seconds, self.bytes as f64 / 1e6 / seconds);
        lines.extend([
            format!("coverage   {:>11.2}%  without guesses", percent(self.known, tokens)),
            format!("ambiguity  {ambiguity:>12.2}  analyses for each token that has any"),
            format!(
                "speed      {speed:>12.0}  tokens a second ({megabytes:.1} MB/s, {seconds:.3} s)"
            ),
        ]);
        let missing = self.missing.top(SHOWN_WORDS);
        lines.extend((!missing.is_empty()).then(|| "commonest unknown or guessed words:".into()));
        lines.extend(missing.iter().map(|(word, count)| {
            format!("{count:>11}  {}", word.replace(char::is_control, "\u{fffd}"))
        }));
        out.write_str(&lines.join("\n"))
    }
}
