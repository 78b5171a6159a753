//! Expands `where` clauses.

use super::syntax::{Block, Matching, Rule, Term};
use crate::fst::Symbol;
use crate::session::{Diagnostic, Result, Source};

/// A value for each variable. Of two values for one name, the later counts.
pub(super) type Bindings = Vec<(Symbol, Term)>;

/// Each way to bind the variables of `rule`, or `None` if there may be more than `most`.
/// `spell_out` replaces the names of sets by their members.
pub(super) fn expand(
    source: &Source,
    rule: &Rule,
    most: usize,
    spell_out: impl Fn(&[Term]) -> Vec<Term>,
) -> Result<Option<Vec<Bindings>>> {
    let mut all = vec![Bindings::new()];
    for block in rule.blocks.iter().filter(|block| !block.variables.is_empty()) {
        let values: Vec<Vec<Term>> =
            block.variables.iter().map(|variable| spell_out(&variable.members)).collect();
        check_lengths(source, block, &values)?;
        let count = match block.matching {
            Matching::Matched => values[0].len(),
            _ => values.iter().fold(1, |count, list| list.len().saturating_mul(count)),
        };
        if count.saturating_mul(all.len().max(1)) > most {
            return Ok(None);
        }
        let bind = |positions: Vec<usize>| -> Bindings {
            let chosen = values.iter().zip(positions).map(|(list, position)| list[position]);
            block.variables.iter().map(|variable| variable.name).zip(chosen).collect()
        };
        let choices: Vec<Bindings> =
            (0..count).filter_map(|number| positions(block, &values, number)).map(bind).collect();
        all = choices
            .iter()
            .flat_map(|choice| all.iter().map(move |earlier| [&earlier[..], choice].concat()))
            .collect();
    }
    Ok(Some(all))
}

/// The position in each list for combination `number`, if the block allows it. The first variable
/// changes fastest, an order that matters when left-arrow conflicts are resolved.
fn positions(block: &Block, values: &[Vec<Term>], mut number: usize) -> Option<Vec<usize>> {
    if block.matching == Matching::Matched {
        return Some(vec![number; values.len()]);
    }
    let mut positions = Vec::with_capacity(values.len());
    for list in values {
        let position = number % list.len();
        if block.matching == Matching::Mixed && positions.contains(&position) {
            return None;
        }
        positions.push(position);
        number /= list.len();
    }
    Some(positions)
}

fn check_lengths(source: &Source, block: &Block, values: &[Vec<Term>]) -> Result<()> {
    let (first, expected) = (&block.variables[0].span, values[0].len());
    for (variable, list) in block.variables.iter().zip(values) {
        let name = &source.text[variable.span.clone()];
        let error =
            |message: String| -> Diagnostic { source.error(variable.span.clone(), message) };
        if list.is_empty() {
            return Err(error(format!("`{name}` has no values")));
        }
        if block.matching == Matching::Matched && list.len() != expected {
            let first = &source.text[first.clone()];
            return Err(error(format!(
                "`{name}` has {} values, but `{first}` has {expected}",
                list.len()
            ))
            .with_help("`matched` takes the values in step, so the lists must be equally long"));
        }
    }
    Ok(())
}
