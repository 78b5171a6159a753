//! Tokens with their best analyses, in the buffers of Arrow's arrays.

use foldhash::HashMap;
use oblik_corpus::{Token, Worker};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::records::{Recorder, count_characters};
use crate::threads::Stop;

/// A column of large strings.
#[derive(Default)]
struct Strings {
    ends: Vec<u8>,
    bytes: Vec<u8>,
}

/// What is the same for each occurrence of a word is kept once.
#[derive(Default)]
pub struct Columns {
    /// For each token, in 64 bits: its text's number, its sentence's, its start, its end, and its word's.
    tokens: [Vec<u8>; 5],
    /// For each word: its text, lemma, UPOS, XPOS, features and analysis.
    words: [Strings; 6],
    /// A byte for each word: whether it has an analysis, and whether that is a guess.
    flags: [Vec<u8>; 2],
    /// By a word's text and, if it depends on the context, its analysis.
    numbers: HashMap<Box<[u8]>, u64>,
    /// The texts that had more tokens than were wanted.
    truncated: Vec<usize>,
    key: Vec<u8>,
}

/// One thread's means to fill columns.
pub struct Tools<'t, 'a> {
    pub reader: &'t mut Worker<'a>,
    /// Looks up each new word, unless analyses are ranked in context.
    pub lookup: Option<&'t mut Worker<'a>>,
    pub recorder: &'t mut Recorder<'a>,
    pub stop: &'t Stop,
}

impl Columns {
    pub fn add_text(&mut self, (row, text): (usize, &str), most: usize, tools: &mut Tools<'_, '_>) {
        let (mut sentences, mut number, mut count) = (tools.reader.sentences(text), 0, 0);
        let (mut byte, mut character, mut spans) = (0, 0, Vec::new());
        let mut character_at = |later: usize| {
            character +=
                count_characters(&text.as_bytes()[std::mem::replace(&mut byte, later)..later]);
            character as u64
        };
        while let Some(mut sentence) = sentences.next_sentence().filter(|_| !tools.stop.is_set()) {
            spans.clear();
            spans.extend(sentence.token_spans().take(most - count + 1));
            for span in &spans {
                if count == most {
                    return self.truncated.push(row);
                }
                let written = &text[span.clone()];
                let word = match &mut tools.lookup {
                    Some(lookup) => {
                        self.numbers.get(written.as_bytes()).copied().unwrap_or_else(|| {
                            self.add_word(
                                written.as_bytes().into(),
                                &lookup.lookup(written),
                                tools.recorder,
                            )
                        })
                    }
                    None => {
                        sentence.next_token().map_or(0, |it| self.ranked_word(&it, tools.recorder))
                    }
                };
                let values =
                    [row as u64, number, character_at(span.start), character_at(span.end), word];
                self.tokens
                    .iter_mut()
                    .zip(values)
                    .for_each(|(column, it)| column.extend(it.to_ne_bytes()));
                count += 1;
            }
            number += 1;
        }
    }

    fn ranked_word(&mut self, token: &Token<'_>, recorder: &mut Recorder<'_>) -> u64 {
        self.key.clear();
        self.key.extend(token.bytes().iter().chain(b"\xff"));
        token.analyses().first().iter().for_each(|it| it.text().write_to(&mut self.key));
        let known = self.numbers.get(&self.key[..]).copied();
        known.unwrap_or_else(|| self.add_word(self.key[..].into(), token, recorder))
    }

    fn add_word(&mut self, key: Box<[u8]>, token: &Token<'_>, recorder: &mut Recorder<'_>) -> u64 {
        let best = token.analyses().first();
        let [text, lemma, upos, xpos, feats, analysis] =
            self.words.each_mut().map(|it| &mut it.bytes);
        text.extend(token.bytes());
        if let Some(best) = best {
            recorder.splitter.write_lemma(best, lemma);
            let tags = recorder.mapper.tags(best.features());
            for (column, tag) in [(upos, &tags.upos), (xpos, &tags.xpos), (feats, &tags.feats)] {
                column.extend(tag.bytes());
            }
            best.text().write_to(analysis);
        }
        self.words.iter_mut().for_each(|it| it.ends.extend((it.bytes.len() as u64).to_ne_bytes()));
        self.flags[0].push(best.is_some().into());
        self.flags[1].push(best.is_some_and(|it| it.is_guess()).into());
        let number = self.numbers.len() as u64;
        self.numbers.insert(key, number);
        number
    }

    /// As `Buffers` in the module's stub.
    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let bytes = |buffer: Vec<u8>| PyBytes::new(py, &buffer);
        let strings = |it: Strings| (bytes([&[0; 8], &it.ends[..]].concat()), bytes(it.bytes));
        let all = (
            self.tokens.map(bytes),
            self.words.map(strings),
            self.flags.map(bytes),
            self.truncated,
        );
        Ok(all.into_pyobject(py)?.into_any())
    }
}
