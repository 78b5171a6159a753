//! A parser's position among the tokens of a source.

use crate::session::{Diagnostic, Result, Source, Span};

pub(super) trait Token: PartialEq {
    /// The token for punctuation or a keyword.
    fn fixed(spelling: &'static str) -> Self;

    /// The cause and the fix, where `self`, written as `text`, stands in the place of `expected`.
    fn complain(&self, text: &str, expected: &str) -> Diagnostic;
}

pub(super) struct Cursor<'a, T> {
    pub source: &'a Source,
    /// The last stands for the end, and is never passed.
    tokens: Vec<(T, Span)>,
    next: usize,
}

impl<'a, T: Token> Cursor<'a, T> {
    pub fn new(source: &'a Source, tokens: Vec<(T, Span)>) -> Self {
        Self { source, tokens, next: 0 }
    }

    pub fn peek(&self) -> &T {
        &self.tokens[self.next].0
    }

    /// Where the next token stands.
    pub fn span(&self) -> Span {
        self.tokens[self.next].1.clone()
    }

    /// Where the last token that was taken ends.
    pub fn end(&self) -> usize {
        self.next.checked_sub(1).map_or(0, |last| self.tokens[last].1.end)
    }

    /// From `start` to the end of the last token that was taken.
    pub fn since(&self, start: usize) -> Span {
        start..self.end().max(start)
    }

    /// Takes the next token, and gives its span.
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        span
    }

    /// Takes the next token if it is one of these, and gives what it means.
    pub fn take<M: Copy>(&mut self, meanings: &[(&'static str, M)]) -> Option<M> {
        let &(_, meaning) = meanings.iter().find(|(fixed, _)| *self.peek() == T::fixed(fixed))?;
        self.advance();
        Some(meaning)
    }

    pub fn eat(&mut self, fixed: &'static str) -> bool {
        self.take(&[(fixed, ())]).is_some()
    }

    pub fn expect(&mut self, fixed: &'static str) -> Result<()> {
        if self.eat(fixed) { Ok(()) } else { Err(self.unexpected(&format!("`{fixed}`"))) }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let text = self.source.text.get(self.span()).unwrap_or_default();
        self.locate(self.peek().complain(text, expected))
    }

    /// Places an error at the next token.
    pub fn locate(&self, error: Diagnostic) -> Diagnostic {
        error.at(self.source.place(self.span()))
    }
}
