//! A dictionary as it is written, without the entries that the options leave out.

use std::ops::Range;

use crate::fst::{Fst, Pair, Side, Symbols, Weight};
use crate::grammar::Mark;
use crate::session::Span;

#[derive(Default)]
pub(super) struct Dictionary {
    pub symbols: Symbols,
    pub letters: String,
    /// Each uses only those before it.
    pub paradigms: Vec<(String, Vec<Entry>)>,
    pub sections: Vec<(Mark, Vec<Entry>)>,
    /// The labels of all [`Item::Text`]s.
    pub pairs: Vec<Pair>,
}

pub(super) struct Entry {
    pub items: Vec<Item>,
    pub weight: Weight,
    pub analyses: bool,
    pub generates: bool,
    pub span: Span,
}

pub(super) enum Item {
    Text(Range<usize>),
    Paradigm(usize),
    Expression(Box<Fst>),
}

impl Entry {
    /// Whether lookup from `input` has this entry.
    pub fn serves(&self, input: Side) -> bool {
        if input == Side::Lower { self.analyses } else { self.generates }
    }
}
