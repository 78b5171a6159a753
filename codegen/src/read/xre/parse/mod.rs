//! Recursive descent, with a method for each level of precedence, loosest first.

mod rules;

use super::dialect::Dialect;
use super::scan::scan;
use super::token::Token;
use super::tree::{Binary, Expression, Kind, Label, Unary};
use crate::fst::Side;
use crate::read::cursor::Cursor;
use crate::session::{Compiler, Diagnostic, Limits, Result, Source, Span};

const OPTIONAL: Unary = Unary::Repeat { least: 0, most: Some(1) };

/// Parses `span` up to its first `;`. Also gives the place of that, or else the end of `span`.
pub(crate) fn parse(
    compiler: &mut Compiler,
    source: &Source,
    span: Span,
    dialect: Dialect,
) -> Result<(Expression, usize)> {
    let cursor = Cursor::new(source, scan(compiler, source, span, dialect)?);
    let limits = compiler.limits();
    let mut parser = Parser { cursor, dialect, limits, depth: 0, warnings: Vec::new() };
    let tree = parser.composition()?;
    parser.warnings.drain(..).for_each(|warning| compiler.report(warning));
    match parser.cursor.peek() {
        Token::End => Ok((tree, parser.cursor.span().start)),
        _ => Err(parser.cursor.unexpected("an operator")),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a, Token>,
    dialect: Dialect,
    limits: Limits,
    depth: usize,
    warnings: Vec<Diagnostic>,
}

impl Parser<'_> {
    /// A node that reaches from `start` to the last token taken.
    fn node(&self, start: usize, kind: Kind) -> Expression {
        Expression { kind, span: self.cursor.since(start) }
    }

    fn empty_string(&self) -> Expression {
        self.node(self.cursor.span().start, Kind::Symbol(String::new()))
    }

    fn apply(&self, start: usize, operand: Expression, operators: Vec<Unary>) -> Expression {
        if operators.is_empty() {
            return operand;
        }
        self.node(start, Kind::Apply(Box::new(operand), operators))
    }

    fn chain(
        &mut self,
        operators: &[(&'static str, Binary)],
        operand: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.cursor.take(operators) {
            rest.push((operator, operand(self)?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.node(first.span.start, Kind::Chain(Box::new(first), rest)))
    }

    fn composition(&mut self) -> Result<Expression> {
        self.limits.check_nesting(self.depth).map_err(|error| self.cursor.locate(error))?;
        self.depth += 1;
        let operators = [
            (".o.", Binary::Compose),
            (".O.", Binary::ComposeLeniently),
            (".x.", Binary::Cross),
            (".m>.", Binary::Merge { fills_right: true }),
            (".<m.", Binary::Merge { fills_right: false }),
        ];
        let tree = self.chain(&operators, Self::replacement);
        self.depth -= 1;
        tree
    }

    fn union(&mut self) -> Result<Expression> {
        let operators = [
            ("|", Binary::Union),
            ("&", Binary::Intersect),
            ("-", Binary::Subtract),
            (".P.", Binary::PriorityUnion(Side::Upper)),
            (".p.", Binary::PriorityUnion(Side::Lower)),
            ("→", Binary::Implies),
            ("↔", Binary::Equals),
        ];
        self.chain(&operators, Self::sequence)
    }

    fn starts_operand(&self) -> bool {
        match self.cursor.peek() {
            Token::Operator(operator) => matches!(
                *operator,
                "[" | "(" | "?" | ".#." | "`" | "\\" | "~" | "$" | "$." | "$?" | "ε" | "∅"
            ),
            Token::Weight(_) | Token::Power { .. } | Token::End => false,
            _ => true,
        }
    }

    fn sequence(&mut self) -> Result<Expression> {
        let operators = [
            ("/", Binary::Ignore),
            ("./.", Binary::IgnoreInside),
            ("\\\\\\", Binary::LeftQuotient),
            ("///", Binary::RightQuotient),
            ("/\\/", Binary::InterleavedQuotient),
        ];
        let mut parts = Vec::new();
        while parts.is_empty() || self.starts_operand() {
            parts.push(self.chain(&operators, Self::affixed)?);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        Ok(self.node(parts[0].span.start, Kind::Sequence(parts)))
    }

    /// A term with its operators: `\` binds tightest, then those after it, then `~` and `$`.
    fn affixed(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let mut prefixes = Vec::new();
        while let Some(prefix) = self.cursor.take(&[
            ("~", Unary::Complement),
            ("$", Unary::Contain),
            ("$.", Unary::ContainOnce),
            ("$?", Unary::ContainAtMostOnce),
        ]) {
            prefixes.push(match (prefix, self.cursor.peek()) {
                (Unary::Contain, &Token::Weight(weight)) => {
                    self.cursor.advance();
                    Unary::ContainWeighted(weight)
                }
                _ => prefix,
            });
        }
        let mut term = self.negated()?;
        let mut operators = Vec::new();
        for pairings in 0.. {
            while let Some(suffix) = self.suffix()? {
                operators.push(suffix);
            }
            if !self.cursor.eat(":") {
                break;
            }
            let deeper = self.limits.check_nesting(self.depth + pairings);
            deeper.map_err(|error| self.cursor.locate(error))?;
            let upper = Box::new(self.apply(start, term, std::mem::take(&mut operators)));
            let lower = vec![(Binary::Cross, self.negated()?)];
            term = self.node(start, Kind::Chain(upper, lower));
        }
        operators.extend(prefixes.into_iter().rev());
        Ok(self.apply(start, term, operators))
    }

    /// In HFST `\` takes a whole pair and its weight, and in foma one side.
    fn negated(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let mut operators = Vec::new();
        while self.cursor.eat("\\") {
            operators.push(Unary::TermComplement);
        }
        let pair: &[_] = if self.dialect.is_foma() { &[] } else { &[(":", Binary::Cross)] };
        let mut term = self.chain(pair, Self::term)?;
        if self.pairs_any_with_nothing(&term) {
            term = self.apply(term.span.start, term, vec![OPTIONAL]);
        }
        if let (&Token::Weight(weight), false) = (self.cursor.peek(), operators.is_empty()) {
            self.cursor.advance();
            operators.insert(0, Unary::Weigh(weight));
        }
        Ok(self.apply(start, term, operators))
    }

    /// In HFST, `?:0` and `0:?` also match the empty string, which `[?]:0` does not.
    fn pairs_any_with_nothing(&self, term: &Expression) -> bool {
        let Kind::Chain(upper, rest) = &term.kind else { return false };
        let [(Binary::Cross, lower)] = &rest[..] else { return false };
        let text = |span: Span| &self.cursor.source.text[span];
        let is_pair = text(upper.span.end..lower.span.start).trim() == ":";
        let sides = [&**upper, lower].map(|side| text(side.span.clone()));
        let is_empty = |side: &&str| ["0", "[]", "\"\""].contains(side);
        let is_bare = term.span.start == upper.span.start;
        is_pair
            && is_bare
            && !self.dialect.is_foma()
            && sides.contains(&"?")
            && sides.iter().any(is_empty)
    }

    fn suffix(&mut self) -> Result<Option<Unary>> {
        let suffix = match *self.cursor.peek() {
            Token::Power { least, most } => {
                let checked = self.limits.check_repeat(most.unwrap_or(least));
                checked.map_err(|error| self.cursor.locate(error))?;
                Unary::Repeat { least, most }
            }
            Token::Weight(weight) => Unary::Weigh(weight),
            Token::Operator("*") => Unary::Repeat { least: 0, most: None },
            Token::Operator("+") => Unary::Repeat { least: 1, most: None },
            Token::Operator(".r") => Unary::Reverse,
            Token::Operator(".i") => Unary::Invert,
            Token::Operator(".u" | ".1") => Unary::Project(Side::Upper),
            Token::Operator(".l" | ".2") => Unary::Project(Side::Lower),
            Token::Operator(".f") => Unary::EliminateFlags,
            _ => return Ok(None),
        };
        self.cursor.advance();
        Ok(Some(suffix))
    }

    fn term(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let token = self.cursor.peek().clone();
        if !self.starts_operand()
            || matches!(token, Token::Operator("\\" | "~" | "$" | "$." | "$?"))
        {
            return Err(self.cursor.unexpected("a symbol or a bracket"));
        }
        self.cursor.advance();
        let kind = match token {
            Token::Name(name) => Kind::Name(name),
            Token::Symbol(name) => Kind::Symbol(name),
            Token::Characters(characters) => Kind::Characters(characters),
            Token::File(format, name) => Kind::File(format, name),
            Token::Call(name) => self.call(name)?,
            Token::Operator("?") => Kind::Any,
            Token::Operator("∅") => Kind::Nothing,
            Token::Operator("ε") => Kind::Symbol(String::new()),
            Token::Operator(".#.") => Kind::Symbol(".#.".to_owned()),
            Token::Operator("`") => self.substitution()?,
            Token::Operator("[") if self.cursor.eat("]") => Kind::Symbol(String::new()),
            Token::Operator("[") => self.enclosed("]")?.kind,
            _ => Kind::Apply(Box::new(self.enclosed(")")?), vec![OPTIONAL]),
        };
        Ok(self.node(start, kind))
    }

    fn enclosed(&mut self, closing: &'static str) -> Result<Expression> {
        let inside = self.composition()?;
        self.cursor.expect(closing).map(|()| inside)
    }

    fn call(&mut self, name: String) -> Result<Kind> {
        let mut arguments = vec![self.composition()?];
        while self.cursor.eat(",") {
            arguments.push(self.composition()?);
        }
        self.cursor.expect(")")?;
        Ok(Kind::Call(name, arguments))
    }

    fn symbol(&mut self) -> Result<String> {
        let (Token::Name(name) | Token::Symbol(name)) = self.cursor.peek().clone() else {
            return Err(self.cursor.unexpected("a symbol"));
        };
        self.cursor.advance();
        Ok(name)
    }

    fn label(&mut self) -> Result<Label> {
        Ok((self.symbol()?, self.cursor.eat(":").then(|| self.symbol()).transpose()?))
    }

    fn substitution(&mut self) -> Result<Kind> {
        self.cursor.expect("[")?;
        let target = Box::new(self.enclosed(",")?);
        let old = self.label()?;
        self.cursor.expect(",")?;
        let mut new = Vec::new();
        while !self.cursor.eat("]") {
            new.push(self.label()?);
        }
        Ok(Kind::Substitute { target, old, new })
    }
}
