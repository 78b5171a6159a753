//! Agreement variables. Each stands in its expression as one symbol, spelt as its name, until
//! the statement ends. The expression is then copied once for each of the variable's values.

use std::rc::Rc;

use super::Lowering;
use super::value::Value;
use crate::fst::{Arc, Fst, FstBuilder, Pair, StateId, Symbol, TooLarge};
use crate::read::sfst::syntax::Location;
use crate::session::{Diagnostic, Result};

/// An agreement variable that has been used and not yet expanded.
pub(super) struct Pending {
    placeholder: Symbol,
    values: Values,
}

enum Values {
    Symbols(Vec<Symbol>),
    /// The paths of an acyclic, minimal machine.
    Paths(Rc<Fst>),
}

impl Lowering<'_> {
    /// The placeholder for `#=name#`.
    pub(super) fn agreeing_symbol(&mut self, name: Location) -> Result<Symbol> {
        let mut symbols = self.look_up(&self.ranges, name)?.clone();
        symbols.sort_unstable();
        symbols.dedup();
        Ok(self.placeholder(name, Values::Symbols(symbols)))
    }

    /// The placeholder for `$=name$`.
    pub(super) fn agreeing_transducer(&mut self, name: Location) -> Result<Symbol> {
        let fst = self.look_up(&self.variables, name)?.clone();
        Ok(self.placeholder(name, Values::Paths(fst)))
    }

    fn placeholder(&mut self, name: Location, values: Values) -> Symbol {
        let placeholder = self.build.symbols.intern(self.sources.text(name));
        self.seen.insert(placeholder);
        if !self.pending.iter().any(|pending| pending.placeholder == placeholder) {
            self.pending.push(Pending { placeholder, values });
        }
        placeholder
    }

    /// Warns if an operator that compares symbols is about to meet a placeholder.
    pub(super) fn warn_of_agreement(&mut self, operands: &[&Value], at: Location) {
        let arcs = operands.iter().flat_map(|operand| operand.fst.all_arcs());
        let is_used = |symbol: &Symbol| arcs.clone().any(|arc| arc.pair.sides().contains(symbol));
        if let Some(symbol) = self.pending.iter().map(|pending| pending.placeholder).find(is_used) {
            let name = self.build.symbols.name(symbol);
            self.warn(
                at,
                format!("this operator sees the name {name}, not the variable's values"),
                "assign the part with the agreement variable to a plain variable first",
            );
        }
    }

    /// Replaces the placeholders of all pending variables by their values.
    pub(super) fn expand_agreement(&mut self, mut fst: Rc<Fst>) -> Result<Rc<Fst>> {
        let most = self.build.compiler.limits().max_agreement;
        let pending = std::mem::take(&mut self.pending);
        let counts = pending.iter().map(|variable| match &variable.values {
            Values::Symbols(symbols) => symbols.len(),
            Values::Paths(values) => paths(values).take(most.saturating_add(1)).count(),
        });
        if counts.fold(1, |product: usize, count| product.saturating_mul(count.max(1))) > most {
            return Err(Diagnostic::error(format!(
                "the agreement variables here have more than {most} combinations of values"
            ))
            .with_help("split the expression, or raise `--max-agreement`"));
        }
        for Pending { placeholder, values } in pending {
            let template = Rc::unwrap_or_clone(fst).optimize();
            let copies: Box<dyn Iterator<Item = Fst>> = match &values {
                Values::Symbols(symbols) => Box::new(
                    symbols.iter().map(|&value| with_symbol(&template, placeholder, value)),
                ),
                Values::Paths(values) => {
                    Box::new(paths(values).map(|value| with_path(&template, placeholder, &value)))
                }
            };
            let (mut union, end) = FstBuilder::with_end();
            for copy in copies {
                union.splice(StateId::START, &copy, end);
                TooLarge::check(union.size(), self.limit)?;
            }
            fst = Rc::new(union.finish());
        }
        Ok(fst)
    }
}

fn with_symbol(template: &Fst, placeholder: Symbol, value: Symbol) -> Fst {
    let fill = |symbol| if symbol == placeholder { value } else { symbol };
    template.map_pairs(|pair| pair.map(fill))
}

fn with_path(template: &Fst, placeholder: Symbol, value: &[Pair]) -> Fst {
    let is_slot = |pair: Pair| pair == Pair::identity(placeholder);
    let mut builder = template.flat_map_pairs(|pair| (!is_slot(pair)).then_some(pair)).to_builder();
    let value = Fst::path(value.iter().copied());
    for state in template.states() {
        for slot in template.arcs_with_pair(state, Pair::identity(placeholder)) {
            builder.splice(state, &value, slot.target);
        }
    }
    builder.finish()
}

/// The accepted paths of an acyclic machine, depth first.
fn paths(fst: &Fst) -> impl Iterator<Item = Vec<Pair>> {
    let mut pairs = Vec::new();
    let mut untried: Vec<std::slice::Iter<'_, Arc>> = vec![fst.arcs(StateId::START).iter()];
    let longer = std::iter::from_fn(move || {
        loop {
            let Some(arc) = untried.last_mut()?.next() else {
                untried.pop();
                pairs.pop();
                continue;
            };
            pairs.push(arc.pair);
            untried.push(fst.arcs(arc.target).iter());
            if fst.is_final(arc.target) {
                return Some(pairs.clone());
            }
        }
    });
    fst.is_final(StateId::START).then(Vec::new).into_iter().chain(longer)
}
