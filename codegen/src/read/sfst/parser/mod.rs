//! A recursive-descent parser. This file reads statements.

mod expressions;
mod ranges;

use super::lexer::Lexer;
use super::syntax::{Location, Program, Statement};
use super::token::Token;
use crate::session::{Diagnostic, Result};

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    at: Location,
    following: (Token, Location),
    /// Where the token before `token` stood.
    previous: Location,
    depth: usize,
}

pub(super) fn parse(mut lexer: Lexer<'_>) -> Result<Program> {
    let ((token, at), following) = (lexer.next()?, lexer.next()?);
    Parser { lexer, token, at, following, previous: at, depth: 0 }.program()
}

impl Parser<'_> {
    fn program(mut self) -> Result<Program> {
        let mut statements = Vec::new();
        loop {
            while self.accept(Token::LineEnd)? {}
            let name = self.at;
            let statement = match (self.token, self.following.0) {
                (Token::End, _) => {
                    return Err(self.error("the program ends without a result").with_help(
                        "end it with the expression to compile, such as a variable on its own line",
                    ));
                }
                (Token::Variable, Token::Sign('=')) => {
                    self.advance()?;
                    self.advance()?;
                    Statement::Assign { name, value: self.expression()? }
                }
                (Token::RangeVariable, Token::Sign('=')) => {
                    self.advance()?;
                    self.advance()?;
                    Statement::AssignRange { name, members: self.members()? }
                }
                (Token::Alphabet, _) => {
                    self.advance()?;
                    Statement::Alphabet(self.expression()?)
                }
                _ => {
                    let value = self.expression()?;
                    if !self.accept(Token::Write)? {
                        self.end_program(value.at)?;
                        return Ok(Program {
                            sources: self.lexer.sources,
                            statements,
                            result: value,
                        });
                    }
                    self.expect(Token::Lexicon, "a file name in quotes")?;
                    Statement::Write { value, file: self.previous }
                }
            };
            self.end_line()?;
            statements.push(statement);
        }
    }

    fn end_line(&mut self) -> Result<()> {
        if self.token == Token::End {
            return Ok(());
        }
        self.expect(Token::LineEnd, "the end of the line")
    }

    fn end_program(&mut self, result: Location) -> Result<()> {
        self.end_line()?;
        while self.accept(Token::LineEnd)? {}
        if self.token == Token::End {
            return Ok(());
        }
        Err(self
            .error("the program goes on after its result")
            .with_help("a line that continues on the next one ends with a backslash")
            .with_note(
                "this is the result, as it is not assigned",
                self.lexer.sources.place(result),
            ))
    }

    fn advance(&mut self) -> Result<()> {
        self.previous = self.at;
        (self.token, self.at) = std::mem::replace(&mut self.following, self.lexer.next()?);
        Ok(())
    }

    fn accept(&mut self, token: Token) -> Result<bool> {
        let is_next = self.token == token;
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Result<()> {
        if self.accept(token)? { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.lexer.sources.error(self.at, message)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let text = self.lexer.sources.text(self.at);
        let (found, help) = match self.token {
            Token::End => ("the end of the file".into(), None),
            Token::LineEnd => (
                "the end of the line".into(),
                Some("a line that continues on the next one ends with a backslash".into()),
            ),
            Token::RangeVariable => (format!("`{text}`"), Some(format!("write `[{text}]`"))),
            Token::Character(_) | Token::Tag(_) => (format!("`{text}`"), None),
            _ => (format!("`{text}`"), Some("a backslash makes a sign stand for itself".into())),
        };
        let error = self.error(format!("expected {wanted}, found {found}"));
        help.into_iter().fold(error, |error, help: String| error.with_help(help))
    }
}
