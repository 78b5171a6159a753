//! The value of an expression, with the traces of its making that SFST's operators can see.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::fst::{Fst, Pair, Product, Side, StateId, TooLarge, Weight};

#[derive(Clone, Debug)]
pub(super) struct Value {
    /// Its start state has arcs into it only where SFST's has, as `?` depends on that.
    pub fst: Rc<Fst>,
    /// The pairs that came in through the alphabet, variables and files. A rule takes its
    /// complements in these, so it lets through some pairs that the alphabet lacks.
    pub listed: BTreeSet<Pair>,
    /// Whether SFST takes the machine to be minimal, as it does a variable, a binary file and most
    /// rules.
    pub is_stored: bool,
    /// Whether the machine is a few minimal ones in a row, or close to that. Minimising such a
    /// machine before a product costs more than it saves.
    pub is_tidy: bool,
}

impl From<Fst> for Value {
    fn from(fst: Fst) -> Self {
        Self { fst: Rc::new(fst), listed: BTreeSet::new(), is_stored: false, is_tidy: false }
    }
}

impl Value {
    /// `.*`
    pub fn anything(alphabet: &[Pair]) -> Self {
        let listed = alphabet.iter().copied().collect();
        Self { listed, ..Fst::universal(alphabet.iter().copied()).into() }
    }

    fn made_from(fst: Fst, operands: &[&Self]) -> Self {
        let listed = operands.iter().flat_map(|operand| &operand.listed).copied().collect();
        Self { listed, ..fst.into() }
    }

    pub fn concat(parts: &[&Self]) -> Self {
        let fst = Fst::concat_all(parts.iter().map(|part| &*part.fst));
        let tidy_parts = parts.iter().filter(|part| part.is_tidy);
        let tidy_size: usize = tidy_parts.map(|part| part.fst.size()).sum();
        let is_tidy = tidy_size >= fst.size() - fst.size() / 16;
        Self { is_tidy, ..Self::made_from(fst, parts) }
    }

    pub fn union(choices: &[&Self]) -> Self {
        Self::made_from(Fst::union_all(choices.iter().map(|choice| &*choice.fst)), choices)
    }

    pub fn star(&self) -> Self {
        Self::made_from(self.fst.star(), &[self])
    }

    pub fn plus(&self) -> Self {
        Self { is_tidy: self.is_tidy, ..Self::made_from(with_own_start(self.fst.plus()), &[self]) }
    }

    /// SFST just makes the start state final, which also accepts what leads back to it.
    pub fn optional(self) -> Self {
        let mut builder = self.fst.to_builder();
        builder.set_final(StateId::START, Weight::ZERO);
        Self { fst: Rc::new(builder.finish()), ..self }
    }

    pub fn insert_freely(self, pair: Pair) -> Self {
        Self { fst: Rc::new(self.fst.insert_freely(&[pair])), ..self }
    }

    pub fn map_pairs(self, replace: impl Fn(Pair) -> Pair) -> Self {
        let listed = self.listed.iter().map(|&pair| replace(pair));
        let listed = listed.filter(|pair| !pair.is_epsilon()).collect();
        Self { fst: Rc::new(self.fst.map_pairs(replace)), listed, ..self }
    }

    pub fn project(self, side: Side) -> Self {
        Self {
            is_stored: false,
            is_tidy: false,
            ..self.map_pairs(|pair| Pair::identity(pair.side(side)))
        }
    }

    pub fn intersect(mut self, mut other: Self, limit: usize) -> Result<Self, TooLarge> {
        self.listed.append(&mut other.listed);
        let fst = minimal(self.fst, limit)?.intersect(&*minimal(other.fst, limit)?, limit)?;
        Ok(Self { listed: self.listed, ..fst.into() })
    }

    pub fn subtract(mut self, mut other: Self, limit: usize) -> Result<Self, TooLarge> {
        self.listed.extend(self.fst.reachable().pairs());
        self.listed.append(&mut other.listed);
        let fst = with_own_start(tidy(self.fst).subtract(&other.fst, limit)?);
        Ok(Self { listed: self.listed, ..fst.into() })
    }

    pub fn compose(self, below: Self, limit: usize) -> Result<Self, TooLarge> {
        let [top, bottom] = [self.listed, below.listed].map(Fst::universal);
        let listed = top.compose_in_every_order(&bottom, limit)?.pairs().into_iter().collect();
        // Empty arcs in both operands would be taken in every order.
        let spares_top = self.is_tidy && self.fst.size() > below.fst.size();
        let top = if spares_top { self.fst } else { tidy(self.fst) };
        let fst = top.compose_in_every_order(&tidy(below.fst), limit)?;
        Ok(Self { listed, ..fst.into() })
    }

    /// The complement in the listed pairs. As in SFST, the machine's own pairs are allowed too,
    /// for as long as a string stays on its paths.
    pub fn negate(self, limit: usize) -> Result<Self, TooLarge> {
        let fst = minimal(self.fst, limit)?;
        let mut leaving = self.listed.clone();
        if !self.is_stored {
            leaving.extend(fst.pairs());
        }
        // `None` is the state of the strings that have left the machine's paths.
        let complement = Product::explore(Some(StateId::START), limit, |state, product| {
            if !state.is_some_and(|state| fst.is_final(state)) {
                product.accept(Weight::ZERO);
            }
            let Some(state) = state else {
                return self.listed.iter().for_each(|&pair| product.arc(pair, Weight::ZERO, None));
            };
            for arc in fst.arcs(state) {
                product.arc(arc.pair, Weight::ZERO, Some(arc.target));
            }
            for &pair in leaving.iter().filter(|&&pair| fst.arcs_with_pair(state, pair).is_empty())
            {
                product.arc(pair, Weight::ZERO, None);
            }
        })?;
        Ok(Self { listed: leaving, ..complement.into() })
    }
}

/// Minimises a shared machine, with no copy if it is minimal already.
pub(super) fn minimal(fst: Rc<Fst>, limit: usize) -> Result<Rc<Fst>, TooLarge> {
    if fst.is_minimal() { Ok(fst) } else { Rc::unwrap_or_clone(fst).minimize(limit).map(Rc::new) }
}

/// The paths of `relation` whose `side` is a string on that side of `centre`.
pub(super) fn mappings_of(
    centre: &Fst,
    side: Side,
    relation: &Fst,
    limit: usize,
) -> Result<Fst, TooLarge> {
    relation.restricted_to(side, &centre.project(side).optimize(), limit)
}

pub(super) fn returns_to_start(fst: &Fst) -> bool {
    fst.all_arcs().iter().any(|arc| arc.target == StateId::START)
}

fn with_own_start(fst: Fst) -> Fst {
    if returns_to_start(&fst) { Fst::concat_all([&fst]) } else { fst }
}

/// Shrinks the operand of a product, keeping its start state to itself if it was so.
fn tidy(fst: Rc<Fst>) -> Rc<Fst> {
    if fst.is_minimal() {
        return fst;
    }
    let had_own_start = !returns_to_start(&fst);
    let small = Rc::unwrap_or_clone(fst).optimize();
    Rc::new(if had_own_start { with_own_start(small) } else { small })
}
