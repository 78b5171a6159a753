//! Splits a twolc source into tokens, by longest match as `hfst-twolc` does.

use super::syntax::{Operator, Term};
use crate::fst::{Symbol, Symbols};
use crate::read::cursor;
use crate::session::{Diagnostic, Result, Source, Span};

/// The characters that end a symbol unless `%` escapes them.
const RESERVED: &str = "*+/\\=\"$?|&^-{}[]():;_!%~ \t\r\n";

/// Each comes before those that it begins with.
const PUNCTUATION: [&str; 32] = [
    "/<==", "<==>", "/<=", "<==", "<=>", "==>", "<=", "=>", "<[", "]>", "$.", "*", "+", "/", "\\",
    "=", "$", "?", "|", "&", "^", "-", "{", "}", "[", "]", "(", ")", ":", ";", "_", "~",
];

const SECTIONS: [&str; 6] =
    ["Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules"];

const KEYWORDS: [&str; 7] = ["where", "except", "in", "and", "matched", "mixed", "freely"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Term(Term),
    /// A rule's name, in double quotes.
    Name,
    /// A keyword or punctuation, by its spelling.
    Fixed(&'static str),
    End,
}

impl Token {
    /// The operator that this token spells, and whether it is the kind for a centre in `<[ ]>`.
    pub fn operator(self) -> Option<(Operator, bool)> {
        let Self::Fixed(text) = self else { return None };
        let operator = match text {
            "=>" | "==>" => Operator::Right,
            "<=" | "<==" => Operator::Left,
            "<=>" | "<==>" => Operator::Both,
            "/<=" | "/<==" => Operator::Not,
            _ => return None,
        };
        Some((operator, text.contains("==")))
    }
}

impl cursor::Token for Token {
    fn fixed(spelling: &'static str) -> Self {
        Self::Fixed(spelling)
    }

    fn complain(&self, text: &str, expected: &str) -> Diagnostic {
        let found = match self {
            Self::End => "the end of the file".to_owned(),
            _ => format!("`{text:.60}`"),
        };
        let error = Diagnostic::error(format!("expected {expected}, found {found}"));
        match self {
            _ if expected != "`;`" && (SECTIONS.contains(&text) || expected == "`Alphabet`") => {
                error.with_help(format!("the sections come in this order: {}", SECTIONS.join(", ")))
            }
            Self::Fixed(_) if text.len() == 1 || text.starts_with(char::is_alphabetic) => {
                error.with_help(format!("if `{text}` is meant as a symbol, write `%{text}`"))
            }
            _ => error,
        }
    }
}

/// The tokens of `source`, the last of which is [`Token::End`].
pub(super) fn tokens(source: &Source, symbols: &mut Symbols) -> Result<Vec<(Token, Span)>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = source.text[start..].chars().next() {
        let rest = &source.text[start..];
        let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
        let (token, length) = match first {
            ' ' | '\t' | '\r' | '\n' => (None, 1),
            '!' => (None, line().len()),
            '"' => {
                match rest[1..].find(['"', '\n']).filter(|&end| rest[1 + end..].starts_with('"')) {
                    Some(end) => (Some(Token::Name), end + 2),
                    None => {
                        return Err(source
                            .error(start..start + line().len(), "this rule name is not closed")
                            .with_help(
                                "end it with `\"` on the same line, or write `%\"` for the symbol",
                            ));
                    }
                }
            }
            _ => word(source, start, symbols).map(|(token, length)| (Some(token), length))?,
        };
        tokens.extend(token.map(|token| (token, start..start + length)));
        start += length;
    }
    let end = tokens.last().map_or(0, |(_, last)| last.end);
    tokens.push((Token::End, end..end));
    Ok(tokens)
}

/// The punctuation, keyword or symbol at `start`, and its length.
fn word(source: &Source, start: usize, symbols: &mut Symbols) -> Result<(Token, usize)> {
    let rest = &source.text[start..];
    let mut name = String::new();
    let mut characters = rest.char_indices();
    let length = loop {
        match characters.next() {
            Some((at, '%')) => match characters.next() {
                Some((_, escaped)) if escaped != '\n' => name.push(escaped),
                _ => {
                    return Err(source
                        .error(start + at..start + at + 1, "`%` has nothing to escape")
                        .with_help("write `%%` for a percent sign, and `% ` for a space"));
                }
            },
            Some((at, character)) if RESERVED.contains(character) => break at,
            Some((_, character)) => name.push(character),
            None => break rest.len(),
        }
    };
    let mut fixed = PUNCTUATION.iter().chain(&SECTIONS).chain(&KEYWORDS);
    if let Some(&text) = fixed.find(|&&text| text.len() >= length && rest.starts_with(text)) {
        let token = if text == "?" { Token::Term(Term::Any) } else { Token::Fixed(text) };
        return Ok((token, text.len()));
    }
    let term = match &rest[..length] {
        "0" | "@0@" => Term::Name(Symbol::EPSILON),
        ".#." => Term::Edge,
        "#" => Term::Hash,
        _ => Term::Name(symbols.intern(&name)),
    };
    Ok((Token::Term(term), length))
}
