//! Knows text that looks like a flag diacritic, a tag, an archiphoneme or a trigger.

use foldhash::HashSet;

use crate::fst::{Flag, Side};

/// No symbol is looked for in more bytes than this.
const LONGEST: usize = 100;

/// The ways in which a grammar spells the symbols that it declares.
#[derive(Default)]
pub(super) struct Shapes {
    openers: HashSet<char>,
    has_lower_case_tags: bool,
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || "/_".contains(character)
}

/// Whether `name` was meant for a flag diacritic, be it a valid one or not.
pub(super) fn resembles_flag(name: &str) -> bool {
    matches!(name.as_bytes(), [b'@', operator, b'.', _, .., b'@'] if b"PNRDCU".contains(&operator.to_ascii_uppercase()))
}

impl Shapes {
    pub fn learn(&mut self, name: &str) {
        let mut characters = name.chars();
        if let (Some(opener @ ('+' | '<' | '[' | '{' | '^')), Some(next)) =
            (characters.next(), characters.next())
        {
            self.openers.insert(opener);
            self.has_lower_case_tags |= opener == '+' && next.is_lowercase();
        }
    }

    /// A grammar that declares no tags may use either of the usual kinds.
    fn is_in_use(&self, opener: char) -> bool {
        self.openers.contains(&opener)
            || "+<".contains(opener) && !"+<[".chars().any(|tag| self.openers.contains(&tag))
    }

    /// The length of the symbol that `text`, on `side` of an entry, seems to begin with.
    pub fn length(&self, text: &str, side: Side) -> Option<usize> {
        let opener = text.chars().next().filter(|opener| "@+<[{^".contains(*opener))?;
        let text = &text[..text.floor_char_boundary(LONGEST)];
        if opener == '@' {
            let name = &text[..text[1..].find('@')? + 2];
            return (Flag::parse(name).is_some() || resembles_flag(name)).then_some(name.len());
        }
        let inner =
            &text[1..text[1..].find(|it| !is_word_character(it)).map_or(text.len(), |it| it + 1)];
        let is_closed_by = |closer| text[1 + inner.len()..].starts_with(closer);
        let is_capital = !inner.starts_with(char::is_lowercase);
        let length = match (opener, side) {
            ('+', Side::Upper) if is_capital || self.has_lower_case_tags => inner.len() + 1,
            ('^', _) if is_capital => inner.len() + 1,
            ('<', Side::Upper) if is_closed_by('>') => inner.len() + 2,
            ('[', Side::Upper) if is_closed_by(']') => inner.len() + 2,
            ('{', _) if is_closed_by('}') => inner.len() + 2,
            _ => return None,
        };
        (inner.contains(char::is_alphabetic) && self.is_in_use(opener)).then_some(length)
    }
}
