//! The longest match at a place in a text, where a capital may stand for its small letter.

use std::collections::VecDeque;
use std::ops::Range;

use oblik_runtime::{Analyzer, SectionKind, SectionWalk, Spelling, Worker};

use super::letters::{Letters, char_at, is_dictionary};
use crate::token::lower;

/// No entry matches more bytes.
pub(super) const LONGEST_MATCH: usize = 1024;
/// An expression that takes both cases can read a word in exponentially many ways. Those that change
/// case least often are tried first.
const MOST_SPELLINGS: usize = 256;
/// How much text is copied for the first attempt at a spelling.
const FIRST_WINDOW: usize = 32;

/// What a text begins with, and its length.
#[derive(Clone, Copy)]
pub enum Found {
    /// An entry, or letters that no entry matches.
    Unit(usize),
    /// Any other character.
    Blank(usize),
}

/// A beginning in `Matcher::heads` that ends in a lowered capital, and then the text from `from` on.
#[derive(Clone, Default)]
struct Variant {
    head: Range<usize>,
    from: usize,
}

pub struct Matcher<'a> {
    worker: Worker<'a>,
    entry: usize,
    folds: bool,
    letters: Letters,
    sections: SectionWalk<'a>,
    /// Only lttoolbox's dictionaries have sections. As `lt-comp` does for other grammars, we let their
    /// entries that begin with a sign end anywhere.
    has_sections: bool,
    /// Whether an entry may begin with a space. If none does, most blanks need no search.
    reads_space: bool,
    heads: Vec<u8>,
    waiting: VecDeque<Variant>,
    /// The lengths of text that are words, and in which spelling.
    matches: Vec<(usize, Variant)>,
    spelling: Vec<u8>,
    /// How many bytes of the last text the grammar could read.
    pub reach: usize,
}

impl<'a> Matcher<'a> {
    /// `worker` runs the machine from its `entry` for UTF-8.
    pub fn new(analyzer: &'a Analyzer, mut worker: Worker<'a>, entry: usize, folds: bool) -> Self {
        let (letters, sections) = (Letters::of(analyzer), analyzer.sections());
        Self {
            reads_space: worker.prefixes(Spelling::new(b" ", entry)).reach > 0
                || analyzer.letters().contains(' '),
            worker,
            entry,
            folds,
            has_sections: is_dictionary(analyzer),
            letters,
            sections,
            heads: Vec::new(),
            waiting: VecDeque::new(),
            matches: Vec::new(),
            spelling: Vec::new(),
            reach: 0,
        }
    }

    /// `text` is not empty.
    pub fn find(&mut self, text: &[u8]) -> Found {
        if text[0] == b' ' && !self.reads_space {
            self.reach = 0;
            return Found::Blank(1);
        }
        self.explore(&text[..text.len().min(LONGEST_MATCH)]);
        for index in (0..self.matches.len()).rev() {
            let length = self.matches[index].0;
            if self.letters.end_of_one(text, length).is_none()
                || self.kind_of(text, index) != SectionKind::Standard
            {
                return Found::Unit(length);
            }
        }
        let ends = std::iter::successors(Some(0), |&end| self.letters.end_of_one(text, end));
        match ends.last() {
            Some(length @ 1..) => Found::Unit(length),
            _ => Found::Blank(char_at(text, 0).map_or(1, |(_, end)| end)),
        }
    }

    /// Finds the matches, shortest first.
    fn explore(&mut self, text: &[u8]) {
        self.heads.clear();
        self.waiting.clear();
        self.matches.clear();
        let prefixes = self.worker.prefixes(Spelling::new(text, self.entry));
        let lengths = prefixes.words.iter().filter(|&&length| length > 0);
        self.matches.extend(lengths.map(|&length| (length, Variant::default())));
        self.reach = prefixes.reach;
        self.branch(text, &Variant::default(), self.reach);
        if self.waiting.is_empty() {
            return;
        }
        for _ in 0..MOST_SPELLINGS {
            let Some(variant) = self.waiting.pop_front() else { break };
            self.read(text, &variant);
        }
        self.matches.sort_by_key(|&(length, _)| length);
    }

    fn read(&mut self, text: &[u8], variant: &Variant) {
        let in_text = |length: usize| Some(variant.from + length.checked_sub(variant.head.len())?);
        let mut end = text.len().min(variant.from + FIRST_WINDOW);
        let reach = loop {
            spell(&self.heads, variant, &text[..end], &mut self.spelling);
            let prefixes = self.worker.prefixes(Spelling::new(&self.spelling, self.entry));
            if prefixes.reach < self.spelling.len() || end == text.len() {
                let lengths = prefixes.words.iter().filter_map(|&length| in_text(length));
                self.matches.extend(lengths.map(|length| (length, variant.clone())));
                break in_text(prefixes.reach);
            }
            end = text.len();
        };
        if let Some(reach) = reach {
            self.reach = self.reach.max(reach);
            self.branch(text, variant, reach);
        }
    }

    /// Notes a new variant for each capital that `variant` keeps, up to where it got stuck.
    #[inline]
    fn branch(&mut self, text: &[u8], variant: &Variant, reach: usize) {
        let mut is_next = true;
        for offset in variant.from..text.len().min(reach + 1) {
            if !matches!(text[offset], b'A'..=b'Z' | 0xc3..) || !self.folds {
                continue;
            }
            let Some((capital, from)) = char_at(text, offset).filter(|&(it, _)| lower(it) != it)
            else {
                continue;
            };
            let start = self.heads.len();
            self.heads.extend_from_within(variant.head.clone());
            self.heads.extend_from_slice(&text[variant.from..offset]);
            self.heads.extend(lower(capital).encode_utf8(&mut [0; 4]).bytes());
            let next = Variant { head: start..self.heads.len(), from };
            if std::mem::take(&mut is_next) {
                self.waiting.push_front(next);
            } else if self.waiting.len() < MOST_SPELLINGS {
                self.waiting.push_back(next);
            } else {
                return;
            }
        }
    }

    fn kind_of(&mut self, text: &[u8], index: usize) -> SectionKind {
        if !self.has_sections {
            let is_sign = self.letters.end_of_one(text, 0).is_none();
            return if is_sign { SectionKind::Inconditional } else { SectionKind::Standard };
        }
        let (length, variant) = &self.matches[index];
        spell(&self.heads, variant, &text[..*length], &mut self.spelling);
        let (mut walk, mut offset) = (Some(self.sections), 0);
        while let Some((place, (character, end))) = walk.zip(char_at(&self.spelling, offset)) {
            (walk, offset) = (place.step(character), end);
        }
        walk.map_or(SectionKind::Standard, SectionWalk::kind)
    }

    /// Gives `take` each spelling of the `word` that was found last, and whether it has lost a
    /// capital. Says which kind of section the word is in.
    pub fn for_each_spelling(
        &mut self,
        word: &[u8],
        mut take: impl FnMut(&mut Worker<'a>, Spelling<'_>, bool),
    ) -> SectionKind {
        let mut kind = SectionKind::Standard;
        for index in 0..self.matches.len() {
            let (length, variant) = &self.matches[index];
            if *length == word.len() {
                spell(&self.heads, variant, word, &mut self.spelling);
                take(&mut self.worker, Spelling::new(&self.spelling, self.entry), variant.from > 0);
                kind = kind.min(self.kind_of(word, index));
            }
        }
        kind
    }
}

fn spell(heads: &[u8], variant: &Variant, text: &[u8], out: &mut Vec<u8>) {
    out.clear();
    out.extend_from_slice(&heads[variant.head.clone()]);
    out.extend_from_slice(&text[variant.from..]);
}
