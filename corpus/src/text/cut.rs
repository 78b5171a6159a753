//! Finds where a block of text may end, so that threads can tokenise blocks independently.

use super::classes::Class;
use super::sentences::Sentences;
use super::tokenizer::{LONGEST_MATCH, Tokenizer};

/// No decision about a token looks further past its end.
const LOOKAHEAD: usize = 4 * LONGEST_MATCH;
/// A line is cut only once it is this long.
const SHORTEST_BLOCK: usize = 8 * LOOKAHEAD;
/// How much text before a cut is read to learn the state of its sentence.
const RUN_UP: usize = 128;
/// How many spaces are tried as a place to start reading.
const ATTEMPTS: usize = 8;

impl Tokenizer<'_> {
    /// A late start of a piece in `bytes`, and the state there. `bytes` begin with a piece in the
    /// state `sentences`; `last_line` is where their last line starts.
    pub fn cut(
        &mut self,
        bytes: &[u8],
        last_line: Option<usize>,
        sentences: Sentences,
    ) -> Option<(usize, Sentences)> {
        let long_line = (bytes.len() >= SHORTEST_BLOCK).then(|| bytes.len() - LOOKAHEAD);
        let target = last_line.or(long_line)?;
        let late_start = self.certain_start(bytes, target.saturating_sub(RUN_UP));
        let starts = late_start.map(|start| (start, Sentences::UNKNOWN));
        starts.into_iter().chain([(0, sentences)]).find_map(|(mut start, mut sentences)| {
            while start < target {
                let mut later = sentences;
                let (_, end) = self.next(bytes, start, &mut later);
                if end > target {
                    break;
                }
                (start, sentences) = (end, later);
            }
            (start > 0 && sentences.is_known()).then_some((start, sentences))
        })
    }

    /// A place before `limit` where a piece starts, whatever came earlier.
    fn certain_start(&mut self, bytes: &[u8], limit: usize) -> Option<usize> {
        let text = self.shapes(bytes);
        let mut gaps = memchr::memrchr2_iter(b' ', b'\n', &bytes[..limit])
            .filter(|&gap| bytes[gap] == b'\n' || text.at(gap + 1).class != Class::Space)
            .take(ATTEMPTS);
        let is_uncrossed = |&gap: &usize| {
            let is_crossed_from = |start: usize| {
                let is_within_word = start > 0
                    && self.lookup.decoding().reads_utf8()
                    && bytes[start - 1..=start].iter().all(u8::is_ascii_alphabetic);
                let first = text.at(start);
                !is_within_word
                    && !matches!(first.class, Class::Space | Class::LineEnd)
                    && self.token_end(text, start, first) > gap
            };
            bytes[gap] == b'\n' || !(gap.saturating_sub(LONGEST_MATCH)..gap).any(is_crossed_from)
        };
        gaps.find(is_uncrossed).map(|gap| gap + 1)
    }
}
