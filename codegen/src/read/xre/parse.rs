//! Recursive descent, with a method for each level of precedence, loosest first.

use super::scan::{Token, scan};
use super::tree::{Arrow, Binary, Choice, Context, Expression, Kind, Mapping, Rule, Unary};
use crate::fst::Side;
use crate::read::cursor::Cursor;
use crate::session::{Limits, Result, Source, Span};

pub(super) fn parse(source: &Source, span: Span, limits: Limits) -> Result<Expression> {
    let cursor = Cursor::new(source, scan(source, span)?);
    let mut parser = Parser { cursor, limits, depth: 0 };
    let tree = parser.composition()?;
    match parser.cursor.peek() {
        Token::End => Ok(tree),
        _ => Err(parser.cursor.unexpected("an operator")),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a, Token>,
    limits: Limits,
    depth: usize,
}

impl Parser<'_> {
    /// A node that reaches from `start` to the last token taken.
    fn node(&self, start: usize, kind: Kind) -> Expression {
        Expression { kind, span: self.cursor.since(start) }
    }

    fn empty_string(&self) -> Expression {
        self.node(self.cursor.span().start, Kind::Name(String::new()))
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
        let operators =
            [(".o.", Binary::Compose), (".O.", Binary::ComposeLeniently), (".x.", Binary::Cross)];
        let tree = self.chain(&operators, Self::replacement);
        self.depth -= 1;
        tree
    }

    fn arrow(&mut self) -> Option<Arrow> {
        let arrow = |choice, is_inverse| Arrow { choice, is_inverse };
        let directed = |from_right, longest| arrow(Choice::Directed { from_right, longest }, false);
        self.cursor.take(&[
            ("->", arrow(Choice::All, false)),
            ("(->)", arrow(Choice::Any, false)),
            ("<-", arrow(Choice::All, true)),
            ("(<-)", arrow(Choice::Any, true)),
            ("@->", directed(false, true)),
            ("@>", directed(false, false)),
            ("->@", directed(true, true)),
            (">@", directed(true, false)),
        ])
    }

    fn replacement(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let mut from = self.rule_operand()?;
        let Some(arrow) = self.arrow() else { return Ok(from) };
        let (mut rules, mut mappings) = (Vec::new(), Vec::new());
        loop {
            mappings.push(self.mapping(from, arrow)?);
            if !self.cursor.eat(",") {
                let (upper, lower) = (Side::Upper, Side::Lower);
                let sides = self.cursor.take(&[
                    ("||", (upper, upper)),
                    ("//", (lower, upper)),
                    ("\\\\", (upper, lower)),
                    ("\\/", (lower, lower)),
                ]);
                rules.push(Rule {
                    mappings: std::mem::take(&mut mappings),
                    contexts: if sides.is_some() { self.contexts()? } else { Vec::new() },
                    context_sides: sides.unwrap_or((upper, upper)),
                });
                if !self.cursor.eat(",,") {
                    return Ok(self.node(start, Kind::Replace(arrow, rules)));
                }
            }
            from = self.rule_operand()?;
            let span = self.cursor.span();
            if self.arrow() != Some(arrow) {
                return Err(self
                    .cursor
                    .source
                    .error(span, "parallel rules must all have the same arrow"));
            }
        }
    }

    fn mapping(&mut self, from: Expression, arrow: Arrow) -> Result<Mapping> {
        let is_markup = *self.cursor.peek() == Token::Operator("...");
        let to = if is_markup { self.empty_string() } else { self.rule_operand()? };
        let closing = if self.cursor.eat("...") { Some(self.optional_operand()?) } else { None };
        let swaps = arrow.is_inverse && closing.is_none();
        let (from, to) = if swaps { (to, from) } else { (from, to) };
        Ok(Mapping { from, to, closing })
    }

    /// Dotted brackets change nothing: an empty match is rewritten once in any case.
    fn rule_operand(&mut self) -> Result<Expression> {
        if self.cursor.eat("[..]") {
            return Ok(self.empty_string());
        }
        if self.cursor.eat("[.") {
            let inside = self.optional_operand()?;
            return self.cursor.expect(".]").map(|()| inside);
        }
        let operators = [("<>", Binary::Shuffle), ("<", Binary::Before), (">", Binary::After)];
        self.chain(&operators, Self::restriction)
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

    fn union(&mut self) -> Result<Expression> {
        let operators = [
            ("|", Binary::Union),
            ("&", Binary::Intersect),
            ("-", Binary::Subtract),
            (".P.", Binary::PriorityUnion(Side::Upper)),
            (".p.", Binary::PriorityUnion(Side::Lower)),
        ];
        self.chain(&operators, Self::sequence)
    }

    fn starts_operand(&self) -> bool {
        matches!(
            self.cursor.peek(),
            Token::Name(_)
                | Token::Characters(_)
                | Token::Operator("[" | "(" | "?" | ".#." | "`" | "\\" | "~" | "$" | "$." | "$?")
        )
    }

    fn sequence(&mut self) -> Result<Expression> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.starts_operand() {
            let operators = [("/", Binary::Ignore), ("./.", Binary::IgnoreInside)];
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
        let mut operators = Vec::new();
        while self.cursor.eat("\\") {
            operators.push(Unary::TermComplement);
        }
        let term = self.chain(&[(":", Binary::Cross)], Self::term)?;
        if let Token::Weight(weight) = *self.cursor.peek() {
            self.cursor.advance();
            operators.insert(0, Unary::Weigh(weight));
        }
        while let Some(suffix) = self.suffix()? {
            operators.push(suffix);
        }
        operators.extend(prefixes.into_iter().rev());
        Ok(self.apply(start, term, operators))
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
            Token::Operator(".u") => Unary::Project(Side::Upper),
            Token::Operator(".l") => Unary::Project(Side::Lower),
            _ => return Ok(None),
        };
        self.cursor.advance();
        Ok(Some(suffix))
    }

    fn term(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        if self.cursor.eat("[") {
            let is_empty = *self.cursor.peek() == Token::Operator("]");
            let inside = if is_empty { self.empty_string() } else { self.composition()? };
            return self.cursor.expect("]").map(|()| self.node(start, inside.kind));
        }
        if self.cursor.eat("(") {
            let inside = self.composition()?;
            self.cursor.expect(")")?;
            return Ok(self.apply(start, inside, vec![Unary::Repeat { least: 0, most: Some(1) }]));
        }
        if self.cursor.eat("`") {
            return self.substitution().map(|kind| self.node(start, kind));
        }
        self.atom()
    }

    fn atom(&mut self) -> Result<Expression> {
        let start = self.cursor.span().start;
        let kind = match self.cursor.peek() {
            Token::Name(name) => Kind::Name(name.clone()),
            Token::Characters(characters) => Kind::Characters(characters.clone()),
            Token::Operator("?") => Kind::Any,
            Token::Operator(".#.") => Kind::WordEdge,
            _ => return Err(self.cursor.unexpected("a symbol or a bracket")),
        };
        self.cursor.advance();
        Ok(self.node(start, kind))
    }

    fn substitution(&mut self) -> Result<Kind> {
        self.cursor.expect("[")?;
        let target = Box::new(self.composition()?);
        self.cursor.expect(",")?;
        let Token::Name(old) = self.cursor.peek().clone() else {
            return Err(self.cursor.unexpected("a symbol"));
        };
        self.cursor.advance();
        self.cursor.expect(",")?;
        let mut new = Vec::new();
        while !self.cursor.eat("]") {
            new.push(self.atom()?);
        }
        Ok(Kind::Substitute { target, old, new })
    }
}
