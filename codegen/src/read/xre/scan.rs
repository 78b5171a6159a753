//! Cuts an expression into tokens.

use crate::fst::Weight;
use crate::read::cursor;
use crate::session::{Diagnostic, Result, Source, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A symbol or a definition, without escapes or quotes. `0` gives the empty name.
    Name(String),
    Characters(String),
    Weight(Weight),
    Power {
        least: usize,
        most: Option<usize>,
    },
    Operator(&'static str),
    End,
}

impl cursor::Token for Token {
    fn fixed(spelling: &'static str) -> Self {
        Self::Operator(spelling)
    }

    fn complain(&self, text: &str, expected: &str) -> Diagnostic {
        let error = |found: &str| Diagnostic::error(format!("expected {expected}, found {found}"));
        match self {
            Self::End => error("the end of the expression"),
            Self::Operator(_) if text.len() == 1 => error(&format!("`{text}`"))
                .with_help(format!("for the character itself, write `%{text}`")),
            _ => error(&format!("`{text:.60}`")),
        }
    }
}

/// Each operator comes before those that it begins with.
const OPERATORS: &[&str] = &[
    "(->)", "(<-)", "[..]", "...", ".#.", ".o.", ".O.", ".x.", ".P.", ".p.", "./.", "@->", "->@",
    ".]", ".r", ".i", ".u", ".l", "[.", "@>", ">@", "->", "<-", "=>", "<>", "||", "//", "\\\\",
    "\\/", ",,", "$.", "$?", "`", "[", "]", "(", ")", "|", "&", "-", "/", "\\", "~", "$", "*", "+",
    "?", ":", ",", "_", "<", ">",
];

fn is_reserved(character: char) -> bool {
    character.is_ascii_whitespace() || "-|<>!,.^:\";~\\&?$+*/_(){}[]".contains(character)
}

struct Scanner<'a> {
    source: &'a Source,
    rest: &'a str,
    end: usize,
}

/// The tokens in `span`, with [`Token::End`] last.
pub(super) fn scan(source: &Source, span: Span) -> Result<Vec<(Token, Span)>> {
    let mut scanner = Scanner { source, rest: &source.text[span.clone()], end: span.end };
    let mut tokens = Vec::new();
    loop {
        scanner.rest = scanner.rest.trim_ascii_start();
        let start = scanner.position();
        if scanner.rest.is_empty() {
            tokens.push((Token::End, start..start + 1));
            return Ok(tokens);
        }
        if scanner.rest.starts_with(['!', '#']) {
            scanner.take_while(|character| character != '\n');
        } else {
            tokens.push((scanner.token()?, start..scanner.position()));
        }
    }
}

impl<'a> Scanner<'a> {
    fn position(&self) -> usize {
        self.end - self.rest.len()
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|character| !keep(character)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn next_character(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn operator(&self) -> Option<&'static str> {
        // `[.#.` opens a plain bracket.
        let is_misread = |operator: &str| operator == "[." && self.rest.starts_with("[.#.");
        OPERATORS.iter().copied().find(|next| self.rest.starts_with(next) && !is_misread(next))
    }

    fn token(&mut self) -> Result<Token> {
        let start = self.position();
        let (found, cause, fix) = if self.eat("::") {
            let number = self.take_while(|next| next.is_ascii_digit() || "-.".contains(next));
            let span = start..self.position();
            return Weight::parse(number).map(Token::Weight).map_err(self.source.blame(span));
        } else if self.eat("^") {
            (
                self.power(),
                "cannot read this power",
                "write `^3`, `^<3`, `^>3` or `^{2,4}`; for the character, `%^`",
            )
        } else if self.eat("{") {
            let characters = Token::Characters(self.take_while(|next| next != '}').to_owned());
            (
                self.eat("}").then_some(characters),
                "this `{` is never closed",
                "for the character, write `%{`",
            )
        } else if self.eat("\"") {
            (
                self.quoted().map(Token::Name),
                "cannot read this quoted symbol",
                "close it with `\"`, and write a backslash as `\\\\`",
            )
        } else if let Some(operator) = self.operator() {
            self.eat(operator);
            return Ok(Token::Operator(operator));
        } else {
            (
                self.name().map(Token::Name),
                "unexpected character",
                "for the character itself, put `%` before it",
            )
        };
        let span = start..self.position().max(start + 1);
        found.ok_or_else(|| self.source.error(span, cause).with_help(fix))
    }

    fn count(&mut self) -> Option<usize> {
        self.rest = self.rest.trim_ascii_start();
        let digits = self.take_while(|next| next.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn power(&mut self) -> Option<Token> {
        let (least, most) = if self.eat("<") {
            (0, Some(self.count()?.checked_sub(1)?))
        } else if self.eat(">") {
            (self.count()?.saturating_add(1), None)
        } else {
            let is_braced = self.eat("{");
            let least = self.count()?;
            let has_range = self.rest.strip_prefix(',').is_some_and(|rest| {
                is_braced || rest.starts_with(|next: char| next.is_ascii_digit())
            });
            let most = if has_range && self.eat(",") { self.count()? } else { least };
            if most < least || is_braced && !self.eat("}") {
                return None;
            }
            (least, Some(most))
        };
        Some(Token::Power { least, most })
    }

    fn quoted(&mut self) -> Option<String> {
        let mut name = String::new();
        loop {
            name.push(match self.next_character()? {
                '"' => return Some(name),
                '\n' => return None,
                '\\' => match self.next_character()? {
                    'a' => '\x07',
                    'b' => '\x08',
                    'f' => '\x0c',
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    'v' => '\x0b',
                    'x' => self.code_point(2)?,
                    'u' => self.code_point(4)?,
                    other => other,
                },
                plain => plain,
            });
        }
    }

    fn code_point(&mut self, digit_count: usize) -> Option<char> {
        let (digits, rest) = self.rest.split_at_checked(digit_count)?;
        self.rest = rest;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }

    fn name(&mut self) -> Option<String> {
        let written = self.rest;
        let mut name = String::new();
        while !self.rest.is_empty() && !self.rest.starts_with(is_reserved) {
            if self.rest.starts_with(['@', '=']) && self.operator().is_some() {
                break;
            }
            self.eat("%");
            name.push(self.next_character()?);
        }
        match &written[..written.len() - self.rest.len()] {
            "" => None,
            "0" => Some(String::new()),
            _ => Some(name),
        }
    }
}
