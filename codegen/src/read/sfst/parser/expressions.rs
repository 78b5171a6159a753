//! Operators and rules, with SFST's precedence. From the loosest to the tightest:
//!
//! 1. `^_`, which takes all that follows it;
//! 2. `<<` and the arrows of replace and restriction rules, which take all that precedes them;
//! 3. `||`, `|`, `-` and `&`;
//! 4. `!`, `^` and `_`, which take a whole concatenation;
//! 5. concatenation;
//! 6. `*`, `+`, `?`, `^=>` and its kin, and the left context of a two-level rule.

use super::Parser;
use crate::fst::{Pair, Side};
use crate::read::sfst::syntax::{
    Arrow, Context, Direction, Expression, Infix, Kind, Location, Range, Replace, Restriction,
    TwoLevel, Unary,
};
use crate::read::sfst::token::Token;
use crate::session::Result;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expression> {
        self.expression_from(None)
    }

    /// An expression whose first item may have been read already.
    fn expression_from(&mut self, first: Option<Expression>) -> Result<Expression> {
        let mut left = self.chain(first, None)?;
        loop {
            let start = left.at;
            let kind = match self.token {
                Token::Insert => {
                    self.advance()?;
                    let upper = self.symbol()?;
                    let lower = if self.accept(Token::Sign(':'))? { self.symbol()? } else { upper };
                    Kind::Unary(Unary::Insert(Pair::new(upper, lower)), Box::new(left))
                }
                Token::Arrow(arrow) => self.restriction(left, None, arrow)?,
                Token::Replace(direction) => self.replace(left, direction)?,
                _ => return Ok(left),
            };
            let rule = self.node(kind, start)?;
            left = self.chain(Some(rule), None)?;
        }
    }

    /// Operands joined by the infix operators that are tighter than `outer`.
    fn chain(&mut self, first: Option<Expression>, outer: Option<Infix>) -> Result<Expression> {
        let mut left = self.sequence(first, false)?;
        while let Some(infix) = self.infix().filter(|&infix| Some(infix) > outer) {
            let start = left.at;
            let mut operands = vec![left];
            while self.infix() == Some(infix) {
                self.advance()?;
                operands.push(self.chain(None, Some(infix))?);
            }
            left = self.node(Kind::Chain(infix, operands), start)?;
        }
        Ok(left)
    }

    fn infix(&self) -> Option<Infix> {
        match self.token {
            Token::Compose => Some(Infix::Compose),
            Token::Sign('|') => Some(Infix::Union),
            Token::Sign('-') => Some(Infix::Subtract),
            Token::Sign('&') => Some(Infix::Intersect),
            _ => None,
        }
    }

    fn starts_item(&self) -> bool {
        self.starts_range()
            || matches!(
                self.token,
                Token::Sign('(' | '{' | '!' | '^' | '_')
                    | Token::Invert
                    | Token::Variable
                    | Token::Lexicon
                    | Token::Precompiled
            )
    }

    /// A concatenation. After a prefix operator and one item, another such operator ends it.
    fn sequence(&mut self, first: Option<Expression>, has_prefix: bool) -> Result<Expression> {
        let mut last = match first {
            Some(first) => first,
            None => self.item(&mut None)?,
        };
        let start = last.at;
        let mut items: Vec<Expression> = Vec::new();
        loop {
            let last_start = last.at;
            let kind = match (self.token, self.following.0) {
                (Token::Sign(sign @ ('*' | '+' | '?')), _) => {
                    self.advance()?;
                    let unary = match sign {
                        '*' => Unary::Star,
                        '+' => Unary::Plus,
                        _ => Unary::Optional,
                    };
                    Kind::Unary(unary, Box::new(last))
                }
                (Token::Sign('!' | '^' | '_'), _) if has_prefix && items.is_empty() => break,
                (Token::Sign(sign @ ('^' | '_')), Token::Arrow(arrow)) => {
                    self.advance()?;
                    let side = if sign == '^' { Side::Upper } else { Side::Lower };
                    self.restriction(last, Some(side), arrow)?
                }
                _ if self.starts_item() => {
                    let mut before = Some(last);
                    last = self.item(&mut before)?;
                    before.into_iter().for_each(|item| append(&mut items, item));
                    continue;
                }
                _ => break,
            };
            last = self.node(kind, last_start)?;
        }
        append(&mut items, last);
        match <[Expression; 1]>::try_from(items) {
            Ok([only]) => Ok(only),
            Err(items) => self.node(Kind::Sequence(items), start),
        }
    }

    /// One item of a concatenation. A two-level rule takes the one `before` it as its context.
    fn item(&mut self, before: &mut Option<Expression>) -> Result<Expression> {
        let start = self.at;
        let kind = match self.token {
            Token::Sign('(') => {
                self.advance()?;
                let inner = self.nested(Self::expression)?;
                return self.close_group(inner, start);
            }
            Token::Sign('{') => self.strings()?,
            Token::Sign(sign @ ('!' | '^' | '_')) => {
                self.advance()?;
                let unary = match sign {
                    '!' => Unary::Negate,
                    '^' => Unary::Project(Side::Lower),
                    _ => Unary::Project(Side::Upper),
                };
                Kind::Unary(unary, Box::new(self.nested(|parser| parser.sequence(None, true))?))
            }
            Token::Invert => {
                self.advance()?;
                Kind::Unary(Unary::Invert, Box::new(self.nested(Self::expression)?))
            }
            Token::Variable => self.advance().map(|()| Kind::Variable(start))?,
            Token::Lexicon => self.advance().map(|()| Kind::Lexicon(start))?,
            Token::Precompiled => self.advance().map(|()| Kind::Precompiled(start))?,
            _ if self.starts_range() => match (self.range()?, self.token) {
                (upper, Token::Arrow(arrow)) => self.two_level(before.take(), upper, arrow)?,
                (upper, _) => self.pair_from(upper)?,
            },
            _ => return Err(self.unexpected("an expression")),
        };
        self.node(kind, start)
    }

    fn close_group(&mut self, inner: Expression, start: Location) -> Result<Expression> {
        if self.token != Token::Sign(')') {
            let opening = self.lexer.sources.place(start);
            return Err(self.unexpected("`)`").with_note("the group opens here", opening));
        }
        self.advance()?;
        Ok(Expression { at: start.through(self.previous), ..inner })
    }

    fn two_level(&mut self, left: Option<Expression>, upper: Range, arrow: Arrow) -> Result<Kind> {
        self.advance()?;
        if !self.starts_range() {
            return Err(self.unexpected("the surface symbol of a two-level rule").with_help(
                "for a rule with contexts such as `(l __ r)`, put its centre in parentheses",
            ));
        }
        let lower = self.range()?;
        let right = self.starts_item().then(|| self.nested(|parser| parser.chain(None, None)));
        let context = Context { left, right: right.transpose()? };
        Ok(Kind::TwoLevel(Box::new(TwoLevel { upper, arrow, lower, context })))
    }

    fn restriction(
        &mut self,
        centre: Expression,
        side: Option<Side>,
        arrow: Arrow,
    ) -> Result<Kind> {
        self.advance()?;
        let contexts = self.nested(|parser| parser.contexts(true))?;
        Ok(Kind::Restriction(Box::new(Restriction { centre, side, arrow, contexts })))
    }

    fn replace(&mut self, centre: Expression, direction: Direction) -> Result<Kind> {
        self.advance()?;
        let is_optional = self.accept(Token::Sign('?'))?;
        let context = if (self.token, self.following.0) == (Token::Sign('('), Token::Sign(')')) {
            if direction.left != direction.right {
                let error = self.error("`/->` and `\\->` need a context");
                return Err(error.with_help("use `^->` to replace everywhere"));
            }
            self.advance()?;
            self.advance()?;
            None
        } else {
            self.nested(|parser| parser.contexts(false))?.pop()
        };
        Ok(Kind::Replace(Box::new(Replace { centre, direction, is_optional, context })))
    }

    /// A rule's contexts, with or without parentheses around them all.
    fn contexts(&mut self, allows_several: bool) -> Result<Vec<Context>> {
        let start = self.at;
        let mut is_enclosed = self.accept(Token::Sign('('))?;
        let mut left = self.optional_expression()?;
        if is_enclosed && let Some(group) = left.take_if(|_| self.token == Token::Sign(')')) {
            // The parenthesis only began the left context.
            is_enclosed = false;
            let group = self.close_group(group, start)?;
            left = Some(self.expression_from(Some(group))?);
        }
        let mut contexts = Vec::new();
        loop {
            self.expect(Token::Gap, "`__` between the left and the right context")?;
            let right = self.optional_expression()?;
            if left.is_none() && right.is_none() {
                return Err(self
                    .unexpected("a context on one side of `__`")
                    .with_help("a replace rule that holds everywhere ends with `()`"));
            }
            contexts.push(Context { left, right });
            if !(allows_several && self.accept(Token::Sign(','))?) {
                break;
            }
            left = self.optional_expression()?;
        }
        if is_enclosed {
            self.expect(Token::Sign(')'), "`)` after the context")?;
        }
        Ok(contexts)
    }

    fn optional_expression(&mut self) -> Result<Option<Expression>> {
        self.starts_item().then(|| self.expression()).transpose()
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.check_nesting(self.depth + 1)?;
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn node(&self, kind: Kind, start: Location) -> Result<Expression> {
        let height = kind.height();
        self.check_nesting(height)?;
        Ok(Expression { kind, at: start.through(self.previous), height })
    }

    fn check_nesting(&self, depth: usize) -> Result<()> {
        let checked = self.lexer.compiler.limits().check_nesting(depth);
        checked.map_err(|error| error.at(self.lexer.sources.place(self.previous)))
    }
}

/// Joins neighbouring literals, as long programs are mostly made of them.
fn append(items: &mut Vec<Expression>, item: Expression) {
    match (items.last_mut(), &item.kind) {
        (Some(Expression { kind: Kind::Literal(pairs), at, .. }), Kind::Literal(more)) => {
            pairs.extend(more);
            *at = at.through(item.at);
        }
        _ => items.push(item),
    }
}
