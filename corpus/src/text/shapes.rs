//! Where a token ends by its shape alone, before the grammar is asked.

use super::classes::{ASCII, Class, classify, is_apostrophe, is_hyphen};
use super::sentences::Onward;
use crate::token::Decoding;

/// How many bytes of signs are passed in search of the word after them.
const LONGEST_ROW_OF_SIGNS: usize = 32;

/// A stretch of input, read a character at a time.
#[derive(Clone, Copy)]
pub(super) struct Shapes<'a> {
    pub bytes: &'a [u8],
    pub decoding: &'a Decoding,
    pub nul_ends_lines: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Character {
    pub value: char,
    pub class: Class,
    pub end: usize,
}

impl Shapes<'_> {
    #[inline(always)]
    pub fn at(&self, start: usize) -> Character {
        match self.bytes.get(start) {
            None => Character { value: '\0', class: Class::End, end: start },
            Some(0) if self.nul_ends_lines => {
                Character { value: '\0', class: Class::LineEnd, end: start + 1 }
            }
            Some(&byte @ ..0x80) => {
                Character { value: byte as char, class: ASCII[usize::from(byte)], end: start + 1 }
            }
            Some(_) => self.beyond_ascii(start),
        }
    }

    /// In mixed text the character is UTF-8 if it can be, and else a letter if it can be one.
    /// Malformed bytes are letters, so that a word in the wrong encoding stays whole.
    fn beyond_ascii(&self, start: usize) -> Character {
        let mut found = None;
        for (index, charset) in self.decoding.charsets.iter().enumerate() {
            let Some((value, length)) = charset.first_char(&self.bytes[start..]) else { continue };
            let character = Character { value, class: classify(value), end: start + length };
            let is_letter = character.class == Class::Letter && !value.is_control();
            if is_letter || (index == 0 && self.decoding.reads_utf8()) {
                return character;
            }
            found = found.filter(|first: &Character| !first.value.is_control()).or(Some(character));
        }
        let value = char::REPLACEMENT_CHARACTER;
        found.unwrap_or(Character { value, class: Class::Letter, end: start + 1 })
    }

    /// The end of the characters from `start` on that `belongs` accepts.
    #[inline(always)]
    pub fn skip(&self, mut start: usize, belongs: impl Fn(Character) -> bool) -> usize {
        loop {
            let next = self.at(start);
            if next.class == Class::End || !belongs(next) {
                return start;
            }
            start = next.end;
        }
    }

    /// The end of a run of letters and digits.
    #[inline]
    pub fn run_end(&self, mut end: usize) -> usize {
        loop {
            end += ascii_letters(&self.bytes[end..]);
            let next = self.at(end);
            if !matches!(next.class, Class::Letter | Class::Digit | Class::Mark) {
                return end;
            }
            end = next.end;
        }
    }

    /// The end of a word or number whose first run ends at `end`: hyphens, apostrophes and
    /// underscores join runs, and so do points, commas and colons between digits.
    pub fn word_end(&self, mut end: usize) -> usize {
        loop {
            let joiner = self.at(end);
            let after = self.at(joiner.end).class;
            let joins = match joiner.value {
                '.' | ',' | ':' => after == Class::Digit && self.bytes[end - 1].is_ascii_digit(),
                value if is_hyphen(value) || is_apostrophe(value) || value == '_' => {
                    matches!(after, Class::Letter | Class::Digit)
                }
                _ => false,
            };
            if !joins {
                return end;
            }
            end = self.run_end(joiner.end);
        }
    }

    /// The end of a token that begins with a sign: a row of points or dashes, or one sign with
    /// its marks, as in an emoji.
    pub fn sign_end(&self, first: Character) -> usize {
        if matches!(first.value, '.' | '-') {
            return self.skip(first.end, |next| next.value == first.value);
        }
        let is_flag_half = |value| matches!(value, '\u{1f1e6}'..='\u{1f1ff}');
        let (mut last, mut count) = (first, 1);
        loop {
            let next = self.at(last.end);
            let joins = (last.value == '\u{200d}' && next.class == Class::Single)
                || (count == 1 && is_flag_half(first.value) && is_flag_half(next.value));
            if next.class != Class::Mark && !joins {
                return last.end;
            }
            (last, count) = (next, count + 1);
        }
    }

    /// What follows the sign that ends at `end`.
    pub fn onward(&self, end: usize) -> Onward {
        let is_passed = |next: Character| {
            matches!(next.class, Class::Space | Class::Single | Class::Mark)
                && !next.value.is_alphabetic()
                && next.end <= end + LONGEST_ROW_OF_SIGNS
        };
        let next = self.at(self.skip(end, is_passed));
        Onward {
            is_spaced: matches!(self.at(end).class, Class::Space | Class::LineEnd | Class::End),
            letter: Some(next.value).filter(|value| value.is_alphanumeric()),
        }
    }
}

/// How many ASCII letters `bytes` begin with, or fewer near their end. Eight are tested at once.
#[inline(always)]
fn ascii_letters(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let mut count = 0;
    while let Some(chunk) = bytes[count..].first_chunk() {
        let word = u64::from_le_bytes(*chunk);
        let small = (word | (ONES * 0x20)) & (ONES * 0x7f);
        let from_a = small + ONES * u64::from(0x80 - b'a');
        let past_z = small + ONES * u64::from(0x7f - b'z');
        let others = (!from_a | past_z | word) & (ONES * 0x80);
        if others != 0 {
            return count + others.trailing_zeros() as usize / 8;
        }
        count += 8;
    }
    count
}

#[cfg(test)]
mod tests {
    #[test]
    fn letters_are_counted_as_one_by_one() {
        for byte in 0..=u8::MAX {
            for place in 0..15 {
                let mut bytes = *b"AZazmnopqrstuvw.";
                bytes[place] = byte;
                let expected = bytes.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
                assert_eq!(super::ascii_letters(&bytes), expected);
            }
        }
    }
}
