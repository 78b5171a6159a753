//! What one call has to itself.

use std::sync::Arc;

use oblik_corpus::Worker;
use oblik_corpus::internal::Generator;

use crate::memory::Memory;
use crate::records::{Recorder, Records, count_characters};
use crate::threads::Stop;

/// How many words the machine reads side by side.
const BATCH: usize = 512;

/// A token's start and end in characters, and its analyses.
pub type Placed = (usize, usize, Records);

pub struct Kit<'a> {
    pub worker: Worker<'a>,
    pub generator: Generator<'a>,
    pub recorder: Recorder<'a>,
    pub memory: Memory,
}

impl Kit<'_> {
    pub fn analyze(&mut self, word: &str, cache_size: usize) -> Arc<Records> {
        self.memory.get(word).unwrap_or_else(|| {
            self.memory.keep(word, self.recorder.record(&self.worker.lookup(word)), cache_size)
        })
    }

    pub fn analyze_many(
        &mut self,
        words: &[impl AsRef<str>],
        cache_size: usize,
        stop: &Stop,
    ) -> Vec<Arc<Records>> {
        let mut all = Vec::with_capacity(words.len());
        for batch in words.chunks(BATCH).take_while(|_| !stop.is_set()) {
            let words = || batch.iter().map(AsRef::as_ref);
            self.worker.prefetch(words().filter(|word| self.memory.get(word).is_none()));
            all.extend(words().map(|word| self.analyze(word, cache_size)));
        }
        all
    }

    pub fn annotate(&mut self, text: &str, stop: &Stop) -> Vec<Vec<Placed>> {
        let (mut sentences, mut all) = (self.worker.sentences(text), Vec::new());
        let (mut byte, mut character) = (0, 0);
        while let Some(mut sentence) = sentences.next_sentence() {
            let mut tokens = Vec::new();
            while let Some(token) = sentence.next_token() {
                if stop.is_set() {
                    return all;
                }
                let start =
                    character + count_characters(&text.as_bytes()[byte..token.span().start]);
                (byte, character) = (token.span().end, start + count_characters(token.bytes()));
                tokens.push((start, character, self.recorder.record(&token)));
            }
            all.push(tokens);
        }
        all
    }
}
