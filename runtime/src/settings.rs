//! Which results a worker returns.

/// When guessed analyses are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guesses {
    /// Only for a token with no other analysis.
    #[default]
    Fallback,
    /// Beside the other analyses.
    Always,
    /// Not at all.
    Never,
}

/// Which results a [`Worker`](crate::Worker) returns. Start from the default and set fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Keep only this many of the best.
    pub best: Option<usize>,
    /// Keep only those within this weight of the best.
    pub beam: Option<f64>,
    /// The most results for one token, 10,000 by default. Past it they are marked as truncated.
    pub max_analyses: usize,
    /// When to guess.
    pub guesses: Guesses,
}

impl Default for Settings {
    fn default() -> Self {
        Self { best: None, beam: None, max_analyses: 10_000, guesses: Guesses::default() }
    }
}

impl Settings {
    #[inline]
    pub(crate) fn wanted(&self) -> usize {
        self.best.map_or(self.max_analyses, |best| best.min(self.max_analyses))
    }

    /// Whether the limit, and not the wish for only the best, keeps some of so many results back.
    #[inline]
    pub(crate) fn cuts_off(&self, count: usize) -> bool {
        count > self.max_analyses && self.best.is_none_or(|best| best > self.max_analyses)
    }

    /// The highest weight that the beam admits, in millionths.
    pub(crate) fn ceiling(&self, best: i64) -> i64 {
        self.beam.map_or(i64::MAX, |beam| best.saturating_add((beam.max(0.0) * 1e6).round() as i64))
    }
}
