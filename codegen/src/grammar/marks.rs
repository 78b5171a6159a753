//! Marks on paths: for one direction only, or from a special section of a dictionary.
//!
//! A mark is a flag diacritic that always succeeds, on the upper side alone. So a grammar stays one
//! transducer, rules on the surface side carry its marks along, and it is stored with them.

use std::borrow::Cow;

use oblik_runtime::SectionKind;

use super::Grammar;
use crate::fst::{Fst, Pair, Side, Symbol, Symbols};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    AnalysisOnly,
    GenerationOnly,
    /// Any but the standard kind, which has no mark.
    Section(SectionKind),
}

/// Stored grammars hold these names.
const NAMES: [(Mark, &str); 5] = [
    (Mark::AnalysisOnly, "@C.OblikMark.analysis-only@"),
    (Mark::GenerationOnly, "@C.OblikMark.generation-only@"),
    (Mark::Section(SectionKind::Inconditional), "@C.OblikMark.inconditional@"),
    (Mark::Section(SectionKind::Postblank), "@C.OblikMark.postblank@"),
    (Mark::Section(SectionKind::Preblank), "@C.OblikMark.preblank@"),
];

impl Mark {
    /// The mark of the section that lttoolbox calls `kind`.
    pub fn of_section(kind: &str) -> Option<Self> {
        Some(Self::Section(match kind {
            "standard" => SectionKind::Standard,
            "inconditional" => SectionKind::Inconditional,
            "postblank" => SectionKind::Postblank,
            "preblank" => SectionKind::Preblank,
            _ => return None,
        }))
    }

    /// The label that marks the paths through it.
    pub fn label(self, symbols: &mut Symbols) -> Pair {
        let name = NAMES.iter().find(|(mark, _)| *mark == self).map_or("", |(_, name)| name);
        Pair::new(symbols.intern(name), Symbol::EPSILON)
    }

    /// The marks that `symbols` holds.
    pub fn all_in(symbols: &Symbols) -> Vec<(Symbol, Self)> {
        NAMES.iter().filter_map(|&(mark, name)| Some((symbols.find(name)?, mark))).collect()
    }

    pub fn of(symbol: Symbol, symbols: &Symbols) -> Option<Self> {
        let name = symbols.is_flag(symbol).then(|| symbols.name(symbol))?;
        NAMES.iter().find(|(_, own)| *own == name).map(|(mark, _)| *mark)
    }
}

impl Grammar {
    /// The paths of the lexicon that lookup from `input` may take, without their marks.
    pub(crate) fn unmarked(&self, input: Side) -> Cow<'_, Fst> {
        let marks = Mark::all_in(&self.symbols);
        let mark_of = |pair: Pair| marks.iter().find(|it| it.0 == pair.upper).map(|it| it.1);
        if marks.is_empty() || self.lexicon.all_arcs().iter().all(|arc| mark_of(arc.pair).is_none())
        {
            return Cow::Borrowed(&self.lexicon);
        }
        let barred = if input == Side::Lower { Mark::GenerationOnly } else { Mark::AnalysisOnly };
        let fst = self.lexicon.flat_map_pairs(|pair| match mark_of(pair) {
            None => Some(pair),
            Some(mark) => (mark != barred).then_some(Pair::new(Symbol::EPSILON, pair.lower)),
        });
        // Determinising would multiply a section's words by the expressions of the others.
        Cow::Owned(fst.trim())
    }

    /// Swaps the analysis and the surface. Marks stay on the upper side.
    pub(crate) fn invert(&mut self) {
        let marks = Mark::all_in(&self.symbols);
        let is_mark = |pair: Pair| marks.iter().any(|(symbol, _)| *symbol == pair.upper);
        self.lexicon =
            self.lexicon.map_pairs(|pair| if is_mark(pair) { pair } else { pair.inverted() });
    }
}
