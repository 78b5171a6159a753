//! Parses regular expressions.
//!
//! From the loosest to the tightest: `|`, `&` and `-`; concatenation; `/`; `*` and `+`; the prefix
//! operators; `^`.

use super::lexer::Kind;
use super::parser::Parser;
use super::syntax::{Expression, Form, Infix, Prefix, Term};
use crate::session::{Diagnostic, Result, Source, Span};

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        let (start, outer) = (self.peek().span.start, self.depth);
        let mut left = self.sequence()?;
        loop {
            let form = if self.eat("|") {
                let mut choices = vec![left, self.sequence()?];
                while self.eat("|") {
                    choices.push(self.sequence()?);
                }
                Form::Union(choices)
            } else if self.eat("&") {
                Form::Infix(Infix::Intersection, Box::new([left, self.sequence()?]))
            } else if self.eat("-") {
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
        let start = self.peek().span.start;
        let mut parts = Vec::new();
        while let Kind::Term(_) | Kind::Fixed(":" | "[" | "{" | "(" | "~" | "\\" | "$" | "$.") =
            self.peek().kind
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
        let (start, outer) = (self.peek().span.start, self.depth);
        let mut left = self.repeated()?;
        while self.eat("/") {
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
        let prefix = match self.peek().kind {
            Kind::Fixed("~") => Prefix::Complement,
            Kind::Fixed("\\") => Prefix::OtherPair,
            Kind::Fixed("$") => Prefix::Contains,
            Kind::Fixed("$.") => Prefix::ContainsOnce,
            _ => {
                let body = self.primary()?;
                return self.postfixes(body, &["^"]);
            }
        };
        self.descend()?;
        let start = self.advance().start;
        let form = Form::Prefix(prefix, Box::new(self.prefixed()?));
        self.depth -= 1;
        Ok(self.since(start, form))
    }

    fn postfixes(&mut self, mut body: Expression, operators: &[&str]) -> Result<Expression> {
        let (start, outer) = (body.span.start, self.depth);
        while let Kind::Fixed(operator) = self.peek().kind
            && operators.contains(&operator)
        {
            self.descend()?;
            self.advance();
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
        let span = self.peek().span.clone();
        let text = &self.source.text[span.clone()];
        let (least, most) = text.split_once(',').unwrap_or((text, text));
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let (Some(least), Some(most)) = (number(least), number(most)) else {
            return Err(self.unexpected("a count such as `2` or `2,4`"));
        };
        let limit = self.limits.max_repeat;
        if least > most {
            return Err(self.source.error(span, "the counts are in the wrong order"));
        }
        if most > limit {
            return Err(self
                .source
                .error(span, format!("this repeats more than {limit} times"))
                .with_help("use `*` or `+`, or raise `--max-repeat`"));
        }
        self.advance();
        Ok((least, most))
    }

    fn primary(&mut self) -> Result<Expression> {
        let closer = match self.peek().kind {
            Kind::Term(_) | Kind::Fixed(":") => return self.pair(),
            Kind::Fixed("[") => "]",
            Kind::Fixed("{") => "}",
            Kind::Fixed("(") => ")",
            _ => return Err(self.unexpected("a pair or a bracket")),
        };
        self.descend()?;
        let opener = self.advance();
        let inner = self.expression()?;
        self.depth -= 1;
        self.expect(closer).map_err(|error| {
            error.with_note("the bracket opens here", self.source.place(opener.clone()))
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
        let start = self.peek().span.start;
        let mut lexical = Term::Any;
        if let Kind::Term(term) = self.peek().kind {
            self.advance();
            if term == Term::Edge || self.touching() != Some(Kind::Fixed(":")) {
                return Ok(self.since(start, Form::Single(term)));
            }
            lexical = term;
        }
        self.advance();
        let Some(Kind::Term(surface)) = self.touching() else {
            return Ok(self.since(start, Form::Pair(lexical, Term::Any)));
        };
        self.advance();
        if self.touching() == Some(Kind::Fixed(":")) {
            return Err(self.unexpected("a space after the pair"));
        }
        Ok(self.since(start, Form::Pair(lexical, surface)))
    }

    fn touching(&self) -> Option<Kind> {
        (self.peek().span.start == self.end()).then_some(self.peek().kind)
    }

    fn since(&self, start: usize, form: Form) -> Expression {
        Expression { form, span: start..self.end().max(start) }
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > self.limits.max_nesting {
            return Err(too_deep(self.source, self.peek().span.clone(), self.limits.max_nesting));
        }
        Ok(())
    }
}

pub(super) fn too_deep(source: &Source, span: Span, limit: usize) -> Diagnostic {
    source
        .error(span, format!("this expression is nested more than {limit} deep"))
        .with_help("flatten it, or raise `--max-nesting`")
}
