//! The text inside entries: escapes, zeros, multi-character symbols and weights.

use std::borrow::Cow;
use std::ops::Range;

use crate::fst::{Spellings, Symbol, Symbols};

/// Splits forms into symbols.
#[derive(Debug)]
pub(crate) struct Splitter {
    spellings: Spellings,
    unescaped: String,
    /// The offsets in `unescaped` of the zeros that had a `%`.
    literal_zeros: Vec<usize>,
    /// In foma a bare zero is empty even inside a symbol.
    has_empty_zeros: bool,
}

impl Splitter {
    pub fn new(has_empty_zeros: bool) -> Self {
        let mut spellings = Spellings::default();
        spellings.insert("@0@", Symbol::EPSILON);
        spellings.insert("@_EPSILON_SYMBOL_@", Symbol::EPSILON);
        spellings.insert("@ZERO@", '0'.into());
        Self { spellings, unescaped: String::new(), literal_zeros: Vec::new(), has_empty_zeros }
    }

    /// Says whether the symbol is all that was written.
    pub fn declare(&mut self, written: &str, symbols: &mut Symbols) -> bool {
        let is_kept = |&next: &(char, bool)| !self.has_empty_zeros || next != ('0', false);
        let name: String = characters(written).filter(is_kept).map(|(kept, _)| kept).collect();
        let is_whole = name == unescape(written);
        let is_known = self.spellings.longest(&name).is_some_and(|(_, end)| end == name.len());
        if !is_known && name.chars().nth(1).is_some() {
            self.spellings.insert(&name, symbols.intern(&name));
        }
        is_whole
    }

    /// Replaces the contents of `split`. A bare `0` is an epsilon that keeps its place.
    pub fn split(&mut self, written: &str, split: &mut Vec<Symbol>) {
        split.clear();
        let mut start = 0;
        if self.has_empty_zeros {
            for (at, _) in written.match_indices('0') {
                let escapes = written[..at].bytes().rev().take_while(|&byte| byte == b'%').count();
                if escapes % 2 == 0 {
                    self.append(&written[start..at], split);
                    split.push(Symbol::EPSILON);
                    start = at + 1;
                }
            }
        }
        self.append(&written[start..], split);
    }

    fn append(&mut self, written: &str, split: &mut Vec<Symbol>) {
        self.literal_zeros.clear();
        let mut text = written;
        if written.contains('%') {
            self.unescaped.clear();
            for (character, is_escaped) in characters(written) {
                if is_escaped && character == '0' {
                    self.literal_zeros.push(self.unescaped.len());
                }
                self.unescaped.push(character);
            }
            text = &self.unescaped;
        }
        let mut at = 0;
        while let Some(character) = text[at..].chars().next() {
            let (symbol, length) = self.spellings.longest(&text[at..]).unwrap_or_else(|| {
                let is_empty = character == '0' && self.literal_zeros.binary_search(&at).is_err();
                (if is_empty { Symbol::EPSILON } else { character.into() }, character.len_utf8())
            });
            split.push(symbol);
            at += length;
        }
    }
}

/// Each character, and whether it had a `%` before it.
fn characters(written: &str) -> impl Iterator<Item = (char, bool)> {
    let mut rest = written.chars();
    std::iter::from_fn(move || match rest.next()? {
        '%' => Some((rest.next()?, true)),
        plain => Some((plain, false)),
    })
}

pub(super) fn unescape(written: &str) -> Cow<'_, str> {
    if written.contains('%') {
        characters(written).map(|(character, _)| character).collect()
    } else {
        written.into()
    }
}

/// Where the number after `weight:` stands in an info string. The range is empty if there is none.
pub(crate) fn find_weight(info: &str) -> Option<Range<usize>> {
    let after = info.find("weight:")? + "weight:".len();
    let is_numeric = |character: char| character.is_ascii_digit() || "-.".contains(character);
    let start = info[after..].find(is_numeric).map_or(info.len(), |offset| after + offset);
    let run = info[start..].chars().take_while(|&next| is_numeric(next) || "+eE".contains(next));
    let mut ends = (start..=start + run.take(400).count()).rev();
    Some(start..ends.find(|&end| info[start..end].parse::<f64>().is_ok()).unwrap_or(start))
}
