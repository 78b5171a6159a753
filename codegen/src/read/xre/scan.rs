//! Cuts an expression into tokens.

use super::dialect::Dialect;
use super::token::{FILES, OPERATORS, SIGNS, Token};
use super::tree::BUILT_INS;
use crate::fst::Weight;
use crate::session::{Compiler, Diagnostic, Result, Source, Span};

struct Scanner<'a> {
    source: &'a Source,
    dialect: Dialect,
    rest: &'a str,
    end: usize,
}

/// The tokens in `span` up to the first `;`, with [`Token::End`] last, where the scan stopped.
pub(super) fn scan(
    compiler: &mut Compiler,
    source: &Source,
    span: Span,
    dialect: Dialect,
) -> Result<Vec<(Token, Span)>> {
    let mut scanner = Scanner { source, dialect, rest: &source.text[span.clone()], end: span.end };
    let mut tokens = Vec::new();
    loop {
        scanner.rest = scanner.rest.trim_ascii_start();
        let start = scanner.position();
        if scanner.rest.is_empty() || scanner.rest.starts_with(';') {
            tokens.push((Token::End, start..start + 1));
            return Ok(tokens);
        }
        if scanner.rest.starts_with(['!', '#']) {
            scanner.take_while(|character| character != '\n');
            continue;
        }
        match scanner.token() {
            Ok(token) => {
                let span = start..scanner.position();
                if let Some(warning) = scanner.doubt(&token, span.clone()) {
                    compiler.report(warning);
                }
                tokens.push((token, span));
            }
            Err(_) if dialect.is_foma() && source.text[start..].starts_with(['@', '.', '^']) => {
                scanner.rest = &source.text[start + 1..scanner.end];
                let warning = source.warning(start..start + 1, "foma skips this character");
                compiler.report(warning.with_help("for the character itself, put `%` before it"));
            }
            Err(error) => return Err(error),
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

    /// The operator that comes next, as it is written and as it is known.
    fn operator(&self) -> Option<(&'static str, &'static str)> {
        let first = *self.rest.as_bytes().first().filter(|first| !first.is_ascii_alphanumeric())?;
        let is_next = |next: &str| next.as_bytes()[0] == first && self.rest.starts_with(next);
        let signs = if self.dialect.is_foma() { SIGNS } else { &[] };
        let is_misread = |operator: &str| match operator {
            // `[.#.` opens a plain bracket.
            "[." => self.rest.starts_with("[.#."),
            "@<" | "@<-" | "<@" | "<-@" => !self.dialect.is_foma(),
            _ => false,
        };
        let plain = OPERATORS.iter().map(|&operator| (operator, operator));
        signs.iter().copied().chain(plain).find(|(next, _)| is_next(next) && !is_misread(next))
    }

    /// A warning about a token that is likely to be read otherwise than it was meant.
    fn doubt(&self, token: &Token, span: Span) -> Option<Diagnostic> {
        let written = &self.source.text[span.clone()];
        let starts_line =
            || self.source.text[..span.start].trim_end_matches([' ', '\t']).ends_with('\n');
        let (cause, fix) = match token {
            Token::Name(_) if matches!(written, "define" | "regex") && starts_line() => {
                ("this word is read as a symbol", "if it is a command, add `;` before it")
            }
            Token::Name(_) if self.dialect.is_foma() && written.replace("%?", "").contains('?') => {
                ("foma reads this as one symbol", "for any symbol, put spaces around the `?`")
            }
            _ => return None,
        };
        Some(self.source.warning(span, cause).with_help(fix))
    }

    /// Whether a name begins with the `?` that comes next, as it may in foma.
    fn starts_name(&self) -> bool {
        let after = |rest| Scanner { rest, ..*self }.continues_name();
        self.dialect.is_foma() && self.rest.strip_prefix('?').is_some_and(after)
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
            let token = if self.dialect.is_foma() { Token::Symbol } else { Token::Name };
            (
                self.quoted().map(token),
                "cannot read this quoted symbol",
                "close it with `\"`, and outside foma write a backslash as `\\\\`",
            )
        } else if let Some(&(_, format)) = FILES.iter().find(|(prefix, _)| self.eat(prefix)) {
            let name = self.take_while(|next| !"\"\n".contains(next));
            let file = Token::File(format, name.to_owned());
            (self.eat("\"").then_some(file), "this file's name is never closed", "add `\"`")
        } else if let Some(name) = self.built_in() {
            return Ok(Token::Call(name.to_owned()));
        } else if let Some((written, operator)) = self.operator().filter(|_| !self.starts_name()) {
            self.eat(written);
            return Ok(Token::Operator(operator));
        } else {
            (self.name(), "unexpected character", "for the character itself, put `%` before it")
        };
        let span = start..self.position().max(start + 1);
        found.ok_or_else(|| self.source.error(span, cause).with_help(fix))
    }

    /// Reads a call of one of foma's own functions, such as `_eq(`.
    fn built_in(&mut self) -> Option<&'static str> {
        let rest =
            Some(self.rest).filter(|rest| self.dialect.is_foma() && rest.starts_with('_'))?;
        BUILT_INS.iter().find_map(|&(name, _)| {
            self.rest = rest.strip_prefix(name)?.strip_prefix('(')?;
            Some(name)
        })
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
                '\\' if self.dialect.is_foma() => {
                    let mut ahead = Scanner { ..*self };
                    let escaped = ahead.eat("u").then(|| ahead.code_point(4)).flatten();
                    escaped.inspect(|_| self.rest = ahead.rest).unwrap_or('\\')
                }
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

    fn continues_name(&self) -> bool {
        let is_foma = self.dialect.is_foma();
        self.rest.chars().next().is_some_and(|next| match next {
            '?' => is_foma,
            '@' | '#' | '`' if is_foma => false,
            '@' | '=' | '\u{80}'.. => self.operator().is_none(),
            _ => !next.is_ascii_whitespace() && !"-|<>!,.^:\";~\\&$+*/_(){}[]".contains(next),
        })
    }

    fn name(&mut self) -> Option<Token> {
        let written = self.rest;
        let mut name = String::new();
        while self.continues_name() {
            self.eat("%");
            name.push(self.next_character()?);
        }
        let opens_call = self.dialect != Dialect::Lexc && self.operator() == Some(("(", "("));
        match &written[..written.len() - self.rest.len()] {
            "" => None,
            "0" => Some(Token::Symbol(String::new())),
            _ if opens_call && self.eat("(") => Some(Token::Call(name)),
            _ => Some(Token::Name(name)),
        }
    }
}
