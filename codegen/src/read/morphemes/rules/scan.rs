//! The words of a rule file: names, numbers, literals and classes.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use unicode_normalization::char::is_combining_mark;

use super::characters::{add_other_case, range};
use crate::session::{Diagnostic, Result, Source, Span};

pub(in super::super) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || is_combining_mark(character)
}

/// A position in a rule file. Between calls it stands after any spaces and comments.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub source: &'a Source,
    pub at: usize,
    /// Where the last word ended.
    pub end: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source) -> Self {
        let mut scanner = Self { source, at: 0, end: 0 };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Ends a word after `length` more bytes.
    pub fn advance(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        loop {
            let rest =
                self.rest().trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
            self.at = self.source.text.len() - rest.len();
            if !rest.starts_with('#') {
                return;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let is_next = self.rest().starts_with(word);
        if is_next {
            self.advance(word.len());
        }
        is_next
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let Some(found) = self.peek() else {
            let message = format!("expected {wanted}, but the file ends");
            return self.source.error(self.end..self.end, message);
        };
        let span = self.at..self.at + found.len_utf8();
        let error = self.source.error(span, format!("expected {wanted}, found `{found}`"));
        match found {
            '‘' | '’' | '“' | '”' | '„' => {
                error.with_help("literals take straight quotes, ' or \"")
            }
            '/' => {
                error.with_help("comments start with `#`, and patterns are written without slashes")
            }
            '>' | '<' | '@' | '$' | '%' | ':' => error.with_help(
                "Ragel's actions, priorities and guards have no use here, as all parses are kept",
            ),
            _ => error,
        }
    }

    /// A name or a number.
    pub fn word(&mut self) -> Option<(&'a str, Span)> {
        let (rest, start) = (self.rest(), self.at);
        let length = rest.find(|it| !is_name_character(it)).unwrap_or(rest.len());
        (length > 0).then(|| {
            self.advance(length);
            (&rest[..length], start..start + length)
        })
    }

    /// The next character inside a literal or a class, or `None` after its closing `close`.
    fn inner(&mut self, open: usize, close: char) -> Result<Option<char>> {
        let start = self.at;
        let mut next = || {
            let character =
                self.peek().filter(|&character| character != '\n').ok_or_else(|| {
                    self.source.error(
                        open..open + 1,
                        format!("this is not closed by `{close}` on its line"),
                    )
                })?;
            self.at += character.len_utf8();
            Ok::<_, Diagnostic>(character)
        };
        let escaped = match next()? {
            '\\' => next()?,
            character => return Ok((character != close).then_some(character)),
        };
        if escaped == 'u' && self.rest().starts_with('{') {
            let digits = self.rest()[1..].split(|it: char| !it.is_ascii_hexdigit()).next();
            let digits = digits.unwrap_or_default();
            self.at += 1 + digits.len();
            let code =
                u32::from_str_radix(digits, 16).ok().filter(|_| self.rest().starts_with('}'));
            let character = code.and_then(char::from_u32).ok_or_else(|| {
                self.source.error(start..self.at, "bad escape").with_help("č is `\\u{10d}`")
            })?;
            self.at += 1;
            return Ok(Some(character));
        }
        let control = "0abtnvfr".find(escaped).map(|index| b"\0\x07\x08\t\n\x0b\x0c\r"[index]);
        Ok(Some(control.map_or(escaped, char::from)))
    }

    /// Ends a literal or a class, and says whether Ragel's `i` for either case follows it.
    fn close(&mut self) -> bool {
        let after = self.rest().strip_prefix('i');
        let ignores_case = after.is_some_and(|after| !after.starts_with(is_name_character));
        self.advance(usize::from(ignores_case));
        ignores_case
    }

    /// The literal that starts here, at `quote`.
    pub fn literal(&mut self, quote: char) -> Result<Vec<ClassUnicode>> {
        let (open, mut sets) = (self.at, Vec::new());
        self.at += 1;
        while let Some(character) = self.inner(open, quote)? {
            sets.push(range(character, character));
        }
        if self.close() {
            sets.iter_mut().for_each(add_other_case);
        }
        Ok(sets)
    }

    /// The class that starts here, at `[`.
    pub fn class(&mut self) -> Result<ClassUnicode> {
        let open = self.at;
        let is_negated = self.rest().starts_with("[^");
        self.at += 1 + usize::from(is_negated);
        let mut ranges = Vec::new();
        while let Some(first) = self.inner(open, ']')? {
            let (start, mut last) = (self.at - first.len_utf8(), first);
            if self.rest().starts_with('-') && !self.rest().starts_with("-]") {
                self.at += 1;
                last = self.inner(open, ']')?.unwrap_or(first);
            }
            ranges.push(self.checked_range(first, last, start..self.at)?);
        }
        let mut set = ClassUnicode::new(ranges);
        if self.close() {
            add_other_case(&mut set);
        }
        if is_negated {
            set.negate();
        }
        Ok(set)
    }

    pub fn checked_range(&self, first: char, last: char, span: Span) -> Result<ClassUnicodeRange> {
        if first > last {
            return Err(self
                .source
                .error(span, format!("the range from `{first}` to `{last}` runs backwards"))
                .with_help("ranges go by Unicode code points; list such letters one by one"));
        }
        Ok(ClassUnicodeRange::new(first, last))
    }
}

impl Scanner<'_> {
    /// Between two operands: a warning if the first ends in a `+` that is spaced as if it joined
    /// them. `a+ b` and `a+'-'` are how a repetition is written.
    pub fn joining_plus(&self) -> Option<Diagnostic> {
        let before = self.source.text[..self.end].strip_suffix('+')?;
        let touches_name = self.at == self.end && self.peek().is_some_and(is_name_character);
        (before.ends_with(char::is_whitespace) || touches_name).then(|| {
            self.source
                .warning(before.len()..self.end, "this `+` repeats what stands before it")
                .with_help("\"followed by\" is `a . b`; to repeat, write `a+ . b`")
        })
    }
}
