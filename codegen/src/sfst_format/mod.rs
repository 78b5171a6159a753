//! SFST's two stored forms of a transducer, each read and written.

pub(crate) mod binary;
pub(crate) mod text;

use std::borrow::Cow;

use crate::fst::{Symbol, Symbols};

const EMPTY: &str = "<>";

/// The symbol that SFST calls `name`.
pub(crate) fn intern(name: &str, symbols: &mut Symbols) -> Symbol {
    if name == EMPTY { Symbol::EPSILON } else { symbols.intern(name) }
}

/// What SFST calls `symbol`.
pub(crate) fn name(symbol: Symbol, symbols: &Symbols) -> Cow<'_, str> {
    if symbol.is_epsilon() { EMPTY.into() } else { symbols.name(symbol) }
}
