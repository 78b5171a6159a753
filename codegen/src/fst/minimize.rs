//! Minimisation, with a pair and its weight as one label.

use foldhash::HashMap;

use super::determinize::Labels;
use super::{Fst, Graph, StateId, TooLarge, equivalent_states};

/// `optimize` gives up when the result outgrows its input by this factor, plus the slack, or
/// when it has added more than the most that it may.
const GROWTH: usize = 16;
const SLACK: usize = 1_000_000;
const MOST_ADDED: usize = 16_000_000;

impl Fst {
    /// The smallest deterministic machine for the same paths, with its states in a canonical order.
    pub fn minimize(self, limit: usize) -> Result<Self, TooLarge> {
        if self.minimal {
            return Ok(self);
        }
        let mut fst = self.trim();
        if !fst.is_deterministic() {
            fst = fst.determinize(limit)?;
        }
        Ok(fst.merge_equivalent_states())
    }

    /// Minimises if that is cheap, and else only trims, so it cannot fail.
    pub fn optimize(self) -> Self {
        if self.minimal {
            return self;
        }
        let mut fst = self.trim();
        if !fst.is_deterministic() {
            let limit = (fst.size() * GROWTH + SLACK).min(fst.size() + MOST_ADDED);
            match fst.determinize(limit) {
                Ok(deterministic) => fst = deterministic,
                Err(TooLarge { .. }) => return fst,
            }
        }
        fst.merge_equivalent_states()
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
