//! What each character is to the tokeniser.

use unicode_normalization::char::is_combining_mark;

use crate::token::is_invisible;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Class {
    Letter,
    Digit,
    /// Belongs to the character before it.
    Mark,
    Space,
    LineEnd,
    /// A token by itself: punctuation, a symbol, or a letter of a script that has no spaces.
    Single,
    End,
}

pub(super) const ASCII: [Class; 128] = {
    let mut classes = [Class::Single; 128];
    let mut byte = 0_u8;
    while byte < 128 {
        classes[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' => Class::Letter,
            b'0'..=b'9' => Class::Digit,
            b' ' | b'\t' | 0x0b | 0x0c | 0x1a | 0x1c..=0x1f => Class::Space,
            b'\n' | b'\r' => Class::LineEnd,
            _ => Class::Single,
        };
        byte += 1;
    }
    classes
};

#[inline]
pub(super) fn classify(character: char) -> Class {
    match character {
        '×' | '÷' => Class::Single,
        'À'..='ʯ' | 'Ѐ'..='ҁ' => Class::Letter,
        '\u{2028}' | '\u{2029}' => Class::LineEnd,
        '\u{200b}' => Class::Space,
        '\u{1f3fb}'..='\u{1f3ff}' => Class::Mark,
        _ if is_invisible(character) || is_combining_mark(character) => Class::Mark,
        _ if character.is_whitespace() => Class::Space,
        // Hiragana and the Han ideographs.
        '\u{3040}'..='\u{309f}' | '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{3ffff}' => {
            Class::Single
        }
        _ if character.is_alphabetic() => Class::Letter,
        _ if character.is_numeric() => Class::Digit,
        // A C1 control is a letter of some other code page.
        _ if character.is_control() => Class::Letter,
        _ => Class::Single,
    }
}

pub(super) fn is_apostrophe(character: char) -> bool {
    matches!(character, '\'' | '’')
}

pub(super) fn is_hyphen(character: char) -> bool {
    matches!(character, '-' | '\u{2010}' | '\u{2011}')
}

pub(super) fn is_emoji(character: char) -> bool {
    matches!(character, '\u{2600}'..='\u{27bf}' | '\u{1f000}'..='\u{1faff}')
}
