//! `A & B` and `A - B` in a morpheme grammar's rules.

use std::borrow::Cow;

use super::{Filter, Origin, Outline};
use crate::fst::{Fst, Side, StateId, TooLarge};

impl Outline {
    /// The surface strings of a rule.
    pub fn surface(&self, rule: &Fst, limit: usize) -> Result<Fst, TooLarge> {
        Ok(self.substitute(rule, limit)?.project(Side::Lower).unweighted())
    }

    /// The machine of a filter's piece, and whether the filter also passes the empty path.
    pub fn run_filter(&self, filter: &Filter, limit: usize) -> Result<(Fst, bool), TooLarge> {
        let parses = self.substitute(&filter.parses, limit)?;
        let kept = self.filter_paths(&parses, filter, limit)?.minimize(limit)?;
        if kept.is_final(StateId::START) {
            return Ok((kept.subtract(&Fst::epsilon(), limit)?, true));
        }
        Ok((kept, false))
    }

    /// The paths of `fst`, which has no pieces left in it, that pass the filter.
    pub fn filter_paths(&self, fst: &Fst, filter: &Filter, limit: usize) -> Result<Fst, TooLarge> {
        let surfaces = self.substitute(&filter.surfaces, limit)?;
        fst.filter_by_surface(&surfaces, filter.keeps_matches, limit)
    }

    /// This outline with the machines of its filters. A stored one lacks them, as they would
    /// hold the lexicon several times over.
    pub fn restored(&self, limit: usize) -> Result<Cow<'_, Self>, TooLarge> {
        let mut outline = Cow::Borrowed(self);
        let mut lacking: Vec<_> =
            self.pieces.iter().filter(|it| it.1.fst.arc_count() == 0).collect();
        // A filter uses only older pieces.
        lacking.sort_by_key(|(marker, _)| **marker);
        let mut size = 0;
        for (marker, piece) in lacking {
            if let Origin::Filtered(filter) = &piece.origin {
                let (fst, _) = outline.run_filter(filter, limit)?;
                size += fst.size();
                TooLarge::check(size / 8, limit)?;
                outline.to_mut().pieces.entry(*marker).and_modify(|piece| piece.fst = fst);
            }
        }
        Ok(outline)
    }
}
