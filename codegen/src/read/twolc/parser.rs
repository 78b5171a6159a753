//! Parses the sections and rules of a twolc source.

use super::lexer::Token;
use super::syntax::{Block, Context, File, Form, List, Matching, Rule, Term};
use crate::fst::Symbol;
use crate::read::cursor::Cursor;
use crate::session::{Limits, Result, Span};

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a, Token>,
    pub limits: Limits,
    /// How many brackets and operators enclose the next token.
    pub depth: usize,
}

impl Parser<'_> {
    pub fn file(mut self) -> Result<File> {
        let mut file = File::default();
        self.cursor.expect("Alphabet")?;
        while matches!(*self.cursor.peek(), Token::Term(_) | Token::Fixed(":")) {
            file.alphabet.push(self.declared_pair()?);
        }
        self.semicolons()?;
        if self.cursor.eat("Diacritics") {
            file.diacritics = self.symbols()?;
        }
        if self.cursor.eat("Rule-variables") {
            self.symbols()?;
        }
        if self.cursor.eat("Sets") {
            while let Some((name, span)) = self.name() {
                self.cursor.expect("=")?;
                file.sets.push(List { name, span, members: self.symbols()? });
            }
        }
        if self.cursor.eat("Definitions") {
            while let Some((name, _)) = self.name() {
                self.cursor.expect("=")?;
                file.definitions.push((name, self.expression()?));
                self.semicolons()?;
            }
        }
        self.cursor.expect("Rules")?;
        while *self.cursor.peek() != Token::End || file.rules.is_empty() {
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
                .cursor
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
        while let Token::Term(term) = *self.cursor.peek()
            && term != Term::Any
        {
            terms.push(term);
            self.cursor.advance();
        }
        self.semicolons()?;
        Ok(terms)
    }

    fn name(&mut self) -> Option<(Symbol, Span)> {
        match *self.cursor.peek() {
            Token::Term(Term::Name(name)) if !name.is_epsilon() => {
                Some((name, self.cursor.advance()))
            }
            _ => None,
        }
    }

    fn rule(&mut self) -> Result<Rule> {
        if *self.cursor.peek() != Token::Name {
            return Err(self.cursor.unexpected("a rule's name in double quotes"));
        }
        let span = self.cursor.advance();
        let name = self.cursor.source.text[span.start + 1..span.end - 1].to_owned();
        let is_regular = self.cursor.eat("<[");
        let centre = self.expression()?;
        if is_regular {
            self.cursor.expect("]>")?;
        }
        let operator = match self.cursor.peek().operator() {
            Some((operator, is_long)) if is_long == is_regular => operator,
            _ if is_regular => {
                return Err(self.cursor.unexpected("`==>`, `<==`, `<==>` or `/<==`"));
            }
            _ => return Err(self.cursor.unexpected("`=>`, `<=`, `<=>` or `/<=`")),
        };
        self.cursor.advance();
        let contexts = self.contexts()?;
        let exceptions = if self.cursor.eat("except") { self.contexts()? } else { Vec::new() };
        let mut blocks = Vec::new();
        if self.cursor.eat("where") {
            blocks.push(self.block()?);
            while self.cursor.eat("and") {
                blocks.push(self.block()?);
            }
            self.semicolons()?;
        }
        Ok(Rule { name, span, centre, is_regular, operator, contexts, exceptions, blocks })
    }

    fn contexts(&mut self) -> Result<Vec<Context>> {
        let mut contexts = Vec::new();
        while !matches!(
            *self.cursor.peek(),
            Token::Name | Token::End | Token::Fixed("except" | "where")
        ) {
            let left = self.expression()?;
            if self.cursor.peek().operator().is_some() {
                return Err(self
                    .cursor
                    .unexpected("`_`")
                    .with_help("begin each rule with a name in double quotes"));
            }
            self.cursor.expect("_")?;
            contexts.push(Context { left, right: self.expression()? });
            self.semicolons()?;
        }
        Ok(contexts)
    }

    fn block(&mut self) -> Result<Block> {
        let mut variables = Vec::new();
        while let Some((name, span)) = self.name() {
            self.cursor.expect("in")?;
            let is_list = self.cursor.eat("(");
            let mut members = Vec::new();
            while let Token::Term(term) = *self.cursor.peek()
                && (is_list || members.is_empty())
            {
                members.push(term);
                self.cursor.advance();
            }
            if members.is_empty() {
                return Err(self.cursor.unexpected("a set, or symbols in parentheses"));
            }
            if is_list {
                self.cursor.expect(")")?;
            }
            variables.push(List { name, span, members });
        }
        let keywords = [
            ("matched", Matching::Matched),
            ("mixed", Matching::Mixed),
            ("freely", Matching::Freely),
        ];
        let matching = self.cursor.take(&keywords).unwrap_or(Matching::Freely);
        Ok(Block { variables, matching })
    }

    fn semicolons(&mut self) -> Result<()> {
        self.cursor.expect(";")?;
        while self.cursor.eat(";") {}
        Ok(())
    }
}
