//! The sentences of a text in memory.

use std::borrow::Cow;
use std::ops::Range;

use crate::context::Ranker;
use crate::input::LONGEST_STRETCH;
use crate::options::InputKind;
use crate::setup::Setup;
use crate::text::{self, Boundary, Piece, Tokenizer};
use crate::token::{Ahead, Decoding, Lookup, Token};

/// What lasts from one text to the next.
pub(crate) struct TextReader<'a> {
    tokenizer: Tokenizer<'a>,
    lookup: Lookup<'a>,
    setup: &'a Setup<'a>,
    ranker: Option<Ranker<'a>>,
    /// The tokens of the present sentence, and the first of the next if that ended it.
    tokens: Vec<Found>,
}

struct Found {
    /// Its place in the decoded text.
    range: Range<usize>,
    /// Its place in the caller's bytes.
    span: Range<usize>,
    /// Which of its analyses comes first, if they are ranked in context.
    choice: Option<usize>,
}

impl<'a> TextReader<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Self {
        let lookup = match setup.model {
            Some(_) => setup.lookup_of_all(InputKind::Text),
            None => setup.lookup(InputKind::Text),
        };
        Self {
            tokenizer: setup.tokenizer(),
            lookup,
            setup,
            ranker: setup.ranker(),
            tokens: Vec::new(),
        }
    }

    /// `text` begins at `offset` of the caller's bytes.
    pub fn read<'w>(
        &'w mut self,
        text: Cow<'w, [u8]>,
        offset: usize,
        decoding: &'a Decoding,
    ) -> Sentences<'w, 'a> {
        self.tokenizer.set_decoding(decoding);
        if self.lookup.set_decoding(decoding) {
            self.ranker.iter_mut().for_each(Ranker::forget);
        }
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
        let TextReader { tokenizer, lookup, tokens, setup, ranker } = &mut *self.reader;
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
                    tokens.push(Found { range, span, choice: None });
                }
                Piece::Gap { ends_sentence: true } | Piece::Nul { ends_sentence: true } => break,
                _ => {}
            }
        }
        self.given = tokens.len() - usize::from(next_has_begun);
        if let Some(ranker) = ranker {
            if ranker.size() > setup.options.cache_size {
                ranker.forget();
            }
            rank(&mut tokens[..self.given], &self.text, ranker, lookup);
        }
        let (text, tokens, setup) = (&*self.text, &tokens[..self.given], *setup);
        (self.given > 0).then_some(Sentence { lookup, text, tokens, setup, next: 0 })
    }
}

/// Ranks a sentence in the stretches that a run would.
fn rank(mut tokens: &mut [Found], text: &[u8], ranker: &mut Ranker<'_>, lookup: &mut Lookup<'_>) {
    while let Some(start) = tokens.first().map(|first| first.range.start) {
        let length = tokens.partition_point(|token| token.range.end - start <= LONGEST_STRETCH);
        let (stretch, mut choices) =
            (tokens.split_off_mut(..length.max(1)).unwrap_or_default(), Vec::new());
        ranker
            .rank(stretch.iter().map(|it| &text[it.range.clone()]), lookup, |it| choices.push(it));
        stretch
            .iter_mut()
            .zip(choices)
            .for_each(|(token, choice)| token.choice = Some(choice.index));
    }
}

/// One sentence. A token is analysed when it is asked for.
pub struct Sentence<'s, 'a> {
    lookup: &'s mut Lookup<'a>,
    text: &'s [u8],
    tokens: &'s [Found],
    setup: &'a Setup<'a>,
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
        let (raw, longest) = (bytes_of(found), self.setup.options.max_token_length);
        let mut token = match found.choice {
            Some(index) => self.lookup.analyze_led_by(raw, longest, (index, self.setup.best())),
            None => self.lookup.analyze_within(raw, longest),
        };
        token.start = found.span.start;
        Some(token)
    }
}
