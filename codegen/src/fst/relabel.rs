//! Operations that change labels and weights and leave the states alone. All take linear time.

use super::{Arc, Fst, Pair, Side, Symbol, SymbolKind, Symbols, TooLarge, Weight};

impl Fst {
    /// Replaces each arc by one arc for each pair that `replace` gives for its label.
    pub fn flat_map_pairs<I: IntoIterator<Item = Pair>>(
        &self,
        mut replace: impl FnMut(Pair) -> I,
    ) -> Self {
        let (mut offsets, mut arcs) = (vec![0], Vec::with_capacity(self.arc_count()));
        for state in self.states() {
            for arc in self.arcs(state) {
                arcs.extend(replace(arc.pair).into_iter().map(|pair| Arc { pair, ..*arc }));
            }
            offsets.push(arcs.len() as u32);
        }
        Self::from_grouped_arcs(offsets, arcs, self.finals.clone())
    }

    pub fn map_pairs(&self, mut replace: impl FnMut(Pair) -> Pair) -> Self {
        self.flat_map_pairs(|pair| [replace(pair)])
    }

    pub fn invert(&self) -> Self {
        self.map_pairs(Pair::inverted)
    }

    /// The identity relation on the strings of one side.
    pub fn project(&self, side: Side) -> Self {
        self.map_pairs(|pair| match pair.side(side) {
            Symbol::UNKNOWN => Pair::identity(Symbol::IDENTITY),
            symbol => Pair::identity(symbol),
        })
    }

    /// Adds `weight` to every path.
    pub fn add_weight(mut self, weight: Weight) -> Self {
        self.finals.iter_mut().flatten().for_each(|old| *old += weight);
        self
    }

    pub fn unweighted(&self) -> Self {
        if !self.is_weighted() {
            return self.clone();
        }
        let arcs = self.arcs.iter().map(|arc| Arc { weight: Weight::ZERO, ..*arc }).collect();
        let finals = self.finals.iter().map(|weight| weight.map(|_| Weight::ZERO)).collect();
        Self::from_grouped_arcs(self.offsets.clone(), arcs, finals)
    }

    /// Spells out, beside each arc with an open symbol or a class, the arcs for `added`: symbols
    /// that are about to join the alphabet, and that such arcs will then no longer match.
    pub fn spell_out(
        &self,
        added: &[Symbol],
        symbols: &Symbols,
        limit: usize,
    ) -> Result<Self, TooLarge> {
        let mut extra = foldhash::HashMap::<Pair, Vec<Pair>>::default();
        for pair in self.pairs() {
            let spelt = match pair.sides().map(|open| matched_by(open, added, symbols)) {
                [None, None] => continue,
                [Some(uppers), None] => {
                    uppers.into_iter().map(|upper| Pair::new(upper, pair.lower)).collect()
                }
                [None, Some(lowers)] => {
                    lowers.into_iter().map(|lower| Pair::new(pair.upper, lower)).collect()
                }
                [Some(copied), _] if pair.upper == pair.lower && pair.upper != Symbol::UNKNOWN => {
                    copied.into_iter().map(Pair::identity).collect()
                }
                [Some(mut uppers), Some(mut lowers)] => {
                    TooLarge::check(uppers.len() * lowers.len(), limit)?;
                    uppers.push(pair.upper);
                    lowers.push(pair.lower);
                    let all = uppers.iter().flat_map(|&upper| {
                        lowers.iter().map(move |&lower| Pair::new(upper, lower))
                    });
                    all.filter(|new| new.upper != new.lower).collect()
                }
            };
            extra.insert(pair, spelt);
        }
        if extra.is_empty() {
            return Ok(self.clone());
        }
        let extra_for = |pair: Pair| extra.get(&pair).map_or(&[][..], Vec::as_slice);
        let growth: usize = self.arcs.iter().map(|arc| extra_for(arc.pair).len()).sum();
        TooLarge::check(self.size() + growth, limit)?;
        Ok(self.flat_map_pairs(|pair| extra_for(pair).iter().copied().chain([pair])))
    }
}

/// The `candidates` that an open symbol or a class matches; `None` for any other symbol.
fn matched_by(open: Symbol, candidates: &[Symbol], symbols: &Symbols) -> Option<Vec<Symbol>> {
    let candidates = candidates.iter().copied();
    match symbols.kind(open) {
        SymbolKind::Identity | SymbolKind::Unknown => {
            Some(candidates.filter(|&symbol| !symbols.is_flag(symbol)).collect())
        }
        SymbolKind::Class(ranges) => {
            let holds =
                |character| ranges.iter().any(|&(low, high)| (low..=high).contains(&character));
            Some(candidates.filter(|symbol| symbol.as_char().is_some_and(holds)).collect())
        }
        _ => None,
    }
}
