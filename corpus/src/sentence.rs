//! The sentences of a text in memory.

use std::borrow::Cow;
use std::ops::Range;

use crate::text::{self, Boundary, Piece, Tokenizer};
use crate::token::{Ahead, Decoding, Lookup, Token};

/// What lasts from one text to the next.
pub(crate) struct TextReader<'a> {
    tokenizer: Tokenizer<'a>,
    lookup: Lookup<'a>,
    max_token_length: usize,
    /// The tokens of the present sentence, and the first of the next if that ended it.
    tokens: Vec<Found>,
}

struct Found {
    /// Its place in the decoded text.
    range: Range<usize>,
    /// Its place in the caller's bytes.
    span: Range<usize>,
}

impl<'a> TextReader<'a> {
    pub fn new(tokenizer: Tokenizer<'a>, lookup: Lookup<'a>, max_token_length: usize) -> Self {
        Self { tokenizer, lookup, max_token_length, tokens: Vec::new() }
    }

    /// `text` begins at `offset` of the caller's bytes.
    pub fn read<'w>(
        &'w mut self,
        text: Cow<'w, [u8]>,
        offset: usize,
        decoding: &'a Decoding,
    ) -> Sentences<'w, 'a> {
        self.tokenizer.set_decoding(decoding);
        self.lookup.set_decoding(decoding);
        self.tokens.clear();
        Sentences { reader: self, text, reached: 0, offset, given: 0, state: Default::default() }
    }
}

/// The sentences of a text, from [`Worker::sentences`](crate::Worker::sentences). Each borrows the
/// worker's buffers, so this is no `Iterator`: call [`next_sentence`](Self::next_sentence).
pub struct Sentences<'w, 'a> {
    reader: &'w mut TextReader<'a>,
    text: Cow<'w, [u8]>,
    reached: usize,
    /// The same place in the caller's bytes.
    offset: usize,
    /// How many tokens the last sentence had.
    given: usize,
    state: text::Sentences,
}

impl<'a> Sentences<'_, 'a> {
    /// The next sentence. It has a token at least.
    pub fn next_sentence(&mut self) -> Option<Sentence<'_, 'a>> {
        let TextReader { tokenizer, lookup, tokens, max_token_length } = &mut *self.reader;
        tokens.drain(..self.given);
        let mut next_has_begun = false;
        while self.reached < self.text.len() && !next_has_begun {
            let (piece, end) = tokenizer.next(&self.text, self.reached, &mut self.state);
            let range = self.reached..end;
            let length = lookup.decoding().length_in_file(&self.text[range.clone()]);
            let span = self.offset..self.offset + length;
            (self.reached, self.offset) = (end, span.end);
            match piece {
                Piece::Token(boundary) => {
                    next_has_begun = boundary == Boundary::Divides;
                    tokens.push(Found { range, span });
                }
                Piece::Gap { ends_sentence: true } | Piece::Nul { ends_sentence: true } => break,
                _ => {}
            }
        }
        self.given = tokens.len() - usize::from(next_has_begun);
        let (text, tokens, longest) = (&*self.text, &tokens[..self.given], *max_token_length);
        (self.given > 0).then_some(Sentence { lookup, text, tokens, longest, next: 0 })
    }
}

/// One sentence. A token is analysed when it is asked for.
pub struct Sentence<'s, 'a> {
    lookup: &'s mut Lookup<'a>,
    text: &'s [u8],
    tokens: &'s [Found],
    longest: usize,
    next: usize,
}

impl Sentence<'_, '_> {
    /// Its bytes in the text, from its first token to its last.
    pub fn span(&self) -> Range<usize> {
        self.tokens[0].span.start..self.tokens[self.tokens.len() - 1].span.end
    }

    /// The bytes of each of its tokens in the text. This analyses none of them.
    pub fn token_spans(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.tokens.iter().map(|token| token.span.clone())
    }

    /// Its next token, with its analyses.
    pub fn next_token(&mut self) -> Option<Token<'_>> {
        let (text, onward) = (self.text, &self.tokens[self.next..]);
        let bytes_of = |token: &Found| &text[token.range.clone()];
        let found = onward.first()?;
        if self.next.is_multiple_of(Ahead::MOST) {
            self.lookup.prefetch(onward.iter().take(Ahead::MOST).map(bytes_of).collect());
        }
        self.next += 1;
        let mut token = self.lookup.analyze_within(bytes_of(found), self.longest);
        token.start = found.span.start;
        Some(token)
    }
}
