//! The syntax of replace rules and restrictions.

use super::Parser;
use crate::fst::Side::{Lower, Upper};
use crate::read::xre::token::Token;
use crate::read::xre::tree::{Arrow, Binary, Choice, Context, Expression, Kind, Mapping, Rule};
use crate::session::Result;

impl Parser<'_> {
    fn arrow(&mut self) -> Option<Arrow> {
        let &Token::Operator(written) = self.cursor.peek() else { return None };
        let bare = written.trim_start_matches('(').trim_end_matches(')');
        let inputs = match bare.trim_matches('@') {
            _ if bare == "<" || bare == ">" => return None,
            "->" | ">" => &[Upper][..],
            "<-" | "<" => &[Lower],
            "<->" => &[Upper, Lower],
            _ => return None,
        };
        let mut from_right = bare.ends_with('@');
        if from_right && self.dialect.is_foma() {
            let cause = "foma runs this rule from the left, and so does Oblik";
            let warning = self.cursor.source.warning(self.cursor.span(), cause);
            self.warnings.push(warning.with_help("reverse a rule from the left with `.r`"));
            from_right = false;
        }
        let directed = Choice::Directed { from_right, longest: bare.contains('-') };
        let choice = if bare.contains('@') { directed } else { Choice::Any };
        self.cursor.advance();
        Some(Arrow { choice, is_optional: bare != written, inputs })
    }

    pub(super) fn replacement(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let mut left = self.rule_operand()?;
        let Some(first) = self.arrow() else { return Ok(left.0) };
        let (mut rules, mut mappings, mut arrow) = (Vec::new(), Vec::new(), first);
        loop {
            mappings.push(self.mapping(left, arrow)?);
            let shares_contexts = self.cursor.eat(",");
            if !shares_contexts {
                rules.push(self.rule(std::mem::take(&mut mappings), first)?);
                if !self.cursor.eat(",,") {
                    return Ok(self.node(start, Kind::Replace(rules)));
                }
            }
            left = self.rule_operand()?;
            let span = self.cursor.span();
            arrow = self.arrow().ok_or_else(|| self.cursor.unexpected("an arrow"))?;
            if arrow != first && !self.dialect.is_foma() {
                let cause = "parallel rules must all have the same arrow";
                if !shares_contexts || arrow.inputs != first.inputs {
                    return Err(self.cursor.source.error(span, cause));
                }
                let warning = self.cursor.source.warning(span, cause);
                self.warnings.push(warning.with_help("as in HFST, the first holds for all"));
                arrow = first;
            }
        }
    }

    fn rule(&mut self, mappings: Vec<Mapping>, arrow: Arrow) -> Result<Rule> {
        let sides = self.cursor.take(&[
            ("||", (Upper, Upper)),
            ("//", (Lower, Upper)),
            ("\\\\", (Upper, Lower)),
            ("\\/", (Lower, Lower)),
        ]);
        let contexts = if sides.is_some() { self.contexts()? } else { Vec::new() };
        let (left, right) = sides.unwrap_or((Upper, Upper));
        // HFST reads `<-` as an inverted rule, contexts and all.
        let is_inverted = arrow.inputs == [Lower] && !self.dialect.is_foma();
        let context_sides = if is_inverted { (left.other(), right.other()) } else { (left, right) };
        Ok(Rule { mappings, contexts, context_sides })
    }

    fn mapping(&mut self, (left, is_dotted): (Expression, bool), arrow: Arrow) -> Result<Mapping> {
        let right = match self.cursor.peek() {
            Token::Operator("...") => Some(self.empty_string()),
            Token::Operator("[..]" | "[.") => Some(self.rule_operand()?.0),
            _ if self.dialect.is_foma() && !self.starts_operand() => None,
            _ => Some(self.rule_operand()?.0),
        };
        let closing = if self.cursor.eat("...") { Some(self.optional_operand()?) } else { None };
        Ok(Mapping { arrow, left, right, closing, is_dotted })
    }

    /// Also says whether the operand stands in dotted brackets.
    fn rule_operand(&mut self) -> Result<(Expression, bool)> {
        if self.cursor.eat("[..]") {
            return Ok((self.empty_string(), true));
        }
        if self.cursor.eat("[.") {
            let inside = self.optional_operand()?;
            return self.cursor.expect(".]").map(|()| (inside, true));
        }
        let operators = [("<>", Binary::Shuffle), ("<", Binary::Before), (">", Binary::After)];
        Ok((self.chain(&operators, Self::restriction)?, false))
    }

    fn optional_operand(&mut self) -> Result<Expression> {
        if self.starts_operand() { self.union() } else { Ok(self.empty_string()) }
    }

    fn contexts(&mut self) -> Result<Vec<Context>> {
        let mut contexts = Vec::new();
        while contexts.is_empty() || self.cursor.eat(",") {
            let left = self.optional_operand()?;
            self.cursor.expect("_")?;
            while self.cursor.eat("_") {}
            contexts.push(Context { left, right: self.optional_operand()? });
        }
        Ok(contexts)
    }

    fn restriction(&mut self) -> Result<Expression> {
        let centre = self.union()?;
        if !self.cursor.eat("=>") {
            return Ok(centre);
        }
        let contexts = self.contexts()?;
        Ok(self.node(centre.span.start, Kind::Restrict(Box::new(centre), contexts)))
    }
}
