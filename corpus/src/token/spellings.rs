//! The ways to write one token for the machine, and the way back to the token's own bytes.

use std::ops::Range;

use encoding_rs::{EncoderResult, Encoding, UTF_8};
use oblik_runtime::{Analyzer, Spelling};
use unicode_normalization::char::{canonical_combining_class, compose};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::case::{self, Case, Variant};
use super::charset::{Charset, parse_label};

/// No list of variants is longer.
const MOST_SPELLINGS: usize = case::LOWERED.len() + case::MOST_MIXED;

/// What, beside its normal form, may differ between a token and the grammar's entry.
#[derive(Clone, Copy)]
pub struct Leniency {
    pub case: Case,
    /// Kinds and runs of spaces, kinds of apostrophes and hyphens, ligatures and invisible characters.
    pub typography: bool,
}

/// An offset in a token's bytes, and the same place in its UTF-8 text.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub raw: usize,
    pub text: usize,
}

struct Encoded {
    bytes: Range<usize>,
    entry: usize,
    /// Where the offsets of its characters begin in `Spellings::offsets`.
    first_offset: usize,
}

#[derive(Default)]
pub(super) struct Spellings {
    /// The encoding of each of the machine's entries.
    entries: Vec<&'static Encoding>,
    /// The entries to write for, best first.
    preferred: Vec<usize>,
    /// The token as it is written.
    pub text: String,
    pub is_malformed: bool,
    pub looks_misread: bool,
    characters: Vec<char>,
    /// Where each character comes from, and then the token's end.
    places: Vec<Place>,
    spare: (Vec<char>, Vec<Place>),
    list: Vec<Encoded>,
    bytes: Vec<u8>,
    offsets: Vec<usize>,
}

impl Spellings {
    pub fn new(analyzer: &Analyzer) -> Self {
        let entries = analyzer.encodings().map(|name| parse_label(name).unwrap_or(UTF_8)).collect();
        Self { entries, ..Self::default() }
    }

    /// Starts on a token.
    pub fn read(&mut self, raw: &[u8], charset: &Charset) {
        self.text.clear();
        self.characters.clear();
        self.places.clear();
        self.list.clear();
        (self.is_malformed, self.looks_misread) = (false, false);
        for (offset, character) in charset.chars(raw) {
            self.is_malformed |= character.is_none();
            self.looks_misread |= charset.is_fault(character);
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            self.places.push(Place { raw: offset, text: self.text.len() });
            self.characters.push(character);
            self.text.push(character);
        }
        self.places.push(Place { raw: raw.len(), text: self.text.len() });
        self.preferred.clear();
        self.preferred.extend(charset.entry);
        self.preferred.extend(self.entries.iter().position(|&encoding| encoding == UTF_8));
        self.preferred.extend(0..self.entries.len());
    }

    pub fn has_capital(&self) -> bool {
        self.characters.iter().copied().any(case::is_capital)
    }

    /// A bit for each capital, if there is one after the first character and the token is short.
    pub fn inner_capitals(&self) -> Option<u64> {
        let add = |bits: u64, &character| bits << 1 | u64::from(case::is_capital(character));
        let is_short = self.characters.len() <= 64;
        is_short.then(|| self.characters.iter().rev().fold(0, add)).filter(|&bits| bits > 1)
    }

    /// How many characters of the first spelling lie within its first `length` bytes.
    pub fn characters_within(&self, length: usize) -> usize {
        let count = self.characters.len();
        let is_whole = length >= self.list[0].bytes.len();
        if is_whole { count } else { self.offsets[1..count].partition_point(|&end| end <= length) }
    }

    /// Composes accents and evens out what `leniency` allows. Says whether anything changed.
    pub fn normalise(&mut self, leniency: Leniency) -> bool {
        let is_plain = |&c: &char| matches!(c, ' '..='~' | '®'..'Ǆ' | 'А'..='џ');
        let has_double_space = self.characters.windows(2).any(|pair| pair == [' ', ' ']);
        if self.characters.iter().all(is_plain) && !has_double_space {
            return false;
        }
        let (mut characters, mut places) = std::mem::take(&mut self.spare);
        characters.clear();
        places.clear();
        let mut start = 0;
        while start < self.characters.len() {
            let rest = &self.characters[start..];
            let cluster = &rest[..cluster_length(rest)];
            let mut take = |character| even_out(character, leniency, &mut characters);
            if is_nfc_quick(cluster.iter().copied()) == IsNormalized::Yes {
                cluster.iter().copied().for_each(&mut take);
            } else {
                cluster.iter().copied().nfc().for_each(&mut take);
            }
            places.resize(characters.len(), self.places[start]);
            start += cluster.len();
        }
        places.push(self.places[start]);
        places[0] = Place::default();
        let has_changed = characters != self.characters;
        std::mem::swap(&mut characters, &mut self.characters);
        std::mem::swap(&mut places, &mut self.places);
        self.spare = (characters, places);
        has_changed
    }

