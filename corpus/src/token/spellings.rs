//! The ways to write one token for the machine, and the way back to the token's own bytes.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{EncoderResult, Encoding, UTF_8};
use oblik_runtime::{Analyzer, Spelling};
use unicode_normalization::char::{canonical_combining_class, compose};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::case::{self, Case, Variant};
use super::charset::{Charset, parse_label};
use super::relaxation::Edit;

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
    /// That of its edits.
    weight: f64,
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

    /// How many of the token's characters lie within the first `length` bytes of the last spelling.
    pub fn characters_within(&self, length: usize) -> usize {
        let Some(last) = self.list.last().filter(|last| length < last.bytes.len()) else {
            return self.characters.len();
        };
        self.offsets[last.first_offset..].partition_point(|&start| start <= length) - 1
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
        for &variant in variants {
            self.push(variant, &[]);
        }
    }

    /// Adds a variant with `edits` made to it, and says whether it is new and the machine can read it.
    pub fn push(&mut self, variant: Variant, edits: &[Edit<'_>]) -> bool {
        let (start, first_offset) = (self.bytes.len(), self.offsets.len());
        for choice in 0..if self.is_malformed { 0 } else { self.preferred.len() } {
            let entry = self.preferred[choice];
            let is_encoded = self.encode(variant, edits, self.entries[entry]);
            let is_same = |other: &Encoded| {
                other.entry == entry && self.bytes[other.bytes.clone()] == self.bytes[start..]
            };
            if is_encoded && !self.list.iter().any(is_same) {
                let weight = edits.iter().map(|(_, rule)| rule.weight).sum();
                self.list.push(Encoded {
                    bytes: start..self.bytes.len(),
                    entry,
                    first_offset,
                    weight,
                });
                return true;
            }
            self.bytes.truncate(start);
            self.offsets.truncate(first_offset);
            if is_encoded {
                break;
            }
        }
        false
    }

    pub fn pop(&mut self) {
        if let Some(last) = self.list.pop() {
            self.bytes.truncate(last.bytes.start);
            self.offsets.truncate(last.first_offset);
        }
    }

    /// The token's characters in a variant.
    pub fn characters(&self, variant: Variant) -> Vec<char> {
        (0..self.characters.len()).map(|index| variant.apply(&self.characters, index)).collect()
    }

    fn encode(
        &mut self,
        variant: Variant,
        mut edits: &[Edit<'_>],
        encoding: &'static Encoding,
    ) -> bool {
        let (start, mut index) = (self.bytes.len(), 0);
        while index < self.characters.len() {
            let offset = self.bytes.len() - start;
            let is_encoded = match edits {
                [(at, rule), later @ ..] if *at == index => {
                    (edits, index) = (later, index + rule.written.len());
                    self.offsets.extend(rule.written.iter().map(|_| offset));
                    rule.meant.chars().all(|character| encode(character, encoding, &mut self.bytes))
                }
                _ => {
                    self.offsets.push(offset);
                    index += 1;
                    encode(variant.apply(&self.characters, index - 1), encoding, &mut self.bytes)
                }
            };
            if !is_encoded {
                return false;
            }
        }
        true
    }

    /// One of the spellings as text.
    pub fn text_of(&self, spelling: usize) -> Cow<'_, str> {
        let Encoded { bytes, entry, .. } = &self.list[spelling];
        self.entries[*entry].decode_without_bom_handling(&self.bytes[bytes.clone()]).0
    }

    /// Each spelling's bytes and entry.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&[u8], usize)> {
        self.list.iter().map(|encoded| (&self.bytes[encoded.bytes.clone()], encoded.entry))
    }

    /// Lends the list to `work` in the runtime's form.
    pub fn lend<T>(&self, work: impl FnOnce(&[Spelling<'_>]) -> T) -> T {
        let spelling_of = |it: &Encoded| {
            Spelling::new(&self.bytes[it.bytes.clone()], it.entry).with_weight(it.weight)
        };
        match &self.list[..] {
            [] => work(&[]),
            [only] => work(&[spelling_of(only)]),
            [first, second] => work(&[spelling_of(first), spelling_of(second)]),
            all => work(&Vec::from_iter(all.iter().map(spelling_of))),
        }
    }

    /// Where an offset in one of the spellings lies in the token.
    pub fn trace(&self, spelling: usize, offset: usize) -> Place {
        let offsets = &self.offsets[self.list[spelling].first_offset..][..self.characters.len()];
        self.places[offsets.partition_point(|&start| start < offset)]
    }
}

/// Appends a character, and says whether the encoding has it.
#[inline]
fn encode(character: char, encoding: &'static Encoding, out: &mut Vec<u8>) -> bool {
    if character.is_ascii() {
        out.push(character as u8);
        return true;
    }
    let (mut utf8, mut legacy) = ([0; 4], [0; 8]);
    let text = character.encode_utf8(&mut utf8);
    if encoding == UTF_8 {
        out.extend_from_slice(text.as_bytes());
        return true;
    }
    let (result, _, length) =
        encoding.new_encoder().encode_from_utf8_without_replacement(text, &mut legacy, true);
    out.extend_from_slice(&legacy[..length]);
    result == EncoderResult::InputEmpty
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
