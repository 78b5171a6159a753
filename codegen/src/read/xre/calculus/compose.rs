//! Composition, and the ways in which it may treat flag diacritics.

use super::{Bounded, Calculus};
use crate::fst::{Flag, Fst, Pair, Side, Symbol};
use crate::read::xre::relation::Relation;

/// The variables of the same names in `hfst-xfst`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlagSettings {
    /// A flag between the two machines needs no partner.
    pub flag_is_epsilon: bool,
    /// `?` matches the other machine's flags.
    pub xerox_composition: bool,
    /// If both machines have flags, each keeps its own under new names.
    pub harmonize_flags: bool,
}

impl Default for FlagSettings {
    fn default() -> Self {
        Self { flag_is_epsilon: false, xerox_composition: true, harmonize_flags: false }
    }
}

impl Calculus {
    pub(super) fn compose(&mut self, mut top: Relation, mut bottom: Relation) -> Bounded<Relation> {
        let mut settings = self.flags;
        let has_flags = |it: &Relation| it.alphabet.iter().any(|&one| self.symbols.is_flag(one));
        if settings.harmonize_flags && has_flags(&top) && has_flags(&bottom) {
            (top, bottom) = (self.rename_flags(&top, "_1"), self.rename_flags(&bottom, "_2"));
            settings.flag_is_epsilon = true;
        }
        let matches_flags = settings.xerox_composition && !settings.flag_is_epsilon;
        self.extend_with(&mut top, &bottom.alphabet, matches_flags)?;
        self.extend_with(&mut bottom, &top.alphabet, matches_flags)?;
        if !settings.flag_is_epsilon {
            return Ok(Relation { fst: top.fst.compose(&bottom.fst, self.limit)?, ..top });
        }
        let with_flag = |fst: &Fst, side| {
            Vec::from_iter(fst.pairs().into_iter().filter(|it| self.symbols.is_flag(it.side(side))))
        };
        let unseen = [with_flag(&top.fst, Side::Lower), with_flag(&bottom.fst, Side::Upper)];
        if self.dialect.is_foma() {
            let fst = self.compose_past([&top.fst, &bottom.fst], unseen, true, |pair, _| pair)?;
            return Ok(Relation { fst, ..top });
        }
        // HFST erases the inner flags, and then doubles each flag that is left alone on an arc.
        let erase = |pair: Pair, inner| match inner {
            Side::Lower => Pair::new(pair.upper, Symbol::EPSILON),
            Side::Upper => Pair::new(Symbol::EPSILON, pair.lower),
        };
        let fst = self.compose_past([&top.fst, &bottom.fst], unseen, false, erase)?;
        let fst = fst.map_pairs(|pair| match pair.sides() {
            [flag, Symbol::EPSILON] | [Symbol::EPSILON, flag] if self.symbols.is_flag(flag) => {
                Pair::identity(flag)
            }
            _ => pair,
        });
        Ok(Relation { fst, ..top })
    }

    /// Composes two machines over one alphabet. The sorted `unseen` pairs of each pass the other
    /// one by, and come out as `outcome` gives them for their side that faces it.
    pub fn compose_past(
        &mut self,
        [top, bottom]: [&Fst; 2],
        unseen: [Vec<Pair>; 2],
        may_also_match: bool,
        outcome: impl Fn(Pair, Side) -> Pair,
    ) -> Bounded<Fst> {
        let markers = self.markers(unseen[0].len().max(unseen[1].len()));
        let hide = |fst: &Fst, unseen: &[Pair], stand_in: fn(Symbol) -> Pair| {
            fst.flat_map_pairs(|pair| {
                let hidden = unseen.binary_search(&pair).ok().map(|at| stand_in(markers[at]));
                hidden.into_iter().chain((hidden.is_none() || may_also_match).then_some(pair))
            })
        };
        let top = hide(top, &unseen[0], |marker| Pair::new(marker, Symbol::EPSILON));
        let bottom = hide(bottom, &unseen[1], |marker| Pair::new(Symbol::EPSILON, marker));
        Ok(top.compose(&bottom, self.limit)?.map_pairs(|pair| {
            match pair.sides().map(|symbol| markers.binary_search(&symbol)) {
                [Ok(at), _] => outcome(unseen[0][at], Side::Lower),
                [_, Ok(at)] => outcome(unseen[1][at], Side::Upper),
                _ => pair,
            }
        }))
    }

    fn rename_flags(&mut self, relation: &Relation, suffix: &str) -> Relation {
        let mut rename = |symbol: Symbol| {
            let name = self.symbols.name(symbol).into_owned();
            let Some(flag) = Flag::parse(&name) else { return symbol };
            let (start, end) = name.split_at("@P.".len() + flag.feature.len());
            self.symbols.intern(&format!("{start}{suffix}{end}"))
        };
        let names: foldhash::HashMap<Symbol, Symbol> =
            relation.alphabet.iter().map(|&symbol| (symbol, rename(symbol))).collect();
        let renamed = |symbol| names.get(&symbol).copied().unwrap_or(symbol);
        let fst = relation.fst.map_pairs(|pair| pair.map(renamed));
        Relation { fst, alphabet: names.into_values().collect() }
    }
}
