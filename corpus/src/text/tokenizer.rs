//! Divides text into pieces, by the shapes of tokens and the longest match in the lexicon.

use std::ops::Range;

use oblik_runtime::Analyzer;

use super::classes::{Class, is_apostrophe, is_emoji, is_hyphen};
use super::openers::Openers;
use super::sentences::{Boundary, Sentences, Word};
use super::shapes::{Character, Shapes};
use super::web;
use crate::token::{Ahead, Cache, Decoding, Key, Lookup, Probe, is_invisible};

/// The most bytes of text that one entry of the lexicon can join into a token.
pub(super) const LONGEST_MATCH: usize = 256;
/// A longer gap comes in several pieces.
const LONGEST_GAP: usize = 256;
/// A shorter part of a hyphenated word is more likely an ending or a prefix than a word.
const SHORTEST_PART: usize = 3;
const CACHE_SIZE: usize = 8 << 20;

#[derive(Clone, Copy)]
pub struct TextOptions {
    pub nul_ends_lines: bool,
    pub lines_are_sentences: bool,
    pub max_token_length: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Token(Boundary),
    Gap {
        ends_sentence: bool,
    },
    /// A request to flush.
    Nul {
        ends_sentence: bool,
    },
}

pub struct Tokenizer<'a> {
    pub(super) lookup: Lookup<'a>,
    pub(super) options: TextOptions,
    /// What the lexicon said of frequent stretches of text.
    probes: Cache,
    ahead: Ahead,
    openers: Openers<'a>,
}

impl<'a> Tokenizer<'a> {
    pub fn new(analyzer: &'a Analyzer, lookup: Lookup<'a>, options: TextOptions) -> Self {
        let (probes, openers) = (Cache::new(CACHE_SIZE), Openers::new(analyzer));
        Self { lookup, options, probes, ahead: Ahead::default(), openers }
    }

    pub fn set_decoding(&mut self, decoding: &'a Decoding) {
        if self.lookup.set_decoding(decoding) {
            self.probes.clear();
            self.ahead.forget();
            self.openers.forget();
        }
    }