    /// Makes the list of spellings: each distinct variant that the machine can read.
    pub fn write(&mut self, variants: &[Variant]) {
        self.list.clear();
        self.bytes.clear();
        self.offsets.clear();
        for &variant in if self.is_malformed { &[] } else { variants } {
            let (start, first_offset) = (self.bytes.len(), self.offsets.len());
            for choice in 0..self.preferred.len() {
                let entry = self.preferred[choice];
                if self.encode(variant, self.entries[entry]) {
                    let bytes = start..self.bytes.len();
                    let is_same = |other: &Encoded| {
                        other.entry == entry
                            && self.bytes[other.bytes.clone()] == self.bytes[start..]
                    };
                    if !self.list.iter().any(is_same) {
                        self.list.push(Encoded { bytes, entry, first_offset });
                    }
                    break;
                }
                self.bytes.truncate(start);
                self.offsets.truncate(first_offset);
            }
        }
    }

    fn encode(&mut self, variant: Variant, encoding: &'static Encoding) -> bool {
        let start = self.bytes.len();
        for index in 0..self.characters.len() {
            self.offsets.push(self.bytes.len() - start);
            let character = variant.apply(&self.characters, index);
            if character.is_ascii() {
                self.bytes.push(character as u8);
                continue;
            }
            let (mut utf8, mut legacy) = ([0; 4], [0; 8]);
            let text = character.encode_utf8(&mut utf8);
            if encoding == UTF_8 {
                self.bytes.extend_from_slice(text.as_bytes());
                continue;
            }
            let mut encoder = encoding.new_encoder();
            match encoder.encode_from_utf8_without_replacement(text, &mut legacy, true) {
                (EncoderResult::InputEmpty, _, length) => self.bytes.extend(&legacy[..length]),
                _ => return false,
            }
        }
        true
    }

    /// Each spelling's bytes and entry.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], usize)> {
        self.list.iter().map(|encoded| (&self.bytes[encoded.bytes.clone()], encoded.entry))
    }

    /// Lends the list to `work` in the runtime's form.
    pub fn lend<T>(&self, work: impl FnOnce(&[Spelling<'_>]) -> T) -> T {
        let mut spellings = [Spelling::new(&[], 0); MOST_SPELLINGS];
        for (slot, (bytes, entry)) in spellings.iter_mut().zip(self.iter()) {
            *slot = Spelling::new(bytes, entry);
        }
        work(&spellings[..self.list.len()])
    }

    /// Where an offset in one of the spellings lies in the token.
    pub fn trace(&self, spelling: usize, offset: usize) -> Place {
        let offsets = &self.offsets[self.list[spelling].first_offset..][..self.characters.len()];
        self.places[offsets.partition_point(|&start| start < offset)]
    }
}

/// The length of the first character and those that normalisation may merge with it.
fn cluster_length(characters: &[char]) -> usize {
    let mut base = characters[0];
    let belongs = |&&next: &&char| match compose(base, next) {
        Some(composed) => {
            base = composed;
            true
        }
        None => canonical_combining_class(next) != 0,
    };
    1 + characters[1..].iter().take_while(belongs).count()
}

fn even_out(character: char, leniency: Leniency, out: &mut Vec<char>) {
    match character {
        'Ǆ'..='ǌ' if leniency.case == Case::Fold || leniency.typography => {
            out.extend(character.nfkc());
        }
        _ if !leniency.typography => out.push(character),
        'ﬀ'..='ﬆ' => out.extend(character.nfkc()),
        '’' | 'ʼ' => out.push('\''),
        '\u{2010}' | '\u{2011}' => out.push('-'),
        _ if is_invisible(character) => {}
        _ if !character.is_whitespace() => out.push(character),
        _ if out.last() != Some(&' ') => out.push(' '),
        _ => {}
    }
}

/// Whether a character only guides the breaking, joining or direction of text.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{e0001}'..='\u{e007f}')
}
