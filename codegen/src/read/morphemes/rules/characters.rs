//! Sets of characters, and Ragel's built-in names for them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// Each name with its class in the syntax of regular expressions. `zlen`, `null` and `empty` are
/// no single character, so they have none.
pub(in super::super) const BUILT_INS: [(&str, &str); 16] = [
    ("any", r"[\x00-\x{10ffff}]"),
    ("alpha", r"[\p{Alphabetic}\p{Mark}]"),
    ("lower", r"\p{Lowercase}"),
    ("upper", r"[\p{Uppercase}\p{Titlecase_Letter}]"),
    ("digit", r"\p{Decimal_Number}"),
    ("alnum", r"[\p{Alphabetic}\p{Mark}\p{Decimal_Number}]"),
    ("punct", r"[\p{Punctuation}[:punct:]]"),
    ("space", r"\p{White_Space}"),
    ("ascii", r"[[:ascii:]]"),
    ("xdigit", r"[[:xdigit:]]"),
    ("cntrl", r"\p{Control}"),
    ("graph", r"[^\p{Control}\p{White_Space}]"),
    ("print", r"[^\p{Control}]"),
    ("zlen", ""),
    ("null", ""),
    ("empty", ""),
];

/// What a built-in name matches, as one character of each set in turn.
pub(in super::super) fn built_in(name: &str) -> Option<Vec<ClassUnicode>> {
    let (_, pattern) = BUILT_INS.iter().find(|(known, _)| *known == name)?;
    Some(match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => vec![set],
        _ if name == "empty" => vec![ClassUnicode::empty()],
        _ => Vec::new(),
    })
}

pub(super) fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// Adds the other case of each letter, where that is one character.
pub(super) fn add_other_case(set: &mut ClassUnicode) {
    let only = |mut cased: Vec<char>| cased.pop().filter(|_| cased.is_empty());
    let others: Vec<ClassUnicodeRange> = set
        .iter()
        .flat_map(|range| range.start()..=range.end())
        .filter(|character| character.is_alphabetic())
        .flat_map(|it| [only(it.to_lowercase().collect()), only(it.to_uppercase().collect())])
        .flatten()
        .map(|other| ClassUnicodeRange::new(other, other))
        .collect();
    set.union(&ClassUnicode::new(others));
}
