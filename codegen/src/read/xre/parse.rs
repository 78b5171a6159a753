//! Recursive descent, with a method for each level of precedence, loosest first.

use super::scan::{Token, scan};
use super::tree::{Arrow, Binary, Choice, Context, Expression, Kind, Mapping, Rule, Unary};
use crate::fst::Side;
use crate::session::{Diagnostic, Limits, Result, Source, Span};

pub(super) fn parse(source: &Source, span: Span, limits: Limits) -> Result<Expression> {
    let mut parser = Parser { source, limits, tokens: scan(source, span)?, next: 0, depth: 0 };
    let tree = parser.composition()?;
    if *parser.peek() == Token::End { Ok(tree) } else { Err(parser.expected("an operator")) }
}

struct Parser<'a> {
    source: &'a Source,
    limits: Limits,
    tokens: Vec<(Token, Span)>,
    next: usize,
    depth: usize,
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1.clone()
    }

    /// Takes the next token if it is one of the operators, and gives what it means.
    fn take<T: Copy>(&mut self, meanings: &[(&'static str, T)]) -> Option<T> {
        let found =
            meanings.iter().find(|(operator, _)| *self.peek() == Token::Operator(operator))?;
        self.next += 1;
        Some(found.1)
    }

    fn eat(&mut self, operator: &'static str) -> bool {
        self.take(&[(operator, ())]).is_some()
    }

    fn expect(&mut self, operator: &'static str) -> Result<()> {
        if self.eat(operator) { Ok(()) } else { Err(self.expected(&format!("`{operator}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let error =
            |found: &str| self.source.error(self.span(), format!("expected {what}, found {found}"));
        match self.peek() {
            Token::End => error("the end of the expression"),
            Token::Operator(operator) if operator.len() == 1 => error(&format!("`{operator}`"))
                .with_help(format!("for the character itself, write `%{operator}`")),
            _ => error(&format!("`{}`", &self.source.text[self.span()])),
        }
    }

    /// A node that reaches from `start` to the last token taken.
    fn node(&self, start: usize, kind: Kind) -> Expression {
        let end = self.next.checked_sub(1).map_or(start, |last| self.tokens[last].1.end);
        Expression { kind, span: start..end.max(start) }
    }

    fn empty_string(&self) -> Expression {
        self.node(self.span().start, Kind::Name(String::new()))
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
        while let Some(operator) = self.take(operators) {
            rest.push((operator, operand(self)?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.node(first.span.start, Kind::Chain(Box::new(first), rest)))
    }

    fn composition(&mut self) -> Result<Expression> {
        if self.depth > self.limits.max_nesting {
            let cause = format!("brackets are nested more than {} deep", self.limits.max_nesting);
            return Err(self.source.error(self.span(), cause).with_help("raise `--max-nesting`"));
        }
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
        self.take(&[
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
        let start = self.span().start;
        let mut from = self.rule_operand()?;
        let Some(arrow) = self.arrow() else { return Ok(from) };
        let (mut rules, mut mappings) = (Vec::new(), Vec::new());
        loop {
            mappings.push(self.mapping(from, arrow)?);
            if !self.eat(",") {
                let (upper, lower) = (Side::Upper, Side::Lower);
                let sides = self.take(&[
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
                if !self.eat(",,") {
                    return Ok(self.node(start, Kind::Replace(arrow, rules)));
                }
            }
            from = self.rule_operand()?;
            let span = self.span();
            if self.arrow() != Some(arrow) {
                return Err(self.source.error(span, "parallel rules must all have the same arrow"));
            }
        }
    }

    fn mapping(&mut self, from: Expression, arrow: Arrow) -> Result<Mapping> {
        let is_markup = *self.peek() == Token::Operator("...");
        let to = if is_markup { self.empty_string() } else { self.rule_operand()? };
        let closing = if self.eat("...") { Some(self.optional_operand()?) } else { None };
        let swaps = arrow.is_inverse && closing.is_none();
        let (from, to) = if swaps { (to, from) } else { (from, to) };
        Ok(Mapping { from, to, closing })
    }

    /// Dotted brackets change nothing: an empty match is rewritten once in any case.
    fn rule_operand(&mut self) -> Result<Expression> {
        if self.eat("[..]") {
            return Ok(self.empty_string());
        }
        if self.eat("[.") {
            let inside = self.optional_operand()?;
            return self.expect(".]").map(|()| inside);
        }
        let operators = [("<>", Binary::Shuffle), ("<", Binary::Before), (">", Binary::After)];
        self.chain(&operators, Self::restriction)
    }

    fn optional_operand(&mut self) -> Result<Expression> {
        if self.starts_operand() { self.union() } else { Ok(self.empty_string()) }
    }

    fn contexts(&mut self) -> Result<Vec<Context>> {
        let mut contexts = Vec::new();
        while contexts.is_empty() || self.eat(",") {
            let left = self.optional_operand()?;
            self.expect("_")?;
            while self.eat("_") {}
            contexts.push(Context { left, right: self.optional_operand()? });
        }
        Ok(contexts)
    }

    fn restriction(&mut self) -> Result<Expression> {
        let centre = self.union()?;
        if !self.eat("=>") {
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
            self.peek(),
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
        let start = self.span().start;
        let mut prefixes = Vec::new();
        while let Some(prefix) = self.take(&[
            ("~", Unary::Complement),
            ("$", Unary::Contain),
            ("$.", Unary::ContainOnce),
            ("$?", Unary::ContainAtMostOnce),
        ]) {
            prefixes.push(match (prefix, self.peek()) {
                (Unary::Contain, &Token::Weight(weight)) => {
                    self.next += 1;
                    Unary::ContainWeighted(weight)
                }
                _ => prefix,
            });
        }
        let mut operators = Vec::new();
        while self.eat("\\") {
            operators.push(Unary::TermComplement);
        }
        let term = self.chain(&[(":", Binary::Cross)], Self::term)?;
        if let Token::Weight(weight) = *self.peek() {
            self.next += 1;
            operators.insert(0, Unary::Weigh(weight));
        }
        while let Some(suffix) = self.suffix()? {
            operators.push(suffix);
        }
        operators.extend(prefixes.into_iter().rev());
        Ok(self.apply(start, term, operators))
    }

    fn suffix(&mut self) -> Result<Option<Unary>> {
        let suffix = match *self.peek() {
            Token::Power { least, most } if most.unwrap_or(least) > self.limits.max_repeat => {
                let cause = format!("this repeats more than {} times", self.limits.max_repeat);
                return Err(self
                    .source
                    .error(self.span(), cause)
                    .with_help("raise `--max-repeat`"));
            }
            Token::Power { least, most } => Unary::Repeat { least, most },
            Token::Weight(weight) => Unary::Weigh(weight),
            Token::Operator("*") => Unary::Repeat { least: 0, most: None },
            Token::Operator("+") => Unary::Repeat { least: 1, most: None },
            Token::Operator(".r") => Unary::Reverse,
            Token::Operator(".i") => Unary::Invert,
            Token::Operator(".u") => Unary::Project(Side::Upper),
            Token::Operator(".l") => Unary::Project(Side::Lower),
            _ => return Ok(None),
        };
        self.next += 1;
        Ok(Some(suffix))
    }

    fn term(&mut self) -> Result<Expression> {
        let start = self.span().start;
        if self.eat("[") {
            let is_empty = *self.peek() == Token::Operator("]");
            let inside = if is_empty { self.empty_string() } else { self.composition()? };
            return self.expect("]").map(|()| self.node(start, inside.kind));
        }
        if self.eat("(") {
            let inside = self.composition()?;
            self.expect(")")?;
            return Ok(self.apply(start, inside, vec![Unary::Repeat { least: 0, most: Some(1) }]));
        }
        if self.eat("`") {
            return self.substitution().map(|kind| self.node(start, kind));
        }
        self.atom()
    }

    fn atom(&mut self) -> Result<Expression> {
        let start = self.span().start;
        let kind = match self.peek() {
            Token::Name(name) => Kind::Name(name.clone()),
            Token::Characters(characters) => Kind::Characters(characters.clone()),
            Token::Operator("?") => Kind::Any,
            Token::Operator(".#.") => Kind::WordEdge,
            _ => return Err(self.expected("a symbol or a bracket")),
        };
        self.next += 1;
        Ok(self.node(start, kind))
    }

    fn substitution(&mut self) -> Result<Kind> {
        self.expect("[")?;
        let target = Box::new(self.composition()?);
        self.expect(",")?;
        let Token::Name(old) = self.peek().clone() else { return Err(self.expected("a symbol")) };
        self.next += 1;
        self.expect(",")?;
        let mut new = Vec::new();
        while !self.eat("]") {
            new.push(self.atom()?);
        }
        Ok(Kind::Substitute { target, old, new })
    }
}
