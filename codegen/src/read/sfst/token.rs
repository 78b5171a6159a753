//! The tokens of SFST, and how to tell the next one in a text. The longest reading wins.

use super::syntax::{Arrow, Direction};
use crate::fst::Side::{Lower, Upper};
use crate::fst::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A character, plain or quoted.
    Character(Symbol),
    /// `<name>` or `<>`.
    Tag(Symbol),
    /// An operator of one character, which in a range stands for itself.
    Sign(char),
    Variable,
    RangeVariable,
    /// `"file"`.
    Lexicon,
    /// `"<file>"`.
    Precompiled,
    /// `ALPHABET =`.
    Alphabet,
    Arrow(Arrow),
    Replace(Direction),
    Compose,
    Insert,
    Write,
    Invert,
    /// `__`.
    Gap,
    LineEnd,
    End,
}

/// What a text begins with.
#[derive(Debug)]
pub(super) enum Lexeme {
    Token(Token),
    /// Blanks, a comment or a quoted line end.
    Nothing,
    /// `\32`.
    Code,
    Tag,
    Include,
}

const SIGNS: &str = "|&-!^_?*+.:,=()[]{}";
const BLANKS: [char; 2] = [' ', '\t'];
const OPERATORS: [(&str, Token); 12] = [
    ("<=>", Token::Arrow(Arrow { restricts: true, coerces: true })),
    ("=>", Token::Arrow(Arrow { restricts: true, coerces: false })),
    ("<=", Token::Arrow(Arrow { restricts: false, coerces: true })),
    ("^->", Token::Replace(Direction { left: Upper, right: Upper })),
    ("_->", Token::Replace(Direction { left: Lower, right: Lower })),
    ("/->", Token::Replace(Direction { left: Lower, right: Upper })),
    ("\\->", Token::Replace(Direction { left: Upper, right: Lower })),
    ("||", Token::Compose),
    ("<<", Token::Insert),
    (">>", Token::Write),
    ("^_", Token::Invert),
    ("__", Token::Gap),
];

/// The first lexeme of `text` and its length, or `None` at the end. A comment that has its line
/// to itself takes the line end with it, so that it can stand inside a long expression.
pub(super) fn scan(text: &str, starts_line: bool) -> Option<(Lexeme, usize)> {
    let first = text.chars().next()?;
    let token = |token, length| Some((Lexeme::Token(token), length));
    let special = match first {
        '\n' => token(Token::LineEnd, 1),
        ' ' | '\t' | '%' => Some((Lexeme::Nothing, blank_length(text, starts_line))),
        '\\' if !text.starts_with("\\->") => scan_backslash(text),
        '<' if !text.starts_with("<=>") => {
            let is_plain = |character: char| character.is_ascii_graphic() && character != '<';
            enclosed_length(text, '>', is_plain).map(|length| (Lexeme::Tag, length))
        }
        '$' => name_length(text, '$').and_then(|length| token(Token::Variable, length)),
        '#' => match name_length(text, '#') {
            Some(length) => token(Token::RangeVariable, length),
            None => text.starts_with("#include").then_some((Lexeme::Include, "#include".len())),
        },
        '"' => match file_name_length(text, "\"<", ">\"") {
            Some(length) => token(Token::Precompiled, length),
            None => {
                file_name_length(text, "\"", "\"").and_then(|length| token(Token::Lexicon, length))
            }
        },
        'A' => text
            .strip_prefix("ALPHABET")
            .and_then(|rest| rest.trim_start_matches(BLANKS).strip_prefix('='))
            .and_then(|rest| token(Token::Alphabet, text.len() - rest.len())),
        _ => None,
    };
    let operator = || {
        let candidates = if first.is_ascii_punctuation() { &OPERATORS[..] } else { &[] };
        let (spelling, found) = candidates.iter().find(|(start, _)| text.starts_with(start))?;
        token(*found, spelling.len())
    };
    let single = if SIGNS.contains(first) { Token::Sign(first) } else { character(first) };
    special.or_else(operator).or_else(|| token(single, first.len_utf8()))
}

fn character(character: char) -> Token {
    Token::Character(character.into())
}

fn blank_length(text: &str, starts_line: bool) -> usize {
    let rest = text.trim_start_matches(BLANKS);
    let blanks = text.len() - rest.len();
    if !rest.starts_with('%') {
        return blanks;
    }
    match rest.split_once('\n') {
        Some((comment, _)) => {
            let joins_lines = starts_line || comment.trim_end_matches(BLANKS).ends_with('\\');
            blanks + comment.len() + usize::from(joins_lines)
        }
        None => text.len(),
    }
}

fn scan_backslash(text: &str) -> Option<(Lexeme, usize)> {
    let after = &text[1..];
    let rest = after.trim_start_matches(BLANKS);
    let has_comment = rest.starts_with('%') && rest.len() < after.len();
    if (rest.starts_with('\n') || has_comment)
        && let Some((_, next_line)) = rest.split_once('\n')
    {
        return Some((Lexeme::Nothing, text.len() - next_line.len()));
    }
    match after.bytes().take_while(u8::is_ascii_digit).count() {
        0 => {
            let quoted = after.chars().next()?;
            Some((Lexeme::Token(character(quoted)), 1 + quoted.len_utf8()))
        }
        digits => Some((Lexeme::Code, 1 + digits)),
    }
}

/// The length up to and with `close`, if only plain and quoted characters come before it.
fn enclosed_length(text: &str, close: char, is_plain: impl Fn(char) -> bool) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (index, last) if last == close => return Some(index + 1),
            (_, '\\') => characters.next().filter(|&(_, quoted)| quoted != '\n').map(drop)?,
            (_, plain) if is_plain(plain) => {}
            _ => return None,
        }
    }
}

fn name_length(text: &str, delimiter: char) -> Option<usize> {
    let is_plain =
        |character: char| character.is_ascii_graphic() && !"!\"%'*:;@[]`{}".contains(character);
    enclosed_length(text, delimiter, is_plain).filter(|&length| length > 2)
}

fn file_name_length(text: &str, open: &str, close: &str) -> Option<usize> {
    let name = text.strip_prefix(open)?;
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"*+-./_".contains(byte);
    let length = name.bytes().take_while(is_plain).count();
    (length > 0 && name[length..].starts_with(close)).then_some(open.len() + length + close.len())
}

/// `text` without the backslashes that quote the next character.
pub(super) fn unquote(text: &str) -> String {
    let mut is_quoted = false;
    let keeps = |&character: &char| {
        is_quoted = character == '\\' && !is_quoted;
        !is_quoted
    };
    text.chars().filter(keeps).collect()
}
