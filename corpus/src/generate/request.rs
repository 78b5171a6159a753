//! A lexical unit of Apertium's stream, as a request in the grammar's own notation.

use std::ops::Range;

use foldhash::HashMap;
use oblik_runtime::Analyzer;

use crate::reading::tag_name;
use crate::token::lower;

/// With more capitals than this, only the usual mixtures of cases are tried.
const MOST_MIXED: usize = 8;

pub(super) struct Request<'a> {
    has_morphemes: bool,
    /// The grammar's tags that are not in angle brackets, by their names.
    symbols: HashMap<&'a [u8], &'a str>,
    /// The unit without its escapes.
    whole: String,
    tags: Vec<Range<usize>>,
    /// Where the capitals outside tags are.
    capitals: Vec<usize>,
    spelling: String,
}

impl<'a> Request<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        let tags = || analyzer.tags().into_iter().flatten();
        let named = |tag: &'a str| (tag_name(tag.as_bytes()), tag);
        let mut symbols: HashMap<_, _> = tags().map(named).collect();
        symbols.extend(tags().filter(|tag| tag.starts_with('<')).map(named));
        symbols.retain(|_, tag| !tag.starts_with('<'));
        let (whole, tags, capitals, spelling) = Default::default();
        Self { has_morphemes: analyzer.has_morphemes(), symbols, whole, tags, capitals, spelling }
    }

    pub fn read(&mut self, unit: &str) {
        self.whole.clear();
        self.tags.clear();
        self.capitals.clear();
        let (mut characters, mut tag_start) = (unit.chars(), None);
        while let Some(mut character) = characters.next() {
            match character {
                '\\' => character = characters.next().unwrap_or(character),
                '<' => tag_start = tag_start.or(Some(self.whole.len())),
                '>' => self.tags.extend(tag_start.take().map(|start| start..self.whole.len() + 1)),
                _ => {}
            }
            if tag_start.is_none() && lower(character) != character {
                self.capitals.push(self.whole.len());
            }
            self.whole.push(character);
        }
    }

    pub fn whole(&self) -> &str {
        &self.whole
    }

    /// What stands before the first tag.
    pub fn lemma(&self) -> &str {
        &self.whole[..self.tags.first().map_or(self.whole.len(), |tag| tag.start)]
    }

    /// Gives `take` each way to write it with some capitals made small, and whether any is.
    pub fn for_each_spelling(&mut self, mut take: impl FnMut(&str, bool)) {
        let count = self.capitals.len();
        for choice in 0..if count <= MOST_MIXED { 1 << count } else { 5 } {
            self.spell(|index, before| match choice {
                _ if count <= MOST_MIXED => choice >> index & 1 == 1,
                0 => false,
                1 => index == 0,
                2 => index > 0,
                3 => before.ends_with(char::is_alphabetic),
                _ => true,
            });
            take(&self.spelling, choice > 0);
        }
    }

    /// `lowers` is given a capital's number and the text before it.
    fn spell(&mut self, lowers: impl Fn(usize, &str) -> bool) {
        self.spelling.clear();
        let (mut start, mut capitals) = (0, self.capitals.iter().enumerate().peekable());
        for tag in self.tags.iter().cloned().chain(Some(self.whole.len()..self.whole.len())) {
            while let Some((index, &offset)) = capitals.next_if(|&(_, &offset)| offset < tag.start)
            {
                let capital = self.whole[offset..].chars().next().unwrap_or_default();
                self.spelling.push_str(&self.whole[start..offset]);
                self.spelling.push(if lowers(index, &self.spelling) {
                    lower(capital)
                } else {
                    capital
                });
                start = offset + capital.len_utf8();
            }
            self.spelling.push_str(&self.whole[start..tag.start]);
            start = tag.end;
            let tag = &self.whole[tag];
            match self.symbols.get(tag_name(tag.as_bytes())) {
                _ if self.has_morphemes && matches!(tag, "" | "<guess>") => {}
                _ if self.has_morphemes => self.spelling.extend([" ", &tag[1..tag.len() - 1]]),
                Some(prefix) if prefix.ends_with('+') => {
                    let after_prefixes = self.spelling.split_inclusive('+').take_while(|earlier| {
                        self.symbols.get(tag_name(earlier.as_bytes())) == Some(earlier)
                    });
                    self.spelling.insert_str(after_prefixes.map(str::len).sum(), prefix);
                }
                symbol => self.spelling.push_str(symbol.unwrap_or(&tag)),
            }
        }
    }
}
