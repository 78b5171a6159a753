//! What is worth a warning in the input, and how often.

use std::ops::Range;

use encoding_rs::Encoding;
use oblik_runtime::{Diagnostic, Severity};

use crate::event::{Event, Observer};
use crate::input::Block;
use crate::token::Token;

/// How many bytes of a token a message shows.
const SHOWN: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub enum Concern {
    Encoding,
    Truncated,
    LongToken,
    /// A line of a word list that looks like running text.
    Sentence,
}

impl Concern {
    #[inline]
    pub fn of(token: &Token<'_>) -> Option<Self> {
        if token.analyses.is_truncated() {
            return Some(Self::Truncated);
        }
        if token.analyses.is_empty() && is_sentence(token.text) {
            return Some(Self::Sentence);
        }
        token.looks_misread().then_some(Self::Encoding)
    }

    fn most_warnings(self) -> usize {
        if matches!(self, Self::Encoding | Self::Sentence) { 1 } else { 10 }
    }
}

/// Names of several words, such as `New York`, are shorter and have no stop.
fn is_sentence(text: &[u8]) -> bool {
    let spaces = text.iter().filter(|&&byte| byte == b' ').count();
    spaces >= 3 || spaces > 0 && matches!(text.last(), Some(b'.' | b'?' | b'!'))
}

pub struct Warning(Concern, Diagnostic);

/// Counts the warnings of each kind, so that a large input gives only the first few.
#[derive(Default)]
pub struct Warnings([usize; 4]);

impl Warnings {
    fn admits(&mut self, concern: Concern) -> bool {
        self.0[concern as usize] += 1;
        self.0[concern as usize] <= concern.most_warnings()
    }

    /// A warning about the token `raw` at `offset` in the block.
    pub fn of_token(
        &mut self,
        concern: Concern,
        block: &Block<'_>,
        offset: usize,
        raw: &[u8],
    ) -> Option<Warning> {
        if !self.admits(concern) {
            return None;
        }
        let charset = block.decoding.likeliest(&raw[..raw.len().min(SHOWN)]);
        let mut shown: String = (charset.chars(raw).take_while(|&(start, _)| start < SHOWN))
            .map(|(_, c)| c.filter(|c| !c.is_control()).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect();
        shown.extend((raw.len() > SHOWN).then_some('…'));
        let (cause, help) = match concern {
            Concern::Encoding => (
                format!("does not look like {}", block.decoding.names()),
                "name the input's encoding with `--encoding`, as in `--encoding windows-1250`",
            ),
            Concern::Truncated => (
                "has too many results, and only the best are given".into(),
                "raise `--max-analyses`, or ask for fewer with `--best`",
            ),
            Concern::Sentence => (
                "is looked up as one word".into(),
                "to divide running text into words, add `--input text`",
            ),
            Concern::LongToken => (
                "is too long, and is passed through unanalysed".into(),
                "raise `--max-token-length`",
            ),
        };
        let message = format!("{}: `{shown}` {cause}", block.place(offset));
        Some(Warning(concern, Diagnostic::warning(message).with_help(help)))
    }

    /// Looks through a whole block for malformed UTF-8, which may lie outside its tokens, or for
    /// UTF-8 where a legacy encoding is expected, in which it is seldom malformed.
    pub fn of_block(&mut self, block: &Block<'_>) -> Option<Warning> {
        if self.0[Concern::Encoding as usize] > 0 {
            return None;
        }
        if block.decoding.reads_utf8() {
            let (valid, rest) = block.bytes().split_at(Encoding::utf8_valid_up_to(block.bytes()));
            if rest.is_empty() || block.decoding.charsets.len() > 1 {
                return None;
            }
            let start = valid.iter().rposition(u8::is_ascii_whitespace).map_or(0, |gap| gap + 1);
            let word = block.bytes()[start..].split(u8::is_ascii_whitespace).next()?;
            return self.of_token(Concern::Encoding, block, start, word);
        }
        let offset = std::str::from_utf8(block.bytes()).ok()?.find(|c: char| !c.is_ascii())?;
        let (place, names) = (block.place(offset), block.decoding.names());
        let warning = Diagnostic::warning(format!("{place}: this looks like UTF-8, not {names}"));
        self.admits(Concern::Encoding)
            .then(|| Warning(Concern::Encoding, warning.with_help("try `--encoding utf-8`")))
    }

    /// Hands on a warning that another thread made, unless there have been enough of its kind.
    pub fn pass_on(&mut self, warning: Warning, observer: Observer<'_>) {
        if self.admits(warning.0) {
            self.tell(warning, observer);
        }
    }

    /// Makes and hands on a warning about the token at `range` of the block.
    pub fn report(
        &mut self,
        concern: Concern,
        block: &Block<'_>,
        range: Range<usize>,
        observer: Observer<'_>,
    ) {
        if let Some(warning) = self.of_token(concern, block, range.start, &block.bytes()[range]) {
            self.tell(warning, observer);
        }
    }

    pub(crate) fn tell(&self, Warning(concern, diagnostic): Warning, observer: Observer<'_>) {
        observer(Event::Warning(diagnostic));
        if concern.most_warnings() > 1 && self.0[concern as usize] == concern.most_warnings() {
            let note = Diagnostic::warning("more warnings of this kind are not shown");
            observer(Event::Warning(note.with_severity(Severity::Note)));
        }
    }
}
