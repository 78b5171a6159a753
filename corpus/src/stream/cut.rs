//! Finds where a block of the stream may end, so that blocks can be worked on independently.

use super::matcher::{LONGEST_MATCH, Matcher};
use super::syntax::{Fault, Text, blank_end};

/// Text with no line end is cut at a space once it is this long.
const SHORTEST_BLOCK: usize = 8 * LONGEST_MATCH;
/// At this length it is cut anyhow, so that memory stays flat.
const LONGEST_BLOCK: usize = 1 << 20;
/// How many spaces are tried.
const ATTEMPTS: usize = 16;

/// The length of the next block.
pub enum Cut {
    Whole(usize),
    /// A piece of a superblank that is too long to keep.
    Blank(usize),
}

pub struct Cutter<'a> {
    /// `None` if the stream holds lexical units, and no text to find words in.
    matcher: Option<Matcher<'a>>,
    text: Text,
    /// The brackets to close, while a long superblank is passed on.
    open: usize,
    /// How many bytes were searched for an end, and how many are worth searching for a space.
    searched: usize,
    next_attempt: usize,
}

impl<'a> Cutter<'a> {
    pub fn new(matcher: Option<Matcher<'a>>) -> Self {
        Self { matcher, text: Text::default(), open: 0, searched: 0, next_attempt: SHORTEST_BLOCK }
    }

    /// `None` if it takes more bytes.
    pub fn cut(&mut self, bytes: &[u8], has_ended: bool) -> Option<Cut> {
        let cut = match self.open {
            0 if has_ended => Cut::Whole(bytes.len()),
            0 => self.cut_text(bytes)?,
            _ if has_ended => {
                self.open = 0;
                Cut::Blank(bytes.len())
            }
            _ => self.cut_blank(bytes)?,
        };
        (self.searched, self.next_attempt) = (0, SHORTEST_BLOCK);
        Some(cut)
    }

    fn cut_blank(&mut self, bytes: &[u8]) -> Option<Cut> {
        let length;
        (length, self.open) = match blank_end(bytes, 0, self.open) {
            Ok(end) => return Some(Cut::Blank(end)).inspect(|_| self.open = 0),
            Err((length, open)) => (whole_characters(&bytes[..length]), open),
        };
        (length > 0).then_some(Cut::Blank(length))
    }

    fn cut_text(&mut self, bytes: &[u8]) -> Option<Cut> {
        let unit_end = if self.matcher.is_some() { 0 } else { b'$' };
        let fresh = &bytes[std::mem::replace(&mut self.searched, bytes.len())..];
        if memchr::memchr3(b'\n', 0, unit_end, fresh).is_none() && bytes.len() < self.next_attempt {
            return None;
        }
        self.next_attempt = LONGEST_BLOCK.min(2 * bytes.len());
        let read = self.text.read(bytes);
        let text = &self.text;
        let mut ends = memchr::memchr3_iter(b'\n', 0, unit_end, &text.bytes).rev();
        let end = ends.find(|&end| bytes[text.in_stream(end)] != b'\\');
        if let Some(end) = end.or_else(|| self.uncrossed_space()) {
            return Some(Cut::Whole(self.text.in_stream(end + 1)));
        }
        match self.text.fault {
            _ if bytes.len() < LONGEST_BLOCK => None,
            Some((Fault::Unclosed(0), _)) => self.cut_blank(bytes),
            _ if read < bytes.len() => Some(Cut::Whole(read)),
            _ => Some(Cut::Whole(whole_characters(bytes).max(1))),
        }
    }

    /// A late space that no match can reach, wherever it starts.
    fn uncrossed_space(&mut self) -> Option<usize> {
        let (matcher, text) = (self.matcher.as_mut()?, &self.text.bytes);
        memchr::memrchr_iter(b' ', text).take(ATTEMPTS).find(|&space| {
            (space.saturating_sub(LONGEST_MATCH)..=space).rev().all(|start| {
                let is_within_word =
                    start > 0 && text[start - 1..=start].iter().all(u8::is_ascii_alphabetic);
                is_within_word || {
                    matcher.find(&text[start..=space]);
                    start + matcher.reach <= space
                }
            })
        })
    }
}

/// The length of `bytes` without a last character that may be torn.
fn whole_characters(bytes: &[u8]) -> usize {
    let last_lead = bytes
        .iter()
        .rev()
        .take(4)
        .take_while(|byte| !byte.is_ascii())
        .position(|&byte| byte >= 0xc0);
    bytes.len() - last_lead.map_or(0, |back| back + 1)
}
