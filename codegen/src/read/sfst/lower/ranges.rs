//! Ranges, and the pairs that two of them form.

use super::Lowering;
use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, TooLarge, Weight};
use crate::read::sfst::syntax::{Member, Range};
use crate::session::{Diagnostic, Result};

impl Lowering<'_> {
    /// A range's symbols in order. The wildcard has none.
    pub(super) fn range(&mut self, range: &Range) -> Result<Vec<Symbol>> {
        match range {
            Range::Wildcard => Ok(Vec::new()),
            Range::Symbol(symbol) => self.members(&[Member::Symbol(*symbol)]),
            Range::Set(members) => self.members(members),
            Range::Agreement(name) => Ok(vec![self.agreeing_symbol(*name)?]),
            Range::Complement(members) => {
                let mut excluded = self.members(members)?;
                excluded.push(Symbol::EPSILON);
                excluded.sort_unstable();
                let mut others = Vec::from_iter(self.seen.iter().copied());
                others.retain(|symbol| excluded.binary_search(symbol).is_err());
                others.sort_unstable();
                if others.is_empty() {
                    return Err(Diagnostic::error("this complement is empty").with_help(
                        "it holds the symbols used so far; define an `ALPHABET` first",
                    ));
                }
                Ok(others)
            }
        }
    }

    pub(super) fn members(&mut self, members: &[Member]) -> Result<Vec<Symbol>> {
        let mut symbols = Vec::new();
        for member in members {
            match *member {
                Member::Symbol(symbol) => symbols.push(symbol),
                Member::Span(low, high) => {
                    symbols.extend((low..=high).filter_map(|code| self.build.codes.symbol(code)));
                }
                Member::Variable(name) => symbols.extend(self.look_up(&self.ranges, name)?),
            }
            TooLarge::check(symbols.len(), self.limit)?;
        }
        self.seen.extend(&symbols);
        Ok(symbols)
    }

    /// `[abc]` or `[abc]:[de]`.
    pub(super) fn range_pairs(&mut self, upper: &Range, lower: Option<&Range>) -> Result<Fst> {
        let upper = self.range(upper)?;
        let lower = lower.map(|lower| self.range(lower)).transpose()?;
        Ok(Fst::any_of(self.pairs(&upper, lower.as_ref().unwrap_or(&upper))?))
    }

    /// Pairs two ranges in order, repeating the last symbol of the shorter. With a wildcard on
    /// either side, picks the alphabet's pairs instead.
    pub(super) fn pairs(&self, upper: &[Symbol], lower: &[Symbol]) -> Result<Vec<Pair>> {
        if upper.is_empty() || lower.is_empty() {
            let allows = |side: &[Symbol], symbol| side.is_empty() || side.contains(&symbol);
            let mut pairs = self.alphabet("the wildcard `.`")?.to_vec();
            pairs.retain(|pair| allows(upper, pair.upper) && allows(lower, pair.lower));
            return Ok(pairs);
        }
        let at = |side: &[Symbol], index: usize| side[index.min(side.len() - 1)];
        let places = 0..upper.len().max(lower.len());
        Ok(places.map(|index| Pair::new(at(upper, index), at(lower, index))).collect())
    }

    /// `{abc}:{de}`. In each place, every upper symbol pairs with every lower one.
    pub(super) fn string_pairs(&mut self, upper: &[Range], lower: &[Range]) -> Result<Fst> {
        let (uppers, lowers) = (self.string(upper)?, self.string(lower)?);
        let padding = vec![Symbol::EPSILON];
        let mut builder = FstBuilder::new();
        let mut state = StateId::START;
        for index in 0..uppers.len().max(lowers.len()) {
            let [uppers, lowers] =
                [&uppers, &lowers].map(|side| side.get(index).unwrap_or(&padding));
            TooLarge::check(builder.size() + uppers.len() * lowers.len(), self.limit)?;
            let next = builder.add_state();
            for &upper in uppers {
                for &lower in lowers {
                    builder.add_arc(state, Pair::new(upper, lower), Weight::ZERO, next);
                }
            }
            state = next;
        }
        builder.set_final(state, Weight::ZERO);
        Ok(builder.finish())
    }

    fn string(&mut self, ranges: &[Range]) -> Result<Vec<Vec<Symbol>>> {
        let mut room = self.room;
        let lower = |range| {
            let symbols = self.range(range)?;
            room.take(symbols.len())?;
            Ok(symbols)
        };
        ranges.iter().map(lower).collect()
    }
}
