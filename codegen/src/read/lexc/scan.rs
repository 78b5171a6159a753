//! Cuts lexc text into tokens.

use crate::session::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A run of plain and escaped characters.
    Word,
    Colon,
    Semicolon,
    /// An info string, with its quotes.
    Info,
    /// A regular expression, with its angle brackets.
    Expression,
    /// A character that needs a `%` where it stands.
    Stray,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Scanner<'a> {
    text: &'a [u8],
    pub position: usize,
}

fn ends_word(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | b'<' | b'"' | b';' | b':' | b'!' | b'%')
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), position: 0 }
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', &self.text[from..]).map_or(self.text.len(), |length| from + length)
    }

    /// Skips white space and comments, and gives the byte after them.
    pub fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.position)? {
                b' ' | b'\t'..=b'\r' => self.position += 1,
                b'!' => self.position = self.line_end(self.position),
                byte => return Some(byte),
            }
        }
    }

    pub fn peek(&self) -> Option<Token> {
        self.clone().next()
    }

    fn is_escape(&self, at: usize) -> bool {
        self.text[at] == b'%' && self.text.get(at + 1).is_some_and(|&next| next != b'\n')
    }

    fn word_end(&self, mut at: usize) -> usize {
        while let Some(&byte) = self.text.get(at) {
            if !ends_word(byte) {
                at += 1;
            } else if self.is_escape(at) {
                at += 2;
            } else {
                break;
            }
        }
        at
    }

    /// The end of the quotation that opens at `start`, if it closes on the same line.
    fn quotation_end(&self, start: usize) -> Option<usize> {
        let length = memchr::memchr2(b'"', b'\n', &self.text[start + 1..])?;
        (self.text[start + 1 + length] == b'"').then_some(start + length + 2)
    }

    /// The first byte from `at` on that `is_end` accepts, outside escapes and quotations.
    fn find_in_expression(&self, mut at: usize, is_end: impl Fn(usize) -> bool) -> Option<usize> {
        loop {
            at = match *self.text.get(at)? {
                b'%' => at + 2,
                b'"' => self.quotation_end(at).unwrap_or(at + 1),
                _ if is_end(at) => return Some(at),
                _ => at + 1,
            };
        }
    }

    /// Arrows and `^>` hold a `>` too. There, it closes only if the rest of an entry follows.
    fn closes_expression(&self, at: usize) -> bool {
        let may_be_operator = b"-=@^<".contains(&self.text[at - 1])
            || self.text.get(at + 1).is_some_and(|next| b"@.".contains(next));
        let mut rest = Self { position: at + 1, ..*self };
        rest.skip_blanks();
        let start = rest.position;
        rest.position = rest.word_end(start);
        // A word may hold a `>`, but here that would be the one that closes.
        let word = Self { text: &self.text[..rest.position], ..*self };
        let closes_later = || word.find_in_expression(start, |at| self.text[at] == b'>').is_some();
        !may_be_operator || rest.ends_entry() && !closes_later()
    }

    /// Whether a `;` comes next, with or without an info string before it.
    pub fn ends_entry(&self) -> bool {
        let mut rest = self.clone();
        if rest.skip_blanks() == Some(b'"') {
            rest.position = rest.quotation_end(rest.position).unwrap_or(rest.position);
        }
        rest.skip_blanks() == Some(b';')
    }

    fn expression_end(&self, start: usize) -> Option<usize> {
        let is_end = |at: usize| match self.text[at] {
            b'>' => self.closes_expression(at),
            // An expression that was never closed must not swallow the next entries.
            b';' => matches!(self.text.get(at + 1), None | Some(b' ' | b'\t' | b'\n')),
            _ => false,
        };
        let end = self.find_in_expression(start + 1, is_end)?;
        (self.text[end] == b'>').then_some(end + 1)
    }

    /// Reads a definition's name, which ends at an `=` even with no space before it.
    pub fn definition_name(&mut self) -> Span {
        let start = self.position;
        let word = Self { text: &self.text[..self.word_end(start)], ..*self };
        let equals = word.find_in_expression(start, |at| self.text[at] == b'=');
        self.position = equals.unwrap_or(word.text.len());
        start..self.position
    }

    /// Reads a definition's expression and its `;`. With no `;`, the position stays.
    pub fn definition_body(&mut self) -> Option<Span> {
        let start = self.position;
        let mut end = start;
        loop {
            end = self.find_in_expression(end, |at| b";!".contains(&self.text[at]))?;
            if self.text[end] == b';' {
                self.position = end + 1;
                return Some(start..end);
            }
            end = self.line_end(end);
        }
    }
}

impl Iterator for Scanner<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let byte = self.skip_blanks()?;
        let start = self.position;
        let found = match byte {
            b':' => Some((Kind::Colon, start + 1)),
            b';' => Some((Kind::Semicolon, start + 1)),
            b'"' => self.quotation_end(start).map(|end| (Kind::Info, end)),
            b'<' => self.expression_end(start).map(|end| (Kind::Expression, end)),
            _ => Some((Kind::Word, self.word_end(start))).filter(|&(_, end)| end > start),
        };
        let (kind, end) = found.unwrap_or((Kind::Stray, start + 1));
        self.position = end;
        Some(Token { kind, span: start..end })
    }
}
