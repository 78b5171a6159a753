//! foma's own functions.

use super::{Bounded, Calculus};
use crate::fst::{Fst, ListTable, Pair, Product, Side, StateId, Symbol, SymbolKind, Weight};
use crate::read::xre::relation::Relation;
use crate::session::{Diagnostic, Result};

impl Calculus {
    /// `arguments` are as many as `BUILT_INS` says.
    pub fn built_in(&mut self, name: &str, arguments: Vec<Relation>) -> Result<Relation> {
        let arguments = Vec::from_iter(arguments.into_iter().map(Relation::optimize));
        let symbol = |index: usize| match arguments[index].fst.all_arcs() {
            [only] => Ok(only.pair.upper),
            _ => Err(Diagnostic::error(format!("argument {} must be one symbol", index + 1))),
        };
        if name == "_sublabel" {
            let (target, new) = (arguments[0].clone(), arguments[2].clone());
            return Ok(self.substitute_relation(target, symbol(1)?, new)?);
        }
        let (all, alphabet) = self.harmonize(arguments.clone())?;
        let (fst, limit) = (&all[0], self.limit);
        let ambiguous = || fst.ambiguous_uppers(limit).map(Fst::optimize);
        let fst = match name {
            "_eq" => self.equal_stretches(&all, self.any_symbol(&alphabet))?,
            "_lm" => return Ok(Relation::new(self.letters(fst)?)),
            "_close" => fst.flat_map_pairs(|pair| (!pair.is_open()).then_some(pair)),
            "_closeu" => {
                fst.flat_map_pairs(|it| (!it.sides().contains(&Symbol::UNKNOWN)).then_some(it))
            }
            "_flatten" => {
                let gap = symbol(1)?;
                let shown = |it: Symbol| Pair::identity(if it.is_epsilon() { gap } else { it });
                let pairs = |pair: Pair| Fst::path(pair.sides().map(shown)).project(Side::Upper);
                fst.expand_pairs(limit, |pair| Ok(Some(pairs(pair))))?
            }
            "_ambdom" => ambiguous()?,
            "_ambpart" => ambiguous()?.compose(fst, limit)?,
            "_unambpart" => fst
                .project(Side::Upper)
                .subtract(&ambiguous()?, limit)?
                .optimize()
                .compose(fst, limit)?,
            "_isunambiguous" if ambiguous()?.is_empty() => Fst::epsilon(),
            "_isunambiguous" => Fst::nothing(),
            _ => {
                let (mut builder, loops) = (fst.to_builder(), all.get(1).map(Fst::pairs));
                for state in fst.states() {
                    match (name, fst.is_final(state)) {
                        ("_allfinal", _) => builder.set_final(state, Weight::ZERO),
                        ("_addfinalloop", false) | ("_addnonfinalloop", true) => {}
                        _ => (loops.iter().flatten())
                            .for_each(|&pair| builder.add_arc(state, pair, Weight::ZERO, state)),
                    }
                }
                builder.finish()
            }
        };
        Ok(Relation { fst, alphabet })
    }

    /// Splits each multi-character symbol into its characters.
    fn letters(&self, fst: &Fst) -> Bounded<Fst> {
        let spelt = |symbol| match self.symbols.kind(symbol) {
            SymbolKind::Text(name) => name.chars().map(Symbol::from).collect(),
            _ => vec![symbol],
        };
        fst.expand_pairs(self.limit, |pair| {
            let [upper, lower] = pair.sides().map(spelt);
            Ok((upper.len() + lower.len() > 2).then(|| Fst::path(Pair::align(&upper, &lower))))
        })
    }

    /// `_eq(A, L, R)`: the paths of A whose lower side has the same string between each L and the
    /// R after it, and those that have no two such stretches.
    fn equal_stretches(&mut self, arguments: &[Fst], any: Vec<Pair>) -> Bounded<Fst> {
        let (fst, left, right, limit) = (&arguments[0], &arguments[1], &arguments[2], self.limit);
        let markers = self.markers(2);
        let mark = |index: usize| Fst::path([Pair::new(Symbol::EPSILON, markers[index])]);
        let all = Fst::universal(any);
        let plain = all.subtract(&Fst::concat_all([&all, &left.union(right), &all]), limit)?;
        let stretch = Fst::concat_all([left, &mark(0), &plain, &mark(1), right, &plain]);
        let bracket = Fst::concat_all([&plain, &stretch, &stretch.plus()]).optimize();
        let others = all.subtract(&bracket.project(Side::Upper), limit)?.optimize();
        let marked = fst.compose(&bracket, limit)?.optimize();
        // Beside the state: the first stretch, whether it is whole, and the place in a stretch.
        let mut firsts = ListTable::default();
        let start = (StateId::START, firsts.intern(&[]).0, false, None::<usize>);
        let mut is_too_large = false;
        let equal = Product::explore(start, limit, |(state, first, is_whole, place), product| {
            is_too_large |= firsts.item_count() > limit;
            if let Some(weight) = marked.final_weight(state) {
                product.accept(weight);
            }
            for arc in marked.arcs(state).iter().filter(|_| !is_too_large) {
                let (symbol, known) = (arc.pair.lower, firsts.get(first));
                let (pair, next) = match place {
                    _ if symbol == markers[0] => (Pair::EPSILON, (first, is_whole, Some(0))),
                    Some(at) if symbol == markers[1] && at == known.len() => {
                        (Pair::EPSILON, (first, true, None))
                    }
                    _ if place.is_none() || symbol.is_epsilon() => {
                        (arc.pair, (first, is_whole, place))
                    }
                    Some(at) if !is_whole => {
                        let longer = [known, &[symbol]].concat();
                        (arc.pair, (firsts.intern(&longer).0, false, Some(at + 1)))
                    }
                    Some(at) if known.get(at) == Some(&symbol) => {
                        (arc.pair, (first, true, Some(at + 1)))
                    }
                    _ => continue,
                };
                product.arc(pair, arc.weight, (arc.target, next.0, next.1, next.2));
            }
        })?;
        crate::fst::TooLarge::check(firsts.item_count(), limit)?;
        Ok(equal.union(&fst.compose(&others, limit)?))
    }
}
