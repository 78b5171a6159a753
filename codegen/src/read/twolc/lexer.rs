//! Splits a twolc source into tokens, by longest match as `hfst-twolc` does.

use super::syntax::{Operator, Term};
use crate::fst::{Symbol, Symbols};
use crate::session::{Result, Source, Span};

/// The characters that end a symbol unless `%` escapes them.
const RESERVED: &str = "*+/\\=\"$?|&^-{}[]():;_!%~ \t\r\n";

/// Each comes before those that it begins with.
const PUNCTUATION: [&str; 32] = [
    "/<==", "<==>", "/<=", "<==", "<=>", "==>", "<=", "=>", "<[", "]>", "$.", "*", "+", "/", "\\",
    "=", "$", "?", "|", "&", "^", "-", "{", "}", "[", "]", "(", ")", ":", ";", "_", "~",
];

const KEYWORDS: [&str; 13] = [
    "Alphabet",
    "Diacritics",
    "Rule-variables",
    "Sets",
    "Definitions",
    "Rules",
    "where",
    "except",
    "in",
    "and",
    "matched",
    "mixed",
    "freely",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Term(Term),
    /// A rule's name, in double quotes.
    Name,
    /// A keyword or punctuation, by its spelling.
    Fixed(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Kind {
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

    pub fn is_keyword(self) -> bool {
        matches!(self, Self::Fixed(text) if KEYWORDS.contains(&text))
    }
}

/// The tokens of `source`, the last of which is [`Kind::End`].
pub(super) fn tokens(source: &Source, symbols: &mut Symbols) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = source.text[start..].chars().next() {
        let rest = &source.text[start..];
        let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
        let (kind, length) = match first {
            ' ' | '\t' | '\r' | '\n' => (None, 1),
            '!' => (None, line().len()),
            '"' => {
                match rest[1..].find(['"', '\n']).filter(|&end| rest[1 + end..].starts_with('"')) {
                    Some(end) => (Some(Kind::Name), end + 2),
                    None => {
                        return Err(source
                            .error(start..start + line().len(), "this rule name is not closed")
                            .with_help(
                                "end it with `\"` on the same line, or write `%\"` for the symbol",
                            ));
                    }
                }
            }
            _ => word(source, start, symbols).map(|(kind, length)| (Some(kind), length))?,
        };
        tokens.extend(kind.map(|kind| Token { kind, span: start..start + length }));
        start += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: Kind::End, span: end..end });
    Ok(tokens)
}

/// The punctuation, keyword or symbol at `start`, and its length.
fn word(source: &Source, start: usize, symbols: &mut Symbols) -> Result<(Kind, usize)> {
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
    let mut fixed = PUNCTUATION.iter().chain(&KEYWORDS);
    if let Some(&text) = fixed.find(|&&text| text.len() >= length && rest.starts_with(text)) {
        let kind = if text == "?" { Kind::Term(Term::Any) } else { Kind::Fixed(text) };
        return Ok((kind, text.len()));
    }
    let term = match &rest[..length] {
        "0" | "@0@" => Term::Name(Symbol::EPSILON),
        ".#." => Term::Edge,
        "#" => Term::Hash,
        _ => Term::Name(symbols.intern(&name)),
    };
    Ok((Kind::Term(term), length))
}
