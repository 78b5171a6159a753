//! Parses the sections and rules of a twolc source.

use super::lexer::{Kind, Token};
use super::syntax::{Block, Context, File, Form, List, Matching, Rule, Term};
use crate::fst::Symbol;
use crate::session::{Diagnostic, Limits, Result, Source, Span};

const SECTIONS: [&str; 6] =
    ["Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules"];

pub(super) struct Parser<'a> {
    pub source: &'a Source,
    pub limits: Limits,
    /// How many brackets and operators enclose the next token.
    pub depth: usize,
    tokens: &'a [Token],
    position: usize,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, tokens: &'a [Token], limits: Limits) -> Self {
        Self { source, limits, depth: 0, tokens, position: 0 }
    }

    pub fn file(mut self) -> Result<File> {
        let mut file = File::default();
        self.expect("Alphabet")?;
        while matches!(self.peek().kind, Kind::Term(_) | Kind::Fixed(":")) {
            file.alphabet.push(self.declared_pair()?);
        }
        self.semicolons()?;
        if self.eat("Diacritics") {
            file.diacritics = self.symbols()?;
        }
        if self.eat("Rule-variables") {
            self.symbols()?;
        }
        if self.eat("Sets") {
            while let Some((name, span)) = self.name() {
                self.expect("=")?;
                file.sets.push(List { name, span, members: self.symbols()? });
            }
        }
        if self.eat("Definitions") {
            while let Some((name, _)) = self.name() {
                self.expect("=")?;
                file.definitions.push((name, self.expression()?));
                self.semicolons()?;
            }
        }
        self.expect("Rules")?;
        while self.peek().kind != Kind::End || file.rules.is_empty() {
            file.rules.push(self.rule()?);
        }
        Ok(file)
    }

    fn declared_pair(&mut self) -> Result<(Term, Term, Span)> {
        let pair = self.pair()?;
        let is_symbol = |term| matches!(term, Term::Name(_) | Term::Hash);
        match pair.form {
            Form::Single(only) if is_symbol(only) => Ok((only, only, pair.span)),
            Form::Pair(upper, lower) if is_symbol(upper) && is_symbol(lower) => {
                Ok((upper, lower, pair.span))
            }
            _ => Err(self
                .source
                .error(pair.span, "the alphabet lists only symbols and whole pairs")
                .with_help(
                    "write a pair as `a:b`, with no spaces, and the symbols as `%?` and `%:`",
                )),
        }
    }

    /// A list of symbols up to its semicolon.
    fn symbols(&mut self) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        while let Kind::Term(term) = self.peek().kind
            && term != Term::Any
        {
            terms.push(term);
            self.advance();
        }
        self.semicolons()?;
        Ok(terms)
    }

    fn name(&mut self) -> Option<(Symbol, Span)> {
        match self.peek().kind {
            Kind::Term(Term::Name(name)) if !name.is_epsilon() => Some((name, self.advance())),
            _ => None,
        }
    }

    fn rule(&mut self) -> Result<Rule> {
        if self.peek().kind != Kind::Name {
            return Err(self.unexpected("a rule's name in double quotes"));
        }
        let span = self.advance();
        let name = self.source.text[span.start + 1..span.end - 1].to_owned();
        let is_regular = self.eat("<[");
        let centre = self.expression()?;
        if is_regular {
            self.expect("]>")?;
        }
        let operator = match self.peek().kind.operator() {
            Some((operator, is_long)) if is_long == is_regular => operator,
            _ if is_regular => return Err(self.unexpected("`==>`, `<==`, `<==>` or `/<==`")),
            _ => return Err(self.unexpected("`=>`, `<=`, `<=>` or `/<=`")),
        };
        self.advance();
        let contexts = self.contexts()?;
        let exceptions = if self.eat("except") { self.contexts()? } else { Vec::new() };
        let mut blocks = Vec::new();
        if self.eat("where") {
            blocks.push(self.block()?);
            while self.eat("and") {
                blocks.push(self.block()?);
            }
            self.semicolons()?;
        }
        Ok(Rule { name, span, centre, is_regular, operator, contexts, exceptions, blocks })
    }

    fn contexts(&mut self) -> Result<Vec<Context>> {
        let mut contexts = Vec::new();
        while !matches!(self.peek().kind, Kind::Name | Kind::End | Kind::Fixed("except" | "where"))
        {
            let left = self.expression()?;
            if self.peek().kind.operator().is_some() {
                return Err(self
                    .unexpected("`_`")
                    .with_help("begin each rule with a name in double quotes"));
            }
            self.expect("_")?;
            contexts.push(Context { left, right: self.expression()? });
            self.semicolons()?;
        }
        Ok(contexts)
    }

    fn block(&mut self) -> Result<Block> {
        let mut variables = Vec::new();
        while let Some((name, span)) = self.name() {
            self.expect("in")?;
            let is_list = self.eat("(");
            let mut members = Vec::new();
            while let Kind::Term(term) = self.peek().kind
                && (is_list || members.is_empty())
            {
                members.push(term);
                self.advance();
            }
            if members.is_empty() {
                return Err(self.unexpected("a set, or symbols in parentheses"));
            }
            if is_list {
                self.expect(")")?;
            }
            variables.push(List { name, span, members });
        }
        let matching = if self.eat("matched") {
            Matching::Matched
        } else if self.eat("mixed") {
            Matching::Mixed
        } else {
            self.eat("freely");
            Matching::Freely
        };
        Ok(Block { variables, matching })
    }

    fn semicolons(&mut self) -> Result<()> {
        self.expect(";")?;
        while self.eat(";") {}
        Ok(())
    }

    pub fn peek(&self) -> &'a Token {
        &self.tokens[self.position]
    }

    /// Where the last token ended.
    pub fn end(&self) -> usize {
        self.position.checked_sub(1).map_or(0, |last| self.tokens[last].span.end)
    }

    pub fn advance(&mut self) -> Span {
        let span = self.peek().span.clone();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, text: &'static str) -> bool {
        let is_next = self.peek().kind == Kind::Fixed(text);
        self.position += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &'static str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let Token { kind, span } = self.peek();
        let text = &self.source.text[span.clone()];
        let found = match kind {
            Kind::End => "the end of the file".to_owned(),
            _ => format!("`{}`", text.chars().take(60).collect::<String>()),
        };
        let error = self.source.error(span.clone(), format!("expected {expected}, found {found}"));
        match kind {
            _ if expected != "`;`" && (SECTIONS.contains(&text) || expected == "`Alphabet`") => {
                error.with_help(format!("the sections come in this order: {}", SECTIONS.join(", ")))
            }
            Kind::Fixed(_) if kind.is_keyword() || text.len() == 1 => {
                error.with_help(format!("if `{text}` is meant as a symbol, write `%{text}`"))
            }
            _ => error,
        }
    }
}
