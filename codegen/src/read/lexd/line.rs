//! A position in one line, and the symbols that it spells.

use unicode_segmentation::UnicodeSegmentation;

use crate::fst::{Symbol, Symbols};
use crate::session::{Diagnostic, Result, Source, Span};

/// What divides names in a pattern, and so cannot be part of one.
pub(super) const PUNCTUATION: &str = ":()[]+*?|<>";

/// A space that must not break is a letter to lexd.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub source: &'a Source,
    /// What is left of the line, up to its comment.
    pub rest: &'a str,
}

impl<'a> Scanner<'a> {
    /// A scanner for a line of `source` without its comment and the spaces around it.
    pub fn new(source: &'a Source, line: &'a str) -> Self {
        let (mut end, mut is_escaped) = (0, false);
        for (at, character) in line.char_indices() {
            if character == '#' && !is_escaped {
                break;
            }
            if is_escaped || !is_space(character) {
                end = at + character.len_utf8();
            }
            is_escaped = character == '\\' && !is_escaped;
        }
        Self { source, rest: line[..end].trim_start_matches(is_space) }
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn position(&self) -> usize {
        self.source.span_of(self.rest).start
    }

    pub fn since(&self, start: usize) -> Span {
        start..self.position()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|character| !belongs(character)).unwrap_or(self.rest.len()))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Says whether there were any.
    pub fn skip_spaces(&mut self) -> bool {
        !self.take_while(is_space).is_empty()
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"))) }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        self.error(match self.peek() {
            Some(found) => format!("expected {expected}, found `{found}`"),
            None => format!("expected {expected} before the end of the line"),
        })
    }

    /// An error at the next character.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        let start = self.position();
        self.source.error(start..start + self.peek().map_or(0, char::len_utf8), message)
    }

    /// The name of a lexicon or a pattern.
    pub fn name(&mut self) -> Result<&'a str> {
        match self.take_while(|it| !is_space(it) && !PUNCTUATION.contains(it)) {
            "" => Err(self.unexpected("a name")),
            name => Ok(name),
        }
    }

    /// The number in `(2)`, or 1 if no bracket is next.
    pub fn column_number(&mut self) -> Result<usize> {
        if !self.eat("(") {
            return Ok(1);
        }
        let at = *self;
        let number = self.take_while(|it| it.is_ascii_digit()).parse().ok().filter(|&it| it > 0);
        let number = number.ok_or_else(|| at.unexpected("the number of a column, from 1"))?;
        self.expect(")").map(|()| number)
    }

    /// Passes a `?`, `*` or `+`, and says whether it makes optional, and whether it repeats.
    pub fn quantifier(&mut self) -> (bool, bool) {
        let sign = ["?", "*", "+"].into_iter().find(|sign| self.eat(sign));
        (matches!(sign, Some("?" | "*")), matches!(sign, Some("*" | "+")))
    }

    /// One symbol: `<tag>`, `{archiphoneme}`, or a character with its combining marks.
    pub fn symbol(&mut self, symbols: &mut Symbols) -> Result<Symbol> {
        let at = *self;
        if let Some(open @ ('<' | '{')) = self.peek() {
            let close = if open == '<' { '>' } else { '}' };
            let end = self.rest.find(close).ok_or_else(|| {
                at.error(format!("this symbol has no closing `{close}`"))
                    .with_help(format!("for the character itself, write `\\{open}`"))
            })?;
            let name = self.take(end + 1);
            if !name.contains(is_space) {
                return Ok(symbols.intern(name));
            }
            let words = Vec::from_iter(name.split(is_space).filter(|word| !word.is_empty()));
            return Ok(symbols.intern(&words.join(" ")));
        }
        if self.skip_spaces() {
            return Ok(' '.into());
        }
        self.eat("\\");
        let length = match self.rest.as_bytes() {
            [] => return Err(at.error("a backslash ends this line")),
            [_] | [..0x80, ..0x80, ..] => 1,
            _ => self.rest.graphemes(true).next().map_or(0, str::len),
        };
        Ok(symbols.intern(self.take(length)))
    }
}
