//! Minimisation, with a pair and its weight as one label.

use foldhash::HashMap;

use super::determinize::Labels;
use super::{Fst, Graph, StateId, TooLarge, equivalent_states};

/// `optimize` gives up when the result outgrows its input by this factor, plus the slack.
const GROWTH: usize = 16;
const SLACK: usize = 1_000_000;

impl Fst {
    /// The smallest deterministic machine for the same paths, with its states in a canonical order.
    pub fn minimize(self, limit: usize) -> Result<Self, TooLarge> {
        if self.minimal {
            return Ok(self);
        }
        let trimmed = self.trim();
        let deterministic =
            if trimmed.is_deterministic() { trimmed } else { trimmed.determinize(limit)? };
        Ok(deterministic.merge_equivalent_states())
    }

    /// Minimises if that is cheap, and else only trims, so it cannot fail.
    pub fn optimize(self) -> Self {
        if self.minimal {
            return self;
        }
        let trimmed = self.trim();
        if trimmed.is_deterministic() {
            return trimmed.merge_equivalent_states();
        }
        match trimmed.determinize(trimmed.size() * GROWTH + SLACK) {
            Ok(deterministic) => deterministic.merge_equivalent_states(),
            Err(TooLarge { .. }) => trimmed,
        }
    }

    /// The machine must be deterministic and trim.
    fn merge_equivalent_states(self) -> Self {
        let mut kind_numbers = HashMap::default();
        let kind_of = |weight| {
            let next = kind_numbers.len() as u32;
            *kind_numbers.entry(weight).or_insert(next)
        };
        let kinds: Vec<u32> = self.finals.iter().map(kind_of).collect();
        let arcs = Labels::of(&self).of_arcs;
        let representatives =
            equivalent_states(Graph { offsets: &self.offsets, arcs: &arcs, kinds: &kinds });
        drop(arcs);
        Self {
            minimal: true,
            ..self.renumber(|state| Some(StateId(representatives[state.index()])))
        }
    }
}
