//! Refuses cycles that read nothing and weigh less than nothing: each turn would be a better parse.

use std::collections::VecDeque;

use crate::fst::{Arc, Fst, Side, StateId, Weight};
use crate::grammar::Grammar;
use crate::session::{Diagnostic, Result};

pub(super) fn check(fst: &Fst, input: Side, grammar: &Grammar) -> Result<()> {
    let reads_nothing = |arc: &Arc| !grammar.is_read(arc.pair.side(input));
    if !fst.all_arcs().iter().any(|arc| arc.weight < Weight::ZERO && reads_nothing(arc))
        || fst.find_cycle(reads_nothing).is_none()
    {
        return Ok(());
    }
    let Some(cycle) = find(fst, reads_nothing) else { return Ok(()) };
    let weight = cycle.iter().fold(Weight::ZERO, |sum, arc| sum + arc.weight);
    let output: String = cycle
        .iter()
        .take(20)
        .map(|arc| grammar.output_text(arc.pair.side(input.other())))
        .collect();
    let side = if input == Side::Lower { "surface text" } else { "analysis" };
    Err(Diagnostic::error(format!("a loop that reads no {side} and writes `{output}` has the negative weight {weight}"))
        .with_help("each turn would give a better result, so none is best; raise the loop's weight to 0 or more"))
}

/// Bellman–Ford from all states at once. A cycle among the best arcs so far is a negative one.
fn find(fst: &Fst, follow: impl Fn(&Arc) -> bool) -> Option<Vec<Arc>> {
    let count = fst.state_count();
    let mut distances = vec![Weight::ZERO; count];
    let mut best_arcs: Vec<Option<(StateId, Arc)>> = vec![None; count];
    let mut queued = vec![true; count];
    let mut queue: VecDeque<StateId> = fst.states().collect();
    let mut improvements = 0;
    while let Some(state) = queue.pop_front() {
        queued[state.index()] = false;
        for arc in fst.arcs(state).iter().filter(|arc| follow(arc)) {
            let (target, through) = (arc.target.index(), distances[state.index()] + arc.weight);
            if through < distances[target] {
                distances[target] = through;
                best_arcs[target] = Some((state, *arc));
                improvements += 1;
                if !std::mem::replace(&mut queued[target], true) {
                    queue.push_back(arc.target);
                }
            }
        }
        if improvements >= count || queue.is_empty() {
            improvements = 0;
            let mut best = crate::fst::FstBuilder::with_states(count);
            for (source, arc) in best_arcs.iter().flatten() {
                best.add_arc(*source, arc.pair, arc.weight, arc.target);
            }
            if let Some(cycle) = best.finish().find_cycle(|_| true) {
                return Some(cycle);
            }
        }
    }
    None
}
