//! Lowers a syntax tree to the transducer algebra.

use super::relation::{Relation, any_symbol};
use super::tree::{self, Arrow, Binary, Choice, Expression, Kind, Unary};
use super::{Definitions, rules};
use crate::fst::{Fst, Pair, Product, Room, Side, StateId, Symbol, Symbols, TooLarge, Weight};
use crate::session::{Diagnostic, Result, Source, check_stack};

pub(super) struct Lowering<'a> {
    pub source: &'a Source,
    pub definitions: &'a Definitions,
    pub symbols: &'a mut Symbols,
    pub limit: usize,
    /// What earlier expressions leave of the limit.
    pub room: Room,
}

impl Lowering<'_> {
    pub fn lower(&mut self, expression: &Expression) -> Result<Relation> {
        self.lower_kind(&expression.kind).map_err(self.source.blame(expression.span.clone()))
    }

    fn lower_kind(&mut self, kind: &Kind) -> Result<Relation> {
        check_stack()?;
        match kind {
            Kind::Name(name) => self.name(name),
            Kind::Characters(text) => Ok(Relation::string(text.chars().map(Symbol::from))),
            Kind::Any => Ok(Relation::symbol(Symbol::IDENTITY)),
            // It stays out of the alphabet, so that `?` does not match it.
            Kind::WordEdge => Ok(Relation {
                alphabet: Default::default(),
                ..Relation::symbol(self.symbols.intern(rules::WORD_EDGE))
            }),
            Kind::Sequence(parts) => self.combine(None, parts, |parts| Fst::concat_all(parts)),
            Kind::Chain(first, rest) => {
                let mut result = self.lower(first)?;
                // A long union is joined at once, or it would be copied for each operand.
                for run in rest.chunk_by(|a, b| (a.0, b.0) == (Binary::Union, Binary::Union)) {
                    result = match &run[0] {
                        (Binary::Union, _) => {
                            let choices = run.iter().map(|(_, choice)| choice);
                            self.combine(Some(result), choices, |all| Fst::union_all(all))?
                        }
                        (operator, operand) => {
                            let right = self.lower(operand)?.optimize();
                            self.binary(*operator, result.optimize(), right)?
                        }
                    };
                }
                Ok(result)
            }
            Kind::Apply(operand, operators) => {
                let operand = self.lower(operand)?;
                operators.iter().try_fold(operand, |done, &next| self.unary(next, done.optimize()))
            }
            Kind::Substitute { target, old, new } => self.substitute(target, old, new),
            Kind::Restrict(centre, contexts) => {
                let centre = self.language(centre)?;
                let contexts = self.contexts(contexts)?;
                Ok(rules::restrict(centre, contexts, self.symbols, self.limit)?)
            }
            Kind::Replace(arrow, written) => {
                let rules = written.iter().map(|rule| self.rule(rule)).collect::<Result<_>>()?;
                Ok(rules::replace(*arrow, rules, self.symbols, self.limit)?)
            }
        }
    }

    fn name(&mut self, name: &str) -> Result<Relation> {
        Ok(match (self.definitions.get(name), name) {
            (Some(Some(defined)), _) => defined.clone(),
            (Some(None), _) => {
                return Err(Diagnostic::error(format!("the definition of `{name}` has an error")));
            }
            (_, "@0@" | "@_EPSILON_SYMBOL_@") => Relation::symbol(Symbol::EPSILON),
            (_, "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@") => Relation::symbol(Symbol::IDENTITY),
            _ => Relation::symbol(self.symbols.intern(name)),
        })
    }

    fn combine<'e>(
        &mut self,
        first: Option<Relation>,
        rest: impl IntoIterator<Item = &'e Expression>,
        join: impl FnOnce(&[Fst]) -> Fst,
    ) -> Result<Relation> {
        let mut operands = Vec::from_iter(first);
        let mut room = self.room;
        room.take(operands.first().map_or(0, |first| first.fst.size()))?;
        for expression in rest {
            let operand = self.lower(expression)?;
            room.take(operand.fst.size())?;
            operands.push(operand);
        }
        let (operands, alphabet) = Relation::harmonize(operands, self.symbols, self.limit)?;
        Ok(Relation { fst: join(&operands), alphabet })
    }

    fn language(&mut self, expression: &Expression) -> Result<Relation> {
        let relation = self.lower(expression)?.optimize();
        require_language(&relation, "a rule")
            .map_err(self.source.blame(expression.span.clone()))?;
        Ok(relation)
    }

    fn contexts(&mut self, contexts: &[tree::Context]) -> Result<Vec<[Relation; 2]>> {
        let lower =
            |both: &tree::Context| Ok([self.language(&both.left)?, self.language(&both.right)?]);
        contexts.iter().map(lower).collect()
    }

    fn rule(&mut self, rule: &tree::Rule) -> Result<rules::Rule> {
        let mut mappings = Vec::new();
        for tree::Mapping { from, to, closing } in &rule.mappings {
            let (from, to) = (self.language(from)?, self.language(to)?);
            let Some(closing) = closing else {
                mappings.push(self.binary(Binary::Cross, from, to)?);
                continue;
            };
            let (closing, nothing) = (self.language(closing)?, Relation::symbol(Symbol::EPSILON));
            let opening = self.binary(Binary::Cross, nothing.clone(), to)?;
            let closing = self.binary(Binary::Cross, nothing, closing)?;
            let (parts, alphabet) =
                Relation::harmonize(vec![opening, from, closing], self.symbols, self.limit)?;
            mappings.push(Relation { fst: Fst::concat_all(&parts), alphabet });
        }
        let (mappings, alphabet) = Relation::harmonize(mappings, self.symbols, self.limit)?;
        Ok(rules::Rule {
            mapping: Relation { fst: Fst::union_all(&mappings), alphabet },
            contexts: self.contexts(&rule.contexts)?,
            context_sides: rule.context_sides,
        })
    }

    fn binary(
        &mut self,
        operator: Binary,
        mut left: Relation,
        mut right: Relation,
    ) -> Result<Relation> {
        if operator == Binary::Cross {
            require_language(&left, "a cross product")?;
            require_language(&right, "a cross product")?;
        }
        if matches!(operator, Binary::Compose | Binary::ComposeLeniently) {
            left.let_flags_pass(&right.alphabet, self.symbols, self.limit)?;
            right.let_flags_pass(&left.alphabet, self.symbols, self.limit)?;
        }
        let (operands, alphabet) =
            Relation::harmonize(vec![left, right], self.symbols, self.limit)?;
        let (left, right, limit) = (&operands[0], &operands[1], self.limit);
        let all = Fst::universal(any_symbol(&alphabet, self.symbols));
        let never_in_order = |first, second| {
            all.subtract(&Fst::concat_all([&all, first, &all, second, &all]), limit)
        };
        let fst = match operator {
            Binary::Compose => left.compose(right, limit)?,
            Binary::ComposeLeniently => {
                priority_union(&left.compose(right, limit)?, left, Side::Upper, limit)?
            }
            Binary::Cross => left.cross(right, limit)?,
            Binary::Shuffle => shuffle(left, right, limit)?,
            Binary::Before => never_in_order(right, left)?,
            Binary::After => never_in_order(left, right)?,
            Binary::Union => left.union(right),
            Binary::Intersect => left.intersect(right, limit)?,
            Binary::Subtract => left.subtract(right, limit)?,
            Binary::PriorityUnion(side) => priority_union(left, right, side, limit)?,
            Binary::Ignore => left.ignore(right, limit)?,
            Binary::IgnoreInside => {
                let at_an_end = right.concat(&all).union(&all.concat(right));
                left.ignore(right, limit)?.subtract(&at_an_end, limit)?.union(left)
            }
        };
        Ok(Relation { fst, alphabet })
    }

    fn unary(&mut self, operator: Unary, operand: Relation) -> Result<Relation> {
        let (fst, limit) = (&operand.fst, self.limit);
        let any = Fst::any_of(any_symbol(&operand.alphabet, self.symbols));
        let all = any.star();
        let contain = |inner: &Fst| Fst::concat_all([&all, inner, &all]);
        // Two occurrences either start apart, or start together and end apart.
        let contain_several = || -> Result<Fst> {
            let at_start = fst.concat(&all);
            let apart = at_start.intersect(&any.concat(&contain(fst)), limit)?;
            let together = fst.intersect(&fst.concat(&any.plus()), limit)?;
            Ok(contain(&apart.union(&together)))
        };
        let fst = match operator {
            Unary::Repeat { least: 0, most: None } => fst.star(),
            Unary::Repeat { least: 1, most: None } => fst.plus(),
            Unary::Repeat { least, most } => fst.repeat(least, most, limit)?,
            Unary::Reverse => fst.reverse(),
            Unary::Invert => fst.invert(),
            Unary::Project(side) => fst.project(side),
            Unary::Weigh(weight) => operand.fst.add_weight(weight),
            Unary::Complement => {
                require_language(&operand, "`~`")?;
                all.subtract(fst, limit)?
            }
            Unary::TermComplement => any.subtract(fst, limit)?,
            Unary::Contain => contain(fst),
            Unary::ContainWeighted(weight) => {
                require_language(&operand, "`$::`")?;
                self.weigh_occurrences(&operand, weight)?.intersect(&contain(fst), limit)?
            }
            Unary::ContainOnce => contain(fst).subtract(&contain_several()?, limit)?,
            Unary::ContainAtMostOnce => {
                let without = all.subtract(&contain(fst), limit)?;
                contain(fst).subtract(&contain_several()?, limit)?.union(&without)
            }
        };
        Ok(Relation { fst, alphabet: operand.alphabet })
    }

    /// Every string, with `weight` for each place where a string of `language` starts.
    fn weigh_occurrences(&mut self, language: &Relation, weight: Weight) -> Result<Fst> {
        let empty = Relation::symbol(Symbol::EPSILON);
        let rule = rules::Rule {
            mapping: Relation { fst: Fst::epsilon().add_weight(weight), ..empty.clone() },
            contexts: vec![[empty, language.clone()]],
            context_sides: (Side::Upper, Side::Upper),
        };
        let arrow = Arrow { choice: Choice::All, is_inverse: false };
        Ok(rules::replace(arrow, vec![rule], self.symbols, self.limit)?.fst)
    }

    fn substitute(
        &mut self,
        target: &Expression,
        old: &str,
        new: &[Expression],
    ) -> Result<Relation> {
        let mut target = self.lower(target)?;
        let choices = self.combine(None, new, |all| Fst::union_all(all).optimize())?;
        if choices.fst.state_count() > 2 || choices.fst.is_open() || !choices.is_language() {
            return Err(Diagnostic::error("only single symbols can be substituted"));
        }
        target.extend_alphabet(&choices.alphabet, self.symbols, self.limit)?;
        let old = self.symbols.intern(old);
        let empty = choices.fst.is_final(StateId::START).then_some(Symbol::EPSILON);
        let new: Vec<Symbol> =
            choices.fst.pairs().iter().map(|pair| pair.upper).chain(empty).collect();
        let fst = target.fst.flat_map_pairs(|pair| {
            if pair.upper != old && pair.lower != old {
                return vec![pair];
            }
            let swap = |symbol, new| if symbol == old { new } else { symbol };
            new.iter().map(|&new| Pair::new(swap(pair.upper, new), swap(pair.lower, new))).collect()
        });
        Ok(Relation { fst, ..target })
    }
}

fn require_language(relation: &Relation, user: &str) -> Result<()> {
    if relation.is_language() {
        return Ok(());
    }
    Err(Diagnostic::error(format!("{user} needs plain strings, but this has pairs such as `a:b`"))
        .with_help("take one side with `.u` or `.l`"))
}

fn priority_union(first: &Fst, second: &Fst, side: Side, limit: usize) -> Result<Fst> {
    let unclaimed = second.project(side).unweighted().subtract(&first.project(side), limit)?;
    Ok(first.union(&second.restricted_to(side, &unclaimed.optimize(), limit)?))
}

/// Every way to interleave a path of each machine.
fn shuffle(left: &Fst, right: &Fst, limit: usize) -> std::result::Result<Fst, TooLarge> {
    Product::explore((StateId::START, StateId::START), limit, |(first, second), product| {
        if let (Some(one), Some(other)) = (left.final_weight(first), right.final_weight(second)) {
            product.accept(one + other);
        }
        for arc in left.arcs(first) {
            product.arc(arc.pair, arc.weight, (arc.target, second));
        }
        for arc in right.arcs(second) {
            product.arc(arc.pair, arc.weight, (first, arc.target));
        }
    })
}
