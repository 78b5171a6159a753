//! Refuses cycles that read nothing and weigh less than nothing: each turn would be a better parse.

use crate::fst::{Arc, Fst, Side, Weight};
use crate::grammar::Grammar;
use crate::session::{Diagnostic, Result};

pub(super) fn check(fst: &Fst, input: Side, grammar: &Grammar) -> Result<()> {
    let cycle = fst.find_negative_cycle(|arc| !grammar.is_read(arc.pair.side(input)));
    let Some(cycle) = cycle else { return Ok(()) };
    let error = negative_loop_error(&cycle, input, grammar);
    let help = format!("{}; `oblik check` says where it is", error.help().unwrap_or_default());
    Err(error.with_help(help))
}

#[doc(hidden)]
pub fn negative_loop_error(cycle: &[Arc], input: Side, grammar: &Grammar) -> Diagnostic {
    let weight = cycle.iter().fold(Weight::ZERO, |sum, arc| sum + arc.weight);
    let output: String = cycle
        .iter()
        .take(20)
        .map(|arc| grammar.output_text(arc.pair.side(input.other())))
        .collect();
    let side = if input == Side::Lower { "surface text" } else { "analysis" };
    Diagnostic::error(format!("a loop that reads no {side} and writes `{output}` has the negative weight {weight}"))
        .with_help("each turn would give a better result, so none is best; raise the loop's weight to 0 or more")
}
