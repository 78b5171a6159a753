//! Putting symbols, pairs and relations in the place of others.

use super::{Bounded, Calculus};
use crate::fst::{Fst, Pair, Side, Symbol, TooLarge};
use crate::read::xre::relation::Relation;

impl Calculus {
    /// A plain renaming, as in foma and HFST: afterwards `?` matches `old`, and none of `new`.
    pub fn substitute_symbol(
        &self,
        target: Relation,
        old: Symbol,
        new: &[Symbol],
    ) -> Bounded<Relation> {
        let holds_old = |pair: Pair| pair.sides().contains(&old);
        let count = target.fst.all_arcs().iter().filter(|arc| holds_old(arc.pair)).count();
        if old.is_epsilon() || count == 0 && !target.alphabet.contains(&old) {
            return Ok(target);
        }
        TooLarge::check(count.saturating_mul(new.len()), self.limit)?;
        let fst = target.fst.flat_map_pairs(|pair| {
            let choices = if holds_old(pair) { new } else { std::slice::from_ref(&old) };
            choices.iter().map(move |&new| pair.map(|it| if it == old { new } else { it }))
        });
        let mut alphabet = target.alphabet;
        alphabet.remove(&old);
        alphabet.extend(new.iter().filter(|symbol| !symbol.is_epsilon() && !symbol.is_open()));
        Ok(Relation { fst, alphabet })
    }

    /// Afterwards `?` matches no symbol of `new` either.
    pub fn substitute_label(&self, target: Relation, old: Pair, new: &[Pair]) -> Bounded<Relation> {
        let new = Relation::new(Fst::any_of(new.iter().copied()));
        let fst =
            target.fst.expand_pairs(self.limit, |it| Ok((it == old).then(|| new.fst.clone())))?;
        Ok(Relation { fst, alphabet: &target.alphabet | &new.alphabet })
    }

    /// Where `old` is paired with another symbol, the upper side of `new` is paired with that.
    pub fn substitute_relation(
        &mut self,
        mut target: Relation,
        old: Symbol,
        new: Relation,
    ) -> Bounded<Relation> {
        // HFST forgets the symbol, so that `?` matches it.
        if !self.dialect.is_foma() && !new.alphabet.contains(&old) {
            target.alphabet.remove(&old);
        }
        let (both, alphabet) = self.harmonize(vec![target, new])?;
        let strings = both[1].project(Side::Upper);
        let side = |symbol| match symbol == old {
            true => strings.clone(),
            false => Fst::path([Pair::identity(symbol)]),
        };
        let fst =
            both[0].expand_pairs(self.limit, |pair| match pair.sides().map(|it| it == old) {
                [true, true] => Ok(Some(both[1].clone())),
                [false, false] => Ok(None),
                _ => side(pair.upper).cross(&side(pair.lower), self.limit).map(Some),
            })?;
        Ok(Relation { fst, alphabet })
    }
}
