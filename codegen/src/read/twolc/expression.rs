//! Parses regular expressions.
//!
//! From the loosest to the tightest: `|`, `&` and `-`; concatenation; `/`; `*` and `+`; the prefix
//! operators; `^`.

use super::lexer::Token;
use super::parser::Parser;
use super::syntax::{Expression, Form, Infix, Prefix, Term};
use crate::session::Result;

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        let (start, outer) = (self.cursor.span().start, self.depth);
        let mut left = self.sequence()?;
        loop {
            let form = if self.cursor.eat("|") {
                let mut choices = vec![left, self.sequence()?];
                while self.cursor.eat("|") {
                    choices.push(self.sequence()?);
                }
                Form::Union(choices)
            } else if self.cursor.eat("&") {
                Form::Infix(Infix::Intersection, Box::new([left, self.sequence()?]))
            } else if self.cursor.eat("-") {
                Form::Infix(Infix::Difference, Box::new([left, self.sequence()?]))
            } else {
                self.depth = outer;
                return Ok(left);
            };
            self.descend()?;
            left = self.since(start, form);
        }
    }

    fn sequence(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let mut parts = Vec::new();
        while let Token::Term(_) | Token::Fixed(":" | "[" | "{" | "(" | "~" | "\\" | "$" | "$.") =
            *self.cursor.peek()
        {
            parts.push(self.ignoring()?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            self.since(start, Form::Sequence(parts))
        })
    }

    fn ignoring(&mut self) -> Result<Expression> {
        let (start, outer) = (self.cursor.span().start, self.depth);
        let mut left = self.repeated()?;
        while self.cursor.eat("/") {
            self.descend()?;
            let form = Form::Infix(Infix::Ignore, Box::new([left, self.repeated()?]));
            left = self.since(start, form);
        }
        self.depth = outer;
        Ok(left)
    }

    fn repeated(&mut self) -> Result<Expression> {
        let body = self.prefixed()?;
        self.postfixes(body, &["*", "+", "^"])
    }

    fn prefixed(&mut self) -> Result<Expression> {
        let prefix = match *self.cursor.peek() {
            Token::Fixed("~") => Prefix::Complement,
            Token::Fixed("\\") => Prefix::OtherPair,
            Token::Fixed("$") => Prefix::Contains,
            Token::Fixed("$.") => Prefix::ContainsOnce,
            _ => {
                let body = self.primary()?;
                return self.postfixes(body, &["^"]);
            }
        };
        self.descend()?;
        let start = self.cursor.advance().start;
        let form = Form::Prefix(prefix, Box::new(self.prefixed()?));
        self.depth -= 1;
        Ok(self.since(start, form))
    }

    fn postfixes(&mut self, mut body: Expression, operators: &[&str]) -> Result<Expression> {
        let (start, outer) = (body.span.start, self.depth);
        while let Token::Fixed(operator) = *self.cursor.peek()
            && operators.contains(&operator)
        {
            self.descend()?;
            self.cursor.advance();
            let (least, most) = match operator {
                "*" => (0, None),
                "+" => (1, None),
                _ => self.counts().map(|(least, most)| (least, Some(most)))?,
            };
            body = self.since(start, Form::Repeat { body: Box::new(body), least, most });
        }
        self.depth = outer;
        Ok(body)
    }

    /// The `n` or `n,m` after `^`.
    fn counts(&mut self) -> Result<(usize, usize)> {
        let span = self.cursor.span();
        let text = &self.cursor.source.text[span.clone()];
        let (least, most) = text.split_once(',').unwrap_or((text, text));
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let (Some(least), Some(most)) = (number(least), number(most)) else {
            return Err(self.cursor.unexpected("a count such as `2` or `2,4`"));
        };
        if least > most {
            return Err(self.cursor.source.error(span, "the counts are in the wrong order"));
        }
        self.limits.check_repeat(most).map_err(|error| self.cursor.locate(error))?;
        self.cursor.advance();
        Ok((least, most))
    }

    fn primary(&mut self) -> Result<Expression> {
        let closer = match *self.cursor.peek() {
            Token::Term(_) | Token::Fixed(":") => return self.pair(),
            Token::Fixed("[") => "]",
            Token::Fixed("{") => "}",
            Token::Fixed("(") => ")",
            _ => return Err(self.cursor.unexpected("a pair or a bracket")),
        };
        self.descend()?;
        let opener = self.cursor.advance();
        let inner = self.expression()?;
        self.depth -= 1;
        self.cursor.expect(closer).map_err(|error| {
            error.with_note("the bracket opens here", self.cursor.source.place(opener.clone()))
        })?;
        Ok(match closer {
            ")" => self.since(
                opener.start,
                Form::Repeat { body: Box::new(inner), least: 0, most: Some(1) },
            ),
            _ => inner,
        })
    }

    /// A term, or a pair, whose colon binds only to what touches it.
    pub fn pair(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let mut lexical = Term::Any;
        if let Token::Term(term) = *self.cursor.peek() {
            self.cursor.advance();
            if term == Term::Edge || self.touching() != Some(Token::Fixed(":")) {
                return Ok(self.since(start, Form::Single(term)));
            }
            lexical = term;
        }
        self.cursor.advance();
        let Some(Token::Term(surface)) = self.touching() else {
            return Ok(self.since(start, Form::Pair(lexical, Term::Any)));
        };
        self.cursor.advance();
        if self.touching() == Some(Token::Fixed(":")) {
            return Err(self.cursor.unexpected("a space after the pair"));
        }
        Ok(self.since(start, Form::Pair(lexical, surface)))
    }

    fn touching(&self) -> Option<Token> {
        (self.cursor.span().start == self.cursor.end()).then_some(*self.cursor.peek())
    }

    fn since(&self, start: usize, form: Form) -> Expression {
        Expression { form, span: self.cursor.since(start) }
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.limits.check_nesting(self.depth).map_err(|error| self.cursor.locate(error))
    }
}
