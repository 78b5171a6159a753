//! Letters and their cases, as `lt-proc` has them.

use oblik_runtime::Analyzer;
use unicode_normalization::char::is_combining_mark;

use crate::token::upper;

/// The character at `offset` and its end. A malformed byte is U+FFFD.
#[inline(always)]
pub(super) fn char_at(text: &[u8], offset: usize) -> Option<(char, usize)> {
    let length = match *text.get(offset)? {
        byte @ ..0x80 => return Some((char::from(byte), offset + 1)),
        lead => lead.leading_ones() as usize,
    };
    let bytes = text.get(offset..offset + length);
    let found = bytes.and_then(|bytes| std::str::from_utf8(bytes).ok()?.chars().next());
    Some(found.map_or((char::REPLACEMENT_CHARACTER, offset + 1), |it| (it, offset + length)))
}

/// Whether the grammar is lttoolbox's, as its alphabet or its sections show.
pub(super) fn is_dictionary(analyzer: &Analyzer) -> bool {
    !analyzer.letters().is_empty() || ('!'..='~').any(|it| analyzer.sections().step(it).is_some())
}

/// What words are made of: letters, digits, and what a dictionary's alphabet adds.
pub(super) struct Letters {
    ascii: [bool; 128],
    declared: Vec<char>,
}

impl Letters {
    pub fn of(analyzer: &Analyzer) -> Self {
        let mut declared: Vec<char> = analyzer.letters().chars().collect();
        declared.sort_unstable();
        let is_letter = |it: char| it.is_ascii_alphanumeric() || declared.contains(&it);
        Self { ascii: std::array::from_fn(|byte| is_letter(char::from(byte as u8))), declared }
    }

    /// The end of the letter at `offset`, if there is one.
    #[inline(always)]
    pub fn end_of_one(&self, text: &[u8], offset: usize) -> Option<usize> {
        let (character, end) = char_at(text, offset)?;
        self.ascii
            .get(character as usize)
            .copied()
            .unwrap_or_else(|| self.has(character))
            .then_some(end)
    }

    fn has(&self, character: char) -> bool {
        let is_usual = match character {
            // Numbers that are no digits.
            '²' | '³' | '¹' | '¼'..='¾' | '⁰' | '⁴'..='₉' | '⅐'..='ↂ' | '①'..='⓿' | '❶'..='➓' => {
                false
            }
            // With no alphabet to list them, marks would tear the words of many scripts apart.
            _ if is_combining_mark(character) => self.declared.is_empty(),
            _ => character.is_alphanumeric(),
        };
        is_usual || self.declared.binary_search(&character).is_ok()
    }
}

/// How a result takes on the capitals of an input that was found only without them.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Recasing {
    first: bool,
    all: bool,
}

impl Recasing {
    /// A surface form is in capitals if its first and last characters are.
    pub fn of_surface(surface: &str) -> Self {
        let mut characters = surface.chars();
        let first = characters.next().is_some_and(char::is_uppercase);
        Self { first, all: first && characters.next_back().is_some_and(char::is_uppercase) }
    }

    /// A lemma is if its first two are.
    pub fn of_lemma(lemma: &str) -> Self {
        let mut characters = lemma.chars();
        let first = characters.next().is_some_and(char::is_uppercase);
        Self { first, all: first && characters.next().is_some_and(char::is_uppercase) }
    }

    /// Gives `take` the next piece of the result in its new case.
    pub fn apply(&mut self, piece: &[u8], mut take: impl FnMut(&[u8])) {
        let mut offset = 0;
        while (self.first || self.all)
            && let Some((character, end)) = char_at(piece, offset)
        {
            take(upper(character).encode_utf8(&mut [0; 4]).as_bytes());
            // A `~` only wakes the postgenerator.
            (self.first, offset) = (self.first && character == '~', end);
        }
        take(&piece[offset..]);
    }
}
