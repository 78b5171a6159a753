//! Lowers restrictions and replace rules.

use super::Lowering;
use crate::fst::{Pair, Side, Symbol};
use crate::read::xre::calculus::{Rule, WORD_EDGE};
use crate::read::xre::dialect::Dialect;
use crate::read::xre::relation::Relation;
use crate::read::xre::tree::{self, Binary, Choice, Expression};
use crate::session::Result;

impl Lowering<'_> {
    fn language(&mut self, expression: &Expression) -> Result<Relation> {
        let relation = self.lower(expression)?.optimize();
        relation.require_language("a rule").map_err(self.source.blame(expression.span.clone()))?;
        Ok(relation)
    }

    fn contexts(&mut self, contexts: &[tree::Context]) -> Result<Vec<[Relation; 2]>> {
        let lower =
            |both: &tree::Context| Ok([self.language(&both.left)?, self.language(&both.right)?]);
        contexts.iter().map(lower).collect()
    }

    /// Here both tools let `?` match the edge of the word, in a context that does not name that.
    /// foma does so only if another one names it.
    pub(super) fn restrict(
        &mut self,
        centre: &Expression,
        written: &[tree::Context],
    ) -> Result<Relation> {
        let (centre, mut contexts) = (self.language(centre)?, self.contexts(written)?);
        let calculus = &mut self.scope.calculus;
        let edge = calculus.intern(WORD_EDGE);
        let has_edge = |context: &Relation| context.fst.pairs().contains(&Pair::identity(edge));
        if calculus.dialect == Dialect::Xfst
            || calculus.dialect.is_foma() && contexts.iter().flatten().any(has_edge)
        {
            let sides = written.iter().flat_map(|both| [&both.left, &both.right]);
            for (context, side) in contexts.iter_mut().flatten().zip(sides) {
                if !has_edge(context) && !self.source.text[side.span.clone()].contains(WORD_EDGE) {
                    context.fst =
                        context.fst.spell_out(&[edge], &calculus.symbols, calculus.limit)?;
                }
            }
        }
        Ok(calculus.restrict(centre, contexts)?)
    }

    pub(super) fn replace(&mut self, written: &[tree::Rule]) -> Result<Relation> {
        let mut rules = Vec::new();
        written.iter().try_for_each(|rule| self.rule(rule, &mut rules))?;
        Ok(self.scope.calculus.replace(rules)?)
    }

    /// Mappings that share their contexts become one rule, as far as that changes nothing.
    fn rule(&mut self, rule: &tree::Rule, rules: &mut Vec<Rule>) -> Result<()> {
        let is_foma = self.scope.calculus.dialect.is_foma();
        let contexts = self.contexts(&rule.contexts)?;
        let are_alike = |one: &tree::Mapping, other: &tree::Mapping| {
            let is_same = (one.arrow, one.is_dotted) == (other.arrow, other.is_dotted);
            !is_foma || is_same && one.arrow.choice == Choice::Any
        };
        for alike in rule.mappings.chunk_by(are_alike) {
            let mappings = alike.iter().map(|it| self.mapping(it)).collect::<Result<_>>()?;
            rules.push(Rule {
                mapping: self.scope.calculus.union_all(mappings)?.optimize(),
                arrow: alike[0].arrow,
                inserts_once: alike[0].is_dotted || !is_foma,
                contexts: contexts.clone(),
                context_sides: rule.context_sides,
            });
        }
        Ok(())
    }

    fn mapping(&mut self, mapping: &tree::Mapping) -> Result<Relation> {
        let Some(right) = &mapping.right else { return self.lower(&mapping.left) };
        let is_foma = self.scope.calculus.dialect.is_foma();
        let left = self.language(&mapping.left)?;
        let right = if is_foma { self.lower(right)? } else { self.language(right)? };
        let Some(closing) = &mapping.closing else {
            return self.scope.calculus.binary(Binary::Cross, left, right);
        };
        let (closing, nothing) = (self.language(closing)?, Relation::symbol(Symbol::EPSILON));
        let calculus = &mut self.scope.calculus;
        let opening = calculus.binary(Binary::Cross, nothing.clone(), right)?;
        let closing = calculus.binary(Binary::Cross, nothing, closing)?;
        let marked = calculus.concat_all(vec![opening, left, closing])?;
        let is_inverted = mapping.arrow.inputs == [Side::Lower] && !is_foma;
        Ok(if is_inverted { marked.with(marked.fst.invert()) } else { marked })
    }
}
