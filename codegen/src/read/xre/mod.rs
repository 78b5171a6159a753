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

use crate::fst::{Room, Symbols};
use crate::session::{Limits, Result, Source, Span};

/// Named expressions. `None` marks one that did not compile.
pub(crate) type Definitions = foldhash::HashMap<String, Option<Relation>>;

/// Compiles the expression that `span` holds, and takes its size from `room`.
pub(crate) fn compile(
    source: &Source,
    span: Span,
    definitions: &Definitions,
    symbols: &mut Symbols,
    limits: Limits,
    room: &mut Room,
) -> Result<Relation> {
    let tree = parse::parse(source, span.clone(), limits)?;
    let limit = limits.max_automaton_size;
    let mut lowering = lower::Lowering { source, definitions, symbols, limit, room: *room };
    let relation = lowering.lower(&tree)?.optimize();
    room.take(relation.fst.size()).map_err(source.blame(span))?;
    Ok(relation)
}
