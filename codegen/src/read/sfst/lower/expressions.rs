//! Evaluates expressions from left to right, which is the order that `[^a]` depends on.

use std::rc::Rc;

use super::Lowering;
use super::value::{Value, returns_to_start};
use crate::fst::{Fst, Pair, StateId, TooLarge};
use crate::read::sfst::syntax::{Expression, Infix, Kind, Location, Unary, is_agreement};
use crate::session::{Result, check_stack};

impl Lowering<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Result<Value> {
        self.build.parts.depth += 1;
        let value = self.evaluate(expression);
        self.build.parts.depth -= 1;
        value.map_err(|error| self.locate(error, expression.at))
    }

    fn evaluate(&mut self, &Expression { ref kind, at, .. }: &Expression) -> Result<Value> {
        check_stack()?;
        let value = match kind {
            Kind::Literal(pairs) => {
                pairs.iter().for_each(|&pair| self.see(pair));
                Fst::path(pairs.iter().copied()).into()
            }
            Kind::Ranges(sides) => self.range_pairs(&sides.0, sides.1.as_ref())?.into(),
            Kind::Strings(sides) => self.string_pairs(&sides.0, &sides.1)?.into(),
            Kind::Variable(name) if is_agreement(self.sources.text(*name)) => {
                Fst::path([Pair::identity(self.agreeing_transducer(*name)?)]).into()
            }
            Kind::Variable(name) => self.stored(self.look_up(&self.variables, *name)?.clone()),
            Kind::Lexicon(name) => {
                let fst = self.lexicon(*name)?;
                Value { is_stored: false, ..self.imported(Rc::new(fst)) }
            }
            Kind::Precompiled(name) => {
                let fst = self.precompiled(*name)?;
                self.imported(fst)
            }
            Kind::Sequence(parts) => Value::concat(&Vec::from_iter(&self.operands(parts)?)),
            Kind::Chain(Infix::Union, choices) => {
                Value::union(&Vec::from_iter(&self.operands(choices)?))
            }
            Kind::Chain(infix, operands) => self.products(*infix, operands)?,
            Kind::Unary(unary, operand) => {
                let operand = self.expression(operand)?;
                self.unary(*unary, operand, at)?
            }
            Kind::TwoLevel(rule) => self.in_rule(|lowering| lowering.two_level(rule, at))?,
            Kind::Restriction(rule) => self.in_rule(|lowering| lowering.restriction(rule))?,
            Kind::Replace(rule) => self.replace(rule, at)?,
        };
        TooLarge::check(value.fst.size(), self.limit)?;
        Ok(value)
    }

    fn see(&mut self, pair: Pair) {
        self.seen.insert(pair.upper);
        if pair.lower != pair.upper {
            self.seen.insert(pair.lower);
        }
    }

    fn imported(&mut self, fst: Rc<Fst>) -> Value {
        fst.pairs().into_iter().for_each(|pair| self.see(pair));
        self.stored(fst)
    }

    fn stored(&self, fst: Rc<Fst>) -> Value {
        // Only rules read the list, and it costs a pass over the arcs.
        let listed = if self.is_in_rule { fst.pairs() } else { Vec::new() };
        Value { fst, listed: listed.into_iter().collect(), is_stored: true, is_tidy: true }
    }

    fn in_rule(&mut self, lower: impl FnOnce(&mut Self) -> Result<Value>) -> Result<Value> {
        let was_in_rule = std::mem::replace(&mut self.is_in_rule, true);
        let rule = lower(self);
        self.is_in_rule = was_in_rule;
        rule
    }

    /// Operands that are about to be copied into one machine.
    fn operands(&mut self, expressions: &[Expression]) -> Result<Vec<Value>> {
        let mut room = self.room;
        let lower = |expression| {
            let value = self.expression(expression)?;
            room.take(value.fst.size())?;
            Ok(value)
        };
        expressions.iter().map(lower).collect()
    }

    fn products(&mut self, infix: Infix, operands: &[Expression]) -> Result<Value> {
        let mut left = self.expression(&operands[0])?;
        for operand in &operands[1..] {
            let right = self.expression(operand)?;
            self.warn_of_agreement(&[&left, &right], operand.at);
            left = match infix {
                Infix::Compose => left.compose(right, self.limit),
                Infix::Subtract => left.subtract(right, self.limit),
                _ => left.intersect(right, self.limit),
            }?;
        }
        Ok(left)
    }

    fn unary(&mut self, unary: Unary, operand: Value, at: Location) -> Result<Value> {
        Ok(match unary {
            Unary::Star => operand.star(),
            Unary::Plus => operand.plus(),
            Unary::Optional => self.optional(operand, at),
            Unary::Negate => {
                self.warn_of_agreement(&[&operand], at);
                let listed = self.alphabet("`!`")?.iter().copied().collect();
                Value { listed, ..operand }.negate(self.limit)?
            }
            Unary::Project(side) => operand.project(side),
            Unary::Invert => operand.map_pairs(Pair::inverted),
            Unary::Insert(pair) => {
                self.see(pair);
                operand.insert_freely(pair)
            }
        })
    }

    fn optional(&mut self, operand: Value, at: Location) -> Value {
        let may_differ = !operand.fst.is_final(StateId::START) && returns_to_start(&operand.fst);
        let meant = may_differ.then(|| operand.fst.optional());
        let value = operand.optional();
        if let Some(meant) = meant
            && value.fst.subtract(&meant, self.limit).is_ok_and(|extra| !extra.is_empty())
        {
            self.warn(
                at,
                "as in SFST, this `?` also accepts the loop at the start of its operand alone",
                "write `(… | <>)` to add nothing but the empty string",
            );
        }
        value
    }
}
