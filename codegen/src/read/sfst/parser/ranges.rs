//! Symbols, ranges and the pairs that they form.

use super::Parser;
use crate::fst::{Pair, Symbol};
use crate::read::sfst::syntax::{Kind, Member, Range, is_agreement};
use crate::read::sfst::token::Token;
use crate::session::Result;

impl Parser<'_> {
    pub(super) fn starts_range(&self) -> bool {
        matches!(self.token, Token::Character(_) | Token::Tag(_) | Token::Sign('.' | '['))
    }

    pub(super) fn symbol(&mut self) -> Result<Symbol> {
        let (Token::Character(symbol) | Token::Tag(symbol)) = self.token else {
            return Err(self.unexpected("a symbol"));
        };
        self.advance()?;
        Ok(symbol)
    }

    /// What follows a range: perhaps a colon and the lower side.
    pub(super) fn pair_from(&mut self, upper: Range) -> Result<Kind> {
        let has_lower = self.accept(Token::Sign(':'))?;
        if has_lower && self.token == Token::Sign('{') {
            return Ok(Kind::Strings(Box::new((vec![upper], self.string()?))));
        }
        Ok(match (upper, has_lower.then(|| self.range()).transpose()?) {
            (Range::Symbol(both), None) => Kind::Literal(vec![Pair::identity(both)]),
            (Range::Symbol(upper), Some(Range::Symbol(lower))) => {
                Kind::Literal(vec![Pair::new(upper, lower)])
            }
            sides => Kind::Ranges(Box::new(sides)),
        })
    }

    /// `{abc}:{de}` or `{abc}:d`.
    pub(super) fn strings(&mut self) -> Result<Kind> {
        let upper = self.string()?;
        self.expect(Token::Sign(':'), "`:` after a string in braces")?;
        Ok(Kind::Strings(Box::new((upper, self.string()?))))
    }

    /// Ranges in braces, or one range.
    fn string(&mut self) -> Result<Vec<Range>> {
        if !self.accept(Token::Sign('{'))? {
            return Ok(vec![self.range()?]);
        }
        let mut ranges = Vec::new();
        while self.starts_range() {
            ranges.push(self.range()?);
        }
        self.expect(Token::Sign('}'), "a symbol, a range or `}`")?;
        Ok(ranges)
    }

    pub(super) fn range(&mut self) -> Result<Range> {
        if self.accept(Token::Sign('.'))? {
            return Ok(Range::Wildcard);
        }
        if !self.accept(Token::Sign('['))? {
            return self.symbol().map(Range::Symbol);
        }
        let range = if self.is_at_agreement() {
            self.advance()?;
            Range::Agreement(self.previous)
        } else if self.starts_complement() {
            self.advance()?;
            Range::Complement(self.members()?)
        } else {
            Range::Set(self.members()?)
        };
        self.expect(Token::Sign(']'), "`]`")?;
        Ok(range)
    }

    fn is_at_agreement(&self) -> bool {
        self.token == Token::RangeVariable && is_agreement(self.lexer.sources.text(self.at))
    }

    /// Before some signs, SFST takes a leading `^` for a plain character.
    fn starts_complement(&mut self) -> bool {
        match (self.token, self.following.0) {
            (Token::Sign('^'), Token::Sign(']')) => false,
            (Token::Sign('^'), Token::Sign(sign @ ('!' | '&' | '|' | '^' | '_' | '-'))) => {
                let message = format!("before `{sign}`, `^` is a character and no complement");
                let warning = self.lexer.sources.warning(self.at, message);
                let help = format!("write `[^\\{sign}` for the complement, or `[\\^{sign}`");
                self.lexer.compiler.report(warning.with_help(help));
                false
            }
            (token, _) => token == Token::Sign('^'),
        }
    }

    /// One or more members of a range.
    pub(super) fn members(&mut self) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        loop {
            let member = match self.token {
                Token::Tag(symbol) => Member::Symbol(symbol),
                Token::RangeVariable if self.is_at_agreement() => {
                    let error = self.error("an agreement variable must be alone in its brackets");
                    return Err(error.with_help("use a variable without `=` here"));
                }
                Token::RangeVariable => Member::Variable(self.at),
                _ => match self.member_character() {
                    Some(first) if self.following.0 == Token::Sign('-') => self.span_from(first)?,
                    Some(only) => Member::Symbol(only),
                    None if members.is_empty() => return Err(self.unexpected("a symbol")),
                    None => return Ok(members),
                },
            };
            members.push(member);
            self.advance()?;
        }
    }

    fn member_character(&self) -> Option<Symbol> {
        match self.token {
            Token::Sign('[' | ']') => None,
            Token::Sign(sign) => Some(sign.into()),
            Token::Character(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// Reads `a-z` up to its last character.
    fn span_from(&mut self, first: Symbol) -> Result<Member> {
        let start = self.at;
        self.advance()?;
        self.advance()?;
        let last = self.member_character().ok_or_else(|| {
            self.unexpected("a character after `-`").with_help("write `\\-` for a hyphen")
        })?;
        let (low, high) = (self.lexer.codes.code(first), self.lexer.codes.code(last));
        if low > high {
            let at = start.through(self.at);
            let warning =
                self.lexer.sources.warning(at, "this span is empty, as it runs backwards");
            self.lexer.compiler.report(warning.with_help("swap its ends, or write `\\-`"));
        }
        Ok(Member::Span(low, high))
    }
}