    #[inline]
    pub(super) fn shapes<'t>(&self, bytes: &'t [u8]) -> Shapes<'t>
    where
        'a: 't,
    {
        let nul_ends_lines = self.options.nul_ends_lines;
        Shapes { bytes, decoding: self.lookup.decoding(), nul_ends_lines }
    }

    /// Prepares for the likely tokens at `words` of `bytes`.
    #[inline]
    pub fn fetch(&mut self, bytes: &[u8], words: impl Iterator<Item = Range<usize>>) {
        let are_spaced = words.filter(|word| bytes.get(word.end) == Some(&b' '));
        self.ahead.fetch(&mut self.probes, bytes, |ranges| {
            ranges.extend(are_spaced.map(|word| word.start..word.end + 1))
        });
    }

    /// Whether another token begins right at `end`.
    #[inline]
    pub fn is_joined(&self, bytes: &[u8], end: usize) -> bool {
        !matches!(self.shapes(bytes).at(end).class, Class::Space | Class::LineEnd | Class::End)
    }

    /// The piece at `start`, which must lie within `bytes`, and its end.
    #[inline]
    pub fn next(
        &mut self,
        bytes: &[u8],
        start: usize,
        sentences: &mut Sentences,
    ) -> (Piece, usize) {
        let text = self.shapes(bytes);
        let first = text.at(start);
        match first.class {
            Class::Space => {
                sentences.space();
                let belongs =
                    |next: Character| next.class == Class::Space && next.end - start <= LONGEST_GAP;
                (Piece::Gap { ends_sentence: false }, text.skip(first.end, belongs))
            }
            Class::LineEnd if first.value == '\0' => {
                (Piece::Nul { ends_sentence: sentences.close() }, first.end)
            }
            Class::LineEnd => {
                let ends_sentence = match self.options.lines_are_sentences {
                    true => sentences.close(),
                    false => sentences.line_end(),
                };
                // Converting a Windows file twice leaves two carriage returns.
                let length = match bytes[start..] {
                    [b'\r', b'\r', b'\n', ..] => 3,
                    [b'\r', b'\n', ..] => 2,
                    _ => first.end - start,
                };
                (Piece::Gap { ends_sentence }, start + length)
            }
            Class::Mark if is_invisible(first.value) => {
                (Piece::Gap { ends_sentence: false }, first.end)
            }
            _ => {
                let end = self.token_end(text, start, first);
                let (bytes, is_one_character) = (&bytes[start..end], first.end == end);
                let word = Word { bytes, first: first.value, is_one_character };
                let boundary = if bytes.len() > self.options.max_token_length {
                    sentences.long_token()
                } else if first.class != Class::Single || first.value.is_alphabetic() {
                    let has_point = || bytes.ends_with(b".") || text.at(end).value == '.';
                    sentences
                        .word(word, || !has_point() && self.openers.has(bytes, &mut self.lookup))
                } else if is_emoji(first.value) || web::emoticon_end(text, start) == Some(end) {
                    sentences.face()
                } else {
                    sentences.sign(word, || text.onward(end))
                };
                (Piece::Token(boundary), end)
            }
        }
    }

    /// Whether `byte` ends a token that is too long to analyse.
    pub fn ends_long_token(&self, byte: u8) -> bool {
        byte.is_ascii_whitespace() || (byte == 0 && self.options.nul_ends_lines)
    }

    #[inline]
    pub(super) fn token_end(&mut self, text: Shapes<'_>, start: usize, first: Character) -> usize {
        let end = self.shape_end(text, start, first);
        if end - start > self.options.max_token_length {
            let rest = &text.bytes[end..];
            return end + rest.iter().take_while(|&&byte| !self.ends_long_token(byte)).count();
        }
        let next = text.at(end);
        let is_alone = matches!(next.class, Class::LineEnd | Class::End)
            || !self.probe(text.bytes, start, next.end).is_beginning;
        if is_alone { end } else { self.longest_match(text, start, end) }
    }

    #[inline]
    fn shape_end(&mut self, text: Shapes<'_>, start: usize, first: Character) -> usize {
        if first.class == Class::Single {
            return web::emoticon_end(text, start)
                .or_else(|| web::handle_end(text, first))
                .unwrap_or_else(|| text.sign_end(first));
        }
        let run_end = text.run_end(first.end);
        if matches!(text.bytes.get(run_end), None | Some(b' ' | b'\n')) {
            return run_end;
        }
        self.compound_end(text, start, run_end)
    }

    /// A word with a hyphen or an apostrophe stays whole, unless the lexicon knows only its parts.
    #[inline(never)]
    fn compound_end(&mut self, text: Shapes<'_>, start: usize, run_end: usize) -> usize {
        let mut is_word = |start, end| self.probe(text.bytes, start, end).is_word;
        if let Some(end) = web::address_end(text, start, run_end)
            .or_else(|| web::domain_end(text, start, &mut is_word))
        {
            return end;
        }
        let end = text.word_end(run_end);
        if end == run_end || end - start > LONGEST_MATCH || is_word(start, end) {
            return end;
        }
        let joiner = text.at(run_end);
        if is_apostrophe(joiner.value) && is_word(start, joiner.end) {
            return joiner.end;
        }
        if is_apostrophe(joiner.value) && is_word(run_end, end) {
            return run_end;
        }
        let (mut part_start, mut part_end) = (start, run_end);
        loop {
            let part = text.decoding.charsets[0].chars(&text.bytes[part_start..part_end]);
            let letters = part.filter(|(_, c)| c.is_none_or(char::is_alphabetic)).count();
            let joiner = text.at(part_end);
            if letters < SHORTEST_PART || !is_word(part_start, part_end) {
                return end;
            } else if part_end == end {
                return run_end;
            } else if !is_hyphen(joiner.value) {
                return end;
            }
            (part_start, part_end) = (joiner.end, text.run_end(joiner.end));
        }
    }

    /// How `bytes[start..end]` stands to the lexicon.
    #[inline]
    fn probe(&mut self, bytes: &[u8], start: usize, end: usize) -> Probe {
        let unpack = |bits: u16| Probe { is_word: bits & 2 != 0, is_beginning: bits & 1 != 0 };
        if let Some(bits) = self.ahead.take(start..end).number() {
            return unpack(bits);
        }
        let key = Key::new(&bytes[start..], end - start).filter(|_| self.probes.is_worth_asking());
        if let Some(key) = &key
            && let Some((_, bits)) = self.probes.get(key)
        {
            return unpack(bits);
        }
        if end - start > LONGEST_MATCH {
            return Probe::default();
        }
        let probe = self.lookup.probe(&bytes[start..end]);
        self.probes.make_room();
        if let Some(key) = key {
            self.probes.offer(
                key,
                &[],
                u16::from(probe.is_word) << 1 | u16::from(probe.is_beginning),
            );
        }
        probe
    }

    /// Adds token after token while the lexicon can go on, and falls back to the last full match.
    /// A match never crosses a line end.
    #[inline(never)]
    fn longest_match(&mut self, text: Shapes<'_>, start: usize, mut end: usize) -> usize {
        let limit = start + LONGEST_MATCH.min(self.options.max_token_length);
        let mut matched = end;
        loop {
            let next_start = text.skip(end, |next| next.class == Class::Space && next.end <= limit);
            let first = text.at(next_start);
            end = match first.class {
                Class::Space | Class::LineEnd | Class::End => return matched,
                Class::Single => text.skip(first.end, |next| next.class == Class::Mark),
                _ => text.run_end(first.end),
            };
            let probe = self.probe(text.bytes, start, end);
            if end > limit || !probe.is_beginning {
                return matched;
            }
            let ends_token =
                first.class == Class::Single || self.shape_end(text, next_start, first) == end;
            if ends_token && probe.is_word {
                matched = end;
            }
        }
    }
}
