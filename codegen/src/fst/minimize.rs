//! Minimisation, with a pair and its weight as one label.

use super::acceptor::Acceptor;
use super::{Fst, TooLarge};

/// `optimize` gives up when the result outgrows its input by this factor, plus the slack, or
/// when it has added more than the most that it may.
const GROWTH: usize = 16;
const SLACK: usize = 1_000_000;
const MOST_ADDED: usize = 16_000_000;

impl Fst {
    /// The smallest deterministic machine for the same paths, with its states in a canonical order.
    pub fn minimize(self, limit: usize) -> Result<Self, TooLarge> {
        if self.is_minimal() {
            return Ok(self);
        }
        let (acceptor, legend) = Acceptor::of(&self);
        drop(self);
        Ok(acceptor.determinize(&legend, limit)?.into_minimal(&legend))
    }

    /// Minimises if that is cheap, and else only trims, so it cannot fail.
    pub fn optimize(self) -> Self {
        if self.is_minimal() {
            return self;
        }
        let (acceptor, legend) = Acceptor::of(&self);
        let limit = (acceptor.size() * GROWTH + SLACK).min(acceptor.size() + MOST_ADDED);
        let Ok(deterministic) = acceptor.determinize(&legend, limit) else { return self.trim() };
        drop(self);
        deterministic.into_minimal(&legend)
    }
}
