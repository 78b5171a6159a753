//! Xerox regular expressions, as HFST reads them.

mod lower;
mod parse;
mod relation;
mod rules;
mod scan;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use relation::Relation;

use crate::fst::Symbols;
use crate::session::{Limits, Result, Source, Span};

/// Named expressions. `None` marks one that did not compile.
pub(crate) type Definitions = foldhash::HashMap<String, Option<Relation>>;

/// Compiles the expression that `span` holds.
pub(crate) fn compile(
    source: &Source,
    span: Span,
    definitions: &Definitions,
    symbols: &mut Symbols,
    limits: Limits,
) -> Result<Relation> {
    let tree = parse::parse(source, span, limits)?;
    let limit = limits.max_automaton_size;
    Ok(lower::Lowering { source, definitions, symbols, limit }.lower(&tree)?.optimize())
}
